rule fetch:
    """Download into the cache, which studies may share, and keep a receipt."""
    output:
        receipt="results/sources/{download}.json",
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
        source=flags(
            source=lambda w: study.download(w).location,
            md5=lambda w: study.download(w).md5 or None,
            fallback=lambda w: study.download(w).fallback or None,
        ),
        settings=flags(cache=plan.cache),
    message:
        "Fetching {wildcards.download}"
    shell:
        "scop step --log {log:q} fetch {params.source} {params.settings} --receipt {output.receipt:q}"
