rule keep_fragments:
    """Keep the ends of a sample's fragments, so that counting them again needs no filtered reads."""
    input:
        reads=lambda w: filtered_reads([study.sample(w)]),
    output:
        fragments="results/counts/fragments/{sample}.ends",
    log:
        "logs/keep_fragments/{sample}.log",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(study.files_of_sample, base=1000, per_gb=1500),
        runtime=scaled(study.files_of_sample, base=15, per_gb=10),
    message:
        "Keeping the fragments of {wildcards.sample}"
    shell:
        "scop step --log {log:q} keep_fragments --sample {wildcards.sample:q} --fragments {output.fragments:q}"


rule count_fragments:
    """Count each ChIP sample's fragments at the sites of all groups, and find how the samples relate."""
    input:
        fragments=collect(rules.keep_fragments.output.fragments, sample=[sample.name for sample in plan.counted]),
        reads=filtered_reads(plan.counted),
        summaries=collect(rules.compare.output.summary, comparison=study.folders_of_sites),
        sites=collect(rules.compare.output.selected, comparison=study.folders_of_sites),
    output:
        tables=collect("results/counts/{assay}.tsv", assay=[table.assay for table in plan.counting.tables]),
        samples="results/counts/samples.tsv",
        relations="results/counts/relations.json",
    log:
        "logs/count_fragments.log",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=doubling(1500),
        runtime=doubling(15 + len(plan.counted) // 10),
    params:
        plan=lambda w: study.counting_plan(),
    message:
        "Counting fragments"
    shell:
        "scop step --log {log:q} count_fragments --plan {params.plan:q} --fragments results/counts/fragments"
        " --folder results/counts"


rule differential:
    """Test where binding changes between two groups, and write the tables and the report."""
    input:
        counts=lambda w: f"results/counts/{study.test(w).assay}.tsv",
        samples=rules.count_fragments.output.samples,
        tracks=study.tracks_of_test,
    output:
        sites="results/differential/{pair}/sites.tsv",
        gained="results/differential/{pair}/gained.bed",
        lost="results/differential/{pair}/lost.bed",
        summary="results/differential/{pair}/summary.json",
        page=report(
            "results/differential/{pair}/report.html",
            caption="../report/differential.rst",
            category="Conditions",
            labels={"pair": "{pair}"},
        ),
    log:
        "logs/differential/{pair}.log",
    conda:
        "../../envs/scop.yaml"
    threads: 2
    resources:
        mem_mb=doubling(2000),
        runtime=doubling(60),
    params:
        sources=flags(tracks=study.tracks_of_test),
        titles=flags(
            groups=lambda w: [group.name for group in study.test(w).groups],
            labels=lambda w: distinct_titles(study.test(w).groups),
            assay=lambda w: study.test(w).assay,
        ),
        settings=flags(scale_by=plan.scale_by, fdr=config["fdr"]),
    message:
        "Testing {wildcards.pair}"
    shell:
        "scop step --log {log:q} differential --counts {input.counts:q} --samples {input.samples:q} {params.sources}"
        " {params.titles} {params.settings} --cores {threads} --folder results/differential/{wildcards.pair:q}"
