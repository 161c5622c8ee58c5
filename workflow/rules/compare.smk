rule compare:
    """Fit two peak lists, or all of a group's replicates together, and write the tables and the report."""
    input:
        lists=lambda w: study.files(*(peaks.source for peaks in study.compared_lists(w))),
        calls=lambda w: call_records(study.compared_lists(w)),
        tracks=lambda w: [track for track in study.heat_map_tracks(w) if track],
        blacklist=study.files(plan.blacklist),
        chrom_sizes=study.files(plan.chrom_sizes),
    output:
        loci="results/{comparison}/loci.tsv",
        curves="results/{comparison}/curves.tsv",
        selected="results/{comparison}/selected.narrowPeak",
        called="results/{comparison}/selected.called.narrowPeak",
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
        mem_mb=scaled(study.files_of_comparison, base=1000, per_gb=20000),
        runtime=scaled(study.files_of_comparison, base=15, per_gb=60),
    params:
        lists=list_flags(study.compared_lists),
        sources=flags(
            blacklist=plan.blacklist,
            chrom_sizes=plan.chrom_sizes,
            tracks=study.heat_map_tracks,
            track_kind=study.heat_map_kind,
        ),
        titles=flags(
            names=lambda w: plan.names_in(study.comparison(w)),
            role=lambda w: study.comparison(w).role,
            label=lambda w: plan.label_of(study.comparison(w)),
            assays=lambda w: [plan.groups[name].assay for name in study.comparison(w).groups],
        ),
        settings=flags(
            kind=lambda w: study.comparison(w).kind,
            model=config["model"],
            pairing=lambda w: plan.pairing(study.comparison(w)),
            window=config["window"],
            threshold=config["threshold"],
            select=config["select"],
            lone_peaks=config["lone_peaks"],
            bootstrap=lambda w: 0 if study.comparison(w).brief else config["bootstrap"],
            seed=config["seed"],
            at_least=lambda w: config["at_least"] if study.comparison(w).role == "joint" else None,
            brief=lambda w: study.comparison(w).brief or None,
        ),
        watched=study.stamps_of_comparison,
    message:
        "Comparing {wildcards.comparison}"
    shell:
        "scop step --log {log:q} compare {params.lists} {params.sources} {params.titles} {params.settings}"
        " --folder results/{wildcards.comparison:q}"


rule patterns:
    """Find the patterns in which three or more groups bind together, and write the tables and the report."""
    input:
        lists=lambda w: study.files(*(peaks.source for peaks in study.compared_lists(w))),
        calls=lambda w: call_records(study.compared_lists(w)),
        tracks=lambda w: [track for track in study.heat_map_tracks(w) if track],
        blacklist=study.files(plan.blacklist),
        chrom_sizes=study.files(plan.chrom_sizes),
    output:
        loci="results/{comparison}/loci.tsv",
        sets="results/{comparison}/sets.tsv",
        patterns="results/{comparison}/patterns.tsv",
        summary="results/{comparison}/summary.json",
        page=report(
            "results/{comparison}/report.html",
            caption="../report/patterns.rst",
            category="Comparisons",
            labels={"comparison": "{comparison}"},
        ),
    log:
        "logs/{comparison}.log",
    wildcard_constraints:
        comparison="patterns/[^/]+",
    conda:
        "../../envs/scop.yaml"
    threads: 1
    resources:
        mem_mb=scaled(study.files_of_comparison, base=1500, per_gb=20000),
        runtime=scaled(study.files_of_comparison, base=30, per_gb=120),
    params:
        lists=list_flags(study.compared_lists),
        sources=flags(
            blacklist=plan.blacklist,
            chrom_sizes=plan.chrom_sizes,
            tracks=study.heat_map_tracks,
            track_kind=study.heat_map_kind,
        ),
        titles=flags(names=lambda w: plan.names_in(study.comparison(w))),
        settings=flags(
            kind="cobinding",
            pairing=lambda w: plan.pairing(study.comparison(w)),
            window=config["window"],
            seed=config["seed"],
        ),
        watched=study.stamps_of_comparison,
    message:
        "Finding {wildcards.comparison}"
    shell:
        "scop step --log {log:q} patterns {params.lists} {params.sources} {params.titles} {params.settings}"
        " --folder results/{wildcards.comparison:q}"
