rule track:
    """A bigWig of one sample's or one pooled group's signal over the pooled inputs."""
    input:
        treatment=lambda w: filtered_reads(study.treatments(w)),
        control=lambda w: filtered_reads(study.controls(w)),
        chrom_sizes=study.files(plan.chrom_sizes),
    output:
        bigwig="results/tracks/{call}.{kind}.bigWig",
    log:
        "logs/track/{call}.{kind}.log",
    wildcard_constraints:
        kind="fold|pvalue|coverage",
    priority: 2  # the longest jobs, which would otherwise leave cores idle at the end
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(study.files_of_call, base=1000, per_gb=1000),
        runtime=scaled(study.files_of_call, base=20, per_gb=15),
    params:
        sources=flags(chrom_sizes=plan.chrom_sizes),
        settings=flags(
            genome_size=config["genome_size"],
            fragment_length=plan.fragment_length,
            background=lambda w: plan.background(study.call(w)),
        ),
        watched=lambda w: [*filtered_reads(study.treatments(w)), *study.stamps(plan.chrom_sizes)],
    message:
        "Writing the {wildcards.kind} track of {wildcards.call}"
    shell:
        "scop step --log {log:q} track --treatment {input.treatment:q} --control {input.control:q}"
        " --kind {wildcards.kind} {params.sources} {params.settings} --bigwig {output.bigwig:q}"
