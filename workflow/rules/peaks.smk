rule call_peaks:
    """MACS3 on one sample, a pooled group, or half of either, against the pooled inputs."""
    input:
        treatment=lambda w: filtered_reads(study.treatments(w)),
        control=lambda w: filtered_reads(study.controls(w)),
        chrom_sizes=study.files(plan.chrom_sizes),
    output:
        peaks="results/peaks/{call}.narrowPeak",
        record="results/peaks/{call}.json",
    log:
        "logs/call_peaks/{call}.log",
    priority: 1  # so that short jobs are left to fill the cores at the end
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(study.files_of_call, base=1500, per_gb=1000),
        runtime=scaled(study.files_of_call, base=20, per_gb=10),
    params:
        settings=flags(
            genome_size=config["genome_size"],
            pvalue=config["peaks"]["pvalue"],
            qvalue=None if config["peaks"]["pvalue"] else config["peaks"]["qvalue"],
            fragment_length=plan.fragment_length,
            chrom_sizes=plan.chrom_sizes,
            background=lambda w: plan.background(study.call(w)),
            half=lambda w: study.call(w).half,
            seed=lambda w: config["seed"] if study.call(w).half else None,
        ),
        # Snakemake would miss a sample that went from the treatment to the control.
        watched=lambda w: [*filtered_reads(study.treatments(w)), *study.stamps(plan.chrom_sizes)],
    message:
        "Calling peaks for {wildcards.call}"
    shell:
        "MACS3_NUM_THREADS={threads} scop step --log {log:q} call_peaks --treatment {input.treatment:q}"
        " --control {input.control:q} {params.settings} --peaks {output.peaks:q} --record {output.record:q}"


rule measure_peaks:
    """Count a sample's peaks outside the blacklist, and the fraction of its reads in them."""
    input:
        peaks=lambda w: study.files(study.peaks_of_sample(w).source),
        call=lambda w: call_records([study.peaks_of_sample(w)]),
        blacklist=study.files(plan.blacklist),
    output:
        record="results/qc/peaks/{sample}.json",
    log:
        "logs/measure_peaks/{sample}.log",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(study.files_of_sample, base=1000, per_gb=1500),
        runtime=scaled(study.files_of_sample, base=15, per_gb=10),
    params:
        peaks=list_flags(lambda w: [study.peaks_of_sample(w)]),
        sources=flags(blacklist=plan.blacklist),
        watched=lambda w: study.stamps(study.peaks_of_sample(w).ready, plan.blacklist),
    message:
        "Measuring the peaks of {wildcards.sample}"
    shell:
        "scop step --log {log:q} measure_peaks --names {wildcards.sample:q} {params.peaks} {params.sources}"
        " --record {output.record:q}"
