report: "../report/workflow.rst"


rule index:
    """The study's front page, its quality tables and each group's final peak set."""
    input:
        reads=filtered_reads(plan.samples),
        calls=call_records(plan.calls.values()),
        measures=collect(rules.measure_peaks.output.record, sample=[sample.name for sample in plan.chips]),
        tracks=list(plan.tracks),
        comparisons=collect(rules.compare.output.summary, comparison=study.folders_of_fits),
        patterns=collect(rules.patterns.output.summary, comparison=study.folders_of_patterns),
        counts=rules.count_fragments.output.relations if plan.counted else [],
        tests=collect(rules.differential.output.summary, pair=[test.name for test in plan.tests]),
    output:
        page=report("results/index.html", caption="../report/index.rst", category="Study"),
        samples=report("results/qc/samples.tsv", caption="../report/samples.rst", category="Study"),
        groups="results/qc/groups.tsv",
        provenance="results/provenance.json",
        overview="results/overview.json",
        igv="results/igv_session.xml",
        final=study.final_peaks(),
    log:
        "logs/index.log",
    localrule: True
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=1000,
    params:
        outline=lambda w: study.outline(),
    message:
        "Writing results/index.html"
    shell:
        "scop step --log {log:q} index --outline {params.outline:q}"
