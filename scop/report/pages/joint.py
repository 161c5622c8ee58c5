"""report.html for a joint fit."""

import logging
from collections.abc import Iterator
from pathlib import Path

from scop.report.figures import joint as joint_figures
from scop.report.pages.result import Drawn, render_result
from scop.results import joint_findings
from scop.results.comparison import Combination

_log = logging.getLogger(__name__)


def write_report(result: Combination, folder: Path) -> None:
    _log.info("Drawing the joint report")
    summary = result.summary
    render_result(
        "joint.html",
        result,
        folder,
        _figures(result),
        verdict=joint_findings.verdict(summary),
        unrelated=summary.fitted and joint_findings.unrelated(summary),
        about_replicates=joint_findings.ABOUT_REPLICATES,
        selected_unshared=int((result.selected["listed_in"] < summary.settings.at_least).sum()),
    )


def _figures(result: Combination) -> Iterator[Drawn]:
    summary = result.summary
    if not summary.overlaps:
        return
    shown = sum(each.seen for each in summary.overlaps)
    rest = f" These hold {shown:,} of the {summary.counts.loci:,} loci." * (shown < summary.counts.loci)
    yield (
        joint_figures.upset(summary),
        "upset",
        "Which lists hold each locus",
        f"Each bar counts the loci that just the lists with a dark dot hold, and its blue part is selected.{rest}",
    )
    if not summary.fitted:
        return
    yield (
        joint_figures.seen_against_fitted(summary),
        "fit",
        "Check of fit",
        "The same bars, with a line where the fit expects each to end. Where they part widely, the model describes "
        "these lists badly.",
    )
    band = " The shading is its 95% band." * bool(summary.settings.bootstrap)
    for j, entry in enumerate(summary.lists, 1):
        if entry.sensitivity is not None:
            yield (
                joint_figures.idr(result, j),
                f"idr-{j}",
                f"Irreproducible share of list {j}",
                f"Lower is better. The solid line estimates the share of the top {summary.things} that is signal in "
                f"fewer than {summary.settings.at_least} lists.{band} The two broken lines should run together.",
            )
