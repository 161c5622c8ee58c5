rule filter_reads:
    """Merge a sample's runs, filter them, remove duplicates and find the fragment length."""
    input:
        plan.inputs("filter_reads"),
    output:
        "results/reads/{sample}.json",
    log:
        "logs/filter_reads/{sample}.log",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(plan, "filter_reads", base=1000, per_gb=1500),
        runtime=scaled(plan, "filter_reads", base=15, per_gb=10),
    params:
        job=plan.job("filter_reads"),
    message:
        "Filtering the reads of {wildcards.sample}"
    shell:
        'MACS3_NUM_THREADS={threads} "$SCOP_PYTHON" "$SCOP_STEP" filter_reads {params.job:q} {log:q}'


rule release_reads:
    """Delete a group's filtered reads once every job that needs them is done."""
    input:
        plan.inputs("release_reads"),
    output:
        touch(".scop/released/{group}"),
    log:
        "logs/release_reads/{group}.log",
    priority: 1
    localrule: True
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=100,
    params:
        job=plan.job("release_reads"),
    message:
        "Deleting the intermediate reads of {wildcards.group}"
    shell:
        '"$SCOP_PYTHON" "$SCOP_STEP" release_reads {params.job:q} {log:q}'
