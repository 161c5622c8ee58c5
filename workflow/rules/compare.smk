rule compare:
    """Pair two peak lists, fit the model, and write the tables and the report."""
    input:
        plan.inputs("compare"),
    output:
        loci="results/{comparison}/loci.tsv",
        curves="results/{comparison}/curves.tsv",
        selected="results/{comparison}/selected.narrowPeak",
        summary="results/{comparison}/summary.json",
        page=report(
            "results/{comparison}/report.html",
            caption="../report/comparison.rst",
            category="Comparisons",
            labels={"comparison": "{comparison}"},
        ),
    log:
        "logs/compare/{comparison}.log",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(plan, "compare", base=1000, per_gb=20000),
        runtime=scaled(plan, "compare", base=15, per_gb=60),
    params:
        job=plan.job("compare"),
    message:
        "Comparing {wildcards.comparison}"
    shell:
        '"$SCOP_PYTHON" "$SCOP_STEP" compare {params.job:q} {log:q}'
