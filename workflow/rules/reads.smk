rule filter_reads:
    """Merge a sample's runs, filter them, remove duplicates, correlate the strands and find the fragment length."""
    input:
        reads=lambda w: study.files(*study.sample(w).sources),
    output:
        record="results/reads/{sample}.json",
    log:
        "logs/filter_reads/{sample}.log",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(study.files_of_sample, base=1000, per_gb=1500),
        runtime=scaled(study.files_of_sample, base=15, per_gb=10),
    params:
        sources=flags(reads=lambda w: list(study.sample(w).sources)),
        settings=flags(
            min_mapq=config["reads"]["min_mapq"],
            duplicates=config["reads"]["duplicates"],
            max_fragment=config["reads"]["max_fragment"],
            min_fragment=config["reads"]["min_fragment"],
            spike_in=config["reads"]["spike_in"],
            exclude=config["reads"]["exclude"],
            reference=plan.reference,
            assay=study.assay,
            tn5_shift=lambda w: config["reads"]["tn5_shift"] if study.assay(w) == "atac" else None,
            genome_size=lambda w: config["genome_size"] if plan.estimates_fragment(study.sample(w)) else None,
        ),
        watched=lambda w: study.stamps(*study.sample(w).sources),
    message:
        "Filtering the reads of {wildcards.sample}"
    shell:
        "MACS3_NUM_THREADS={threads} scop step --log {log:q} filter_reads --sample {wildcards.sample:q}"
        " {params.sources} {params.settings} --record {output.record:q}"


rule release_reads:
    """Delete a group's filtered reads once every job that needs them is done."""
    input:
        made_from_them=lambda w: study.made_from_reads[w.group],
    output:
        touch(".scop/released/{group}"),
    log:
        "logs/release_reads/{group}.log",
    priority: 3
    localrule: True
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=100,
    params:
        samples=lambda w: [sample.name for sample in plan.groups[w.group].samples],
    message:
        "Deleting the intermediate reads of {wildcards.group}"
    shell:
        "scop step --log {log:q} release_reads --samples {params.samples:q}"
