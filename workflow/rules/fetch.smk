rule fetch:
    """Download into the cache, which studies may share, and keep a receipt."""
    output:
        "results/sources/{download}.json",
    log:
        "logs/fetch/{download}.log",
    localrule: True
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        downloads=1,
        mem_mb=300,
    params:
        job=plan.job("fetch"),
    message:
        "Fetching {wildcards.download}"
    shell:
        '"$SCOP_PYTHON" "$SCOP_STEP" fetch {params.job:q} {log:q}'
