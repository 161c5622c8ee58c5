"""scop compare"""

from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

from scop.cli.parsing import SHOW_DEFAULT, add_command, at_least, true_or_false
from scop.errors import InputError
from scop.lists.request import BETTER, HOLDS
from scop.settings import (
    DEFAULTS,
    FINALS,
    GROUP_DEFAULTS,
    KINDS,
    MODELS,
    PAIR_REPORTS,
    PAIRINGS,
    SELECTS,
    GroupSettings,
    Settings,
)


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
    add("--kind", choices=KINDS, default=DEFAULTS.kind, help="what the lists are" + SHOW_DEFAULT)
    add("--names", nargs="+", action="extend", metavar="NAME", help="labels (default: from the file names)")
    add("--rank", nargs="+", action="extend", metavar="COLUMN", help="a name or 1-based number (default: by format)")
    add("--better", nargs="+", action="extend", choices=BETTER, help="far is far from 0 (default: by column)")
    add("--holds", choices=HOLDS, help="for a table that could be either (default: by content)")
    add("--pairing", choices=PAIRINGS, help="what must overlap: for wide peaks, intervals or domains" + SHOW_DEFAULT)
    add("--window", type=int, metavar="BP", help="the width around each summit" + SHOW_DEFAULT)
    add("--blacklist", metavar="BED", help="leave out peaks that touch these regions")
    add("--bigwigs", nargs="+", action="extend", metavar="TRACK", help="one for each list, for heat maps")
    add("--cutoff", type=float, metavar="P", help="where a complete gene table is cut" + SHOW_DEFAULT)
    add = parser.add_argument_group("the model").add_argument
    add("--model", choices=MODELS, help="the estimator" + SHOW_DEFAULT)
    add(
        "--select",
        choices=SELECTS,
        help="for replicates: by the chance of a repeat, or of signal in both" + SHOW_DEFAULT,
    )
    add(
        "--lone-peaks",
        nargs="?",
        const=True,
        type=true_or_false,
        metavar="true|false",
        help="whether a locus that one list alone holds may be selected (default: true)",
    )
    add("--no-lone-peaks", dest="lone_peaks", action="store_false", help="the same as --lone-peaks false")
    add("--threshold", type=float, metavar="IDR", help="the largest global IDR selected" + SHOW_DEFAULT)
    add("--bootstrap", type=int, metavar="N", help="resamples for the bands; 0 for none" + SHOW_DEFAULT)
    add("--seed", type=int, help="for the resamples" + SHOW_DEFAULT)
    add = parser.add_argument_group("three or more replicates").add_argument
    add(
        "--at-least",
        metavar="N",
        help="the lists that must hold a locus: a number, or a share such as 50%%" + SHOW_DEFAULT,
    )
    add("--final", choices=FINALS, help="whose selection is the final set" + SHOW_DEFAULT)
    add("--pair-reports", choices=PAIR_REPORTS, help="auto skips the pairs' figures and bands above six" + SHOW_DEFAULT)
    add = parser.add_argument_group("the run").add_argument
    add("--cores", type=at_least(1), default=1, metavar="N", help="pairs to compare at once" + SHOW_DEFAULT)
    add("--no-report", dest="report", action="store_false", help="write the tables alone")
    add("--format", choices=("idr",), help="also write idr.narrowPeak, in that tool's 20 columns")


def compare(options: Namespace) -> None:
    """Compare ranked lists of peaks or genes.

    The format is recognised from the content. Three or more lists give every pair and an index, and
    one joint fit of replicates or the patterns of factors.
    """
    if len(options.lists) < 2:
        raise InputError("Give two lists or more: scop compare A B -o DIR")
    settings = Settings(**{field.name: getattr(options, field.name) for field in fields(Settings)})
    settings.lists_needed(len(options.lists))  # which refuses too high an at_least before any work

    from scop.analysis.inputs import ByList, read_inputs
    from scop.api.folders import Output, analyse, save
    from scop.cli import results
    from scop.loci.table import holds_genes

    said = ByList(options.names, options.rank, options.better, options.bigwigs)
    inputs = read_inputs(options.lists, said, options.blacklist or None, options.holds)
    output = Output(options.report, as_idr=bool(options.format))
    if holds_genes(inputs.lists, settings, inputs.blacklist) and output.as_idr:
        raise InputError("--format idr writes peaks, and these lists hold genes. Leave it out.")
    if len(inputs.lists) == 2:
        result = analyse(inputs, settings)
        save(result, options.output, output)
        results.print_pair(result.summary)
        page = "report.html"
    else:
        from scop.api.several import compare_several_into

        group_settings = GroupSettings(options.final, options.pair_reports)
        contents = compare_several_into(options.output, inputs, settings, group_settings, output, options.cores)
        results.print_several(contents, options.output, mention_brief=options.report or bool(settings.bootstrap))
        page = "index.html"
    print(f"Report: {options.output / page}" if options.report else f"Tables: {options.output}")
