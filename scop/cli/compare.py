"""scop compare"""

import logging
from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

from scop.cli.parsing import add_command, at_least
from scop.errors import InputError
from scop.lists.request import BETTER, HOLDS
from scop.records.notices import by_code
from scop.settings import (
    DEFAULTS,
    FINALS,
    GROUP_DEFAULTS,
    KINDS,
    MODELS,
    PAIR_REPORTS,
    PAIRINGS,
    GroupSettings,
    Settings,
)

_log = logging.getLogger(__name__)
_DEFAULT = " (default: %(default)s)"


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "compare",
        compare,
        "scop compare rep1.narrowPeak rep2.narrowPeak -o out",
        "scop compare FOXA1.bed FOXA2.bed --kind cobinding --names FOXA1 FOXA2 -o out",
        "scop compare lab1.csv lab2.xlsx --rank pvalue -o out",
        "scop compare rep1.xls rep2.xls rep3.xls --cores 2 -o out",
    )
    parser.set_defaults(**vars(DEFAULTS), **vars(GROUP_DEFAULTS))
    parser.add_argument("lists", nargs="+", metavar="LIST", help="two or more files of peaks or of genes")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="DIR", help="the folder for the results")
    add = parser.add_argument_group(
        "the lists (--names, --rank and --better take one value, or one per list)"
    ).add_argument
    add("--kind", choices=KINDS, default=DEFAULTS.kind, help="what the lists are" + _DEFAULT)
    add("--names", nargs="+", action="extend", metavar="NAME", help="labels (default: from the file names)")
    add("--rank", nargs="+", action="extend", metavar="COLUMN", help="a name or 1-based number (default: by format)")
    add("--better", nargs="+", action="extend", choices=BETTER, help="far is far from 0 (default: by column)")
    add("--holds", choices=HOLDS, help="for a table that could be either (default: by content)")
    add("--pairing", choices=PAIRINGS, help="what must overlap: for wide peaks, intervals or domains" + _DEFAULT)
    add("--window", type=int, metavar="BP", help="the width around each summit" + _DEFAULT)
    add("--blacklist", metavar="BED", help="leave out peaks that touch these regions")
    add("--bigwigs", nargs="+", action="extend", metavar="TRACK", help="one for each list, for heat maps")
    add("--cutoff", type=float, metavar="P", help="where a complete gene table is cut" + _DEFAULT)
    add = parser.add_argument_group("the model").add_argument
    add("--model", choices=MODELS, help="the estimator" + _DEFAULT)
    add("--threshold", type=float, metavar="IDR", help="the largest global IDR selected" + _DEFAULT)
    add("--bootstrap", type=int, metavar="N", help="resamples for the bands; 0 for none" + _DEFAULT)
    add("--seed", type=int, help="for the resamples" + _DEFAULT)
    add = parser.add_argument_group("three or more replicates").add_argument
    add("--at-least", type=int, metavar="N", help="the replicates in which a locus must be signal" + _DEFAULT)
    add("--final", choices=FINALS, help="whose selection is the final set" + _DEFAULT)
    add("--pair-reports", choices=PAIR_REPORTS, help="auto skips the pairs' figures and bands above six" + _DEFAULT)
    add = parser.add_argument_group("the run").add_argument
    add("--cores", type=at_least(1), default=1, metavar="N", help="pairs to compare at once" + _DEFAULT)
    add("--no-report", dest="report", action="store_false", help="write the tables alone")
    add("--format", choices=("idr",), help="also write idr.narrowPeak, in that tool's 20 columns")


def compare(options: Namespace) -> None:
    """Compare ranked lists of peaks or genes.

    The format is recognised from the content. Three or more lists give every pair and an index, and
    replicates one joint fit.
    """
    if len(options.lists) < 2:
        raise InputError("Give two lists or more: scop compare A B -o DIR")
    settings = Settings(**{field.name: getattr(options, field.name) for field in fields(Settings)})
    joint_settings = GroupSettings(options.final, options.pair_reports)
    settings.lists_needed(len(options.lists))

    from scop.analysis.inputs import read_lists
    from scop.analysis.signal import checked_bigwigs
    from scop.cli.folders import Job
    from scop.loci.blacklist import Blacklist
    from scop.results.findings import verdict
    from scop.results.joint_findings import ABOUT_ALL_LISTS

    lists = read_lists(options.lists, options.names, options.rank, options.better, holds=options.holds)
    blacklist = Blacklist(options.blacklist) if options.blacklist else None
    job = Job(settings, blacklist, checked_bigwigs(options.bigwigs, lists), options.report, bool(options.format))
    if len(lists) == 2:
        summaries, joint, final, page = [job.pair(lists, options.output)], None, None, "report.html"
    else:
        (summaries, joint, final), page = (
            job.several(lists, options.output, joint_settings, options.cores),
            "index.html",
        )
    for notice in joint.summary.notices if joint else ():
        if notice.code in ABOUT_ALL_LISTS:
            _log.warning("%s", notice.text)
    for first, *rest in by_code(notice for summary in summaries for notice in summary.notices):
        # A pair's warnings are few. Those of many pairs are on the index.
        for text in [first, *rest] if len(lists) == 2 or not rest else [f"{first} ({len(rest)} more like this.)"]:
            _log.warning("%s", text)
    for summary in summaries:
        counts = f"{summary.counts.loci:,} loci, {summary.counts.shared:,} shared, {summary.counts.selected:,} selected"
        print(f"{' against '.join(summary.names)}: {counts} at {settings.threshold:g}. {verdict(summary).headline}.")
    if joint:
        counts = f"{joint.summary.counts.loci:,} loci, {joint.selected:,} selected"
        print(f"{joint.title} together: {counts} at {settings.threshold:g}. {joint.verdict.headline}.")
        if len(lists) > 6 and options.pair_reports == "auto" and (options.report or settings.bootstrap):
            print("The pairs have no figures and no bands, since they are many. To get those, add --pair-reports full.")
    if final:
        print(f"Final set: {options.output / final.file}, {final.count:,} selected by {final.selected_by}.")
    print(f"Report: {options.output / page}" if options.report else f"Tables: {options.output}")
