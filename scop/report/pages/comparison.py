"""report.html for one comparison."""

import logging
from collections.abc import Iterator
from pathlib import Path

from scop.model.curves import dip_at_top, shared_by_tenth
from scop.report.figures import pair as figures
from scop.report.pages.result import Drawn, render_result
from scop.results import findings
from scop.results.comparison import Comparison

_log = logging.getLogger(__name__)


def write_report(result: Comparison, folder: Path, brief: bool = False) -> None:
    """A brief report has the words and no figures."""
    _log.info("Drawing the report")
    summary = result.summary
    missing = [figures.naive_venn(result, j) for j in (1, 2) if summary.fitted]
    render_result(
        "cobinding.html" if summary.cobinding else "replicates.html",
        result,
        folder,
        [] if brief else _figures(result, summary.cobinding, summary.things),
        verdict=findings.verdict(summary),
        weaker=findings.weaker(summary),
        li_flatters=findings.li_flatters(summary),
        agreement=findings.agreement(summary),
        shorter=findings.shorter(summary),
        chance=findings.chance(summary),
        tenths=list(map(shared_by_tenth, missing)),
        dips=list(map(dip_at_top, missing)),
        selected_unshared=int(result.selected[["score_1", "score_2"]].isna().any(axis=1).sum()),
    )


def _figures(result: Comparison, cobinding: bool, things: str) -> Iterator[Drawn]:
    fitted = result.summary.fitted
    band = " The shading is its 95% band." * bool(result.summary.settings.bootstrap)
    overlap = (
        figures.overlap(result),
        "overlap",
        "Overlap",
        f"Each bar is one list. Its green part is also in the other list, however strong or weak the {things} are.",
    )
    if not fitted:
        yield overlap
        return
    if cobinding:
        yield from _cobinding_figures(result, things, band)
    yield overlap
    yield (
        figures.rank_against_rank(result),
        "ranks",
        "Rank against rank",
        f"Agreement is a cloud along the diagonal, tightest at the lower left. The grey margins hold the {things} "
        "that one list lacks. Long lists are sampled.",
    )
    if not cobinding:
        for j in (1, 2):
            yield (
                figures.idr(result, j),
                f"idr-{j}",
                f"Irreproducible share of list {j}",
                f"Lower is better. The solid line estimates the share of the top {things} that is not signal in "
                f"both lists.{band} NaiveVenn counts those missing from the other list. Li's IDR sees shared ones "
                "only, and is drawn for as many as the top holds.",
            )
        yield (
            figures.cat(result),
            "cat",
            "Correspondence at the top (CAT)",
            "Take the top k of each list: this is the share that they have in common. It needs no model.",
        )
    for j in (1, 2):
        yield (
            figures.check_of_fit(result, j),
            f"fit-{j}",
            f"Check of fit, list {j}",
            "The two lines should run together. Where they part, the model describes these lists badly.",
        )


def _cobinding_figures(result: Comparison, things: str, band: str) -> Iterator[Drawn]:
    for j in (1, 2):
        yield (
            figures.cop(result, j),
            f"cop-{j}",
            f"Shared part of list {j}",
            f"The solid line estimates the share of the top {things} that is signal in both lists, near misses "
            f"included.{band} The dotted line counts the overlaps seen.",
        )
    yield (
        figures.deciles(result),
        "deciles",
        "Sharing, from strong to weak",
        "Overlaps as counted. Each tenth stands alone, so a dip at the top shows where a running mean would hide it.",
    )
    if len(figures.summit_distances(result)):
        yield (
            figures.distances(result),
            "distances",
            "Distance between paired summits",
            "A sharp spike at 0 means one spot for both. A broad or flat shape means neighbouring sites, or chance.",
        )
