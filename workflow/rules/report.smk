report: "../report/workflow.rst"


rule index:
    """The study's front page, its quality tables and each group's final peak set."""
    input:
        plan.inputs("index"),
    output:
        page=report("results/index.html", caption="../report/index.rst", category="Study"),
        samples=report("results/qc/samples.tsv", caption="../report/samples.rst", category="Study"),
        groups="results/qc/groups.tsv",
        provenance="results/provenance.json",
        final=plan.final_peaks(),
    log:
        "logs/index.log",
    localrule: True
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=1000,
    params:
        job=plan.job("index"),
    message:
        "Writing results/index.html"
    shell:
        '"$SCOP_PYTHON" "$SCOP_STEP" index {params.job:q} {log:q}'
