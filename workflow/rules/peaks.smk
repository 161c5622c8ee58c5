rule call_peaks:
    """MACS3 on one sample, a pooled group, or half of either, against the pooled inputs."""
    input:
        plan.inputs("call_peaks"),
    output:
        peaks="results/peaks/{call}.narrowPeak",
        record="results/peaks/{call}.json",
    log:
        "logs/call_peaks/{call}.log",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(plan, "call_peaks", base=1500, per_gb=1000),
        runtime=scaled(plan, "call_peaks", base=20, per_gb=10),
    params:
        job=plan.job("call_peaks"),
    message:
        "Calling peaks for {wildcards.call}"
    shell:
        'MACS3_NUM_THREADS={threads} "$SCOP_PYTHON" "$SCOP_STEP" call_peaks {params.job:q} {log:q}'


rule measure_peaks:
    """Count a sample's peaks outside the blacklist, and the fraction of its reads in them."""
    input:
        plan.inputs("measure_peaks"),
    output:
        "results/qc/peaks/{sample}.json",
    log:
        "logs/measure_peaks/{sample}.log",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(plan, "measure_peaks", base=1000, per_gb=1500),
        runtime=scaled(plan, "measure_peaks", base=15, per_gb=10),
    params:
        job=plan.job("measure_peaks"),
    message:
        "Measuring the peaks of {wildcards.sample}"
    shell:
        '"$SCOP_PYTHON" "$SCOP_STEP" measure_peaks {params.job:q} {log:q}'
