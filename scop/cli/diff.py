"""scop diff"""

import logging
from argparse import Namespace
from pathlib import Path
from typing import Any

from scop.cli.parsing import SHOW_DEFAULT, add_command, at_least
from scop.cli.progress import showing_progress
from scop.model.conditions.design import FDR, SCALES

_log = logging.getLogger(__name__)


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "diff",
        diff,
        "scop diff counts.tsv --samples samples.tsv --groups treated untreated -o changes",
        "scop diff counts.tsv --samples samples.tsv --groups treated untreated --reference fly.tsv -o changes",
    )
    add = parser.add_argument
    add("counts", metavar="COUNTS", help="raw counts: coordinates, and a column for each sample")
    add("--samples", required=True, metavar="SHEET", help="sample and group; optionally batch, reads, spike_in_reads")
    add("--groups", required=True, nargs=2, metavar=("FIRST", "SECOND"), help="changes are the first over the second")
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="the folder for the results")
    add("--reference", metavar="COUNTS", help="counts at spike-in or control sites")
    add(
        "--scale-by",
        choices=SCALES,
        help="sites assumes no overall shift (default: spike_in where there is one or a reference, or else reads)",
    )
    add("--fdr", type=float, default=FDR, metavar="Q", help="the false discovery rate" + SHOW_DEFAULT)
    add("--cores", type=at_least(1), default=1, metavar="N", help="processes that fit the sites" + SHOW_DEFAULT)


def diff(options: Namespace) -> None:
    """Find where binding changes between two conditions, from counts of reads."""
    from scop.analysis.conditions.changes import Question, read_and_find_changes
    from scop.api.conditions import save
    from scop.findings.conditions import in_brief

    question = Question(tuple(options.groups), options.scale_by, options.fdr, options.cores)
    with showing_progress() as progress:
        changes = read_and_find_changes(options.counts, options.samples, options.reference, question, progress)
    save(changes, options.output)
    for notice in changes.summary.notices:
        _log.warning("%s", notice.text)
    print(f"{changes.summary.finding.headline}.", *in_brief(changes.summary), sep="\n")
    print(f"Report: {options.output / 'report.html'}")
