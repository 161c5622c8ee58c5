"""Reasons to doubt a fit, in plain words."""

from collections.abc import Iterator, Sequence

import numpy as np

from scop.model.curves import dip_at_top, selection_idr
from scop.model.pair.bands import Estimate, cop_by_cell, curves_by_bin
from scop.model.pair.mixture import Mixture
from scop.model.ranks import Floats, RankTable, quantiles
from scop.records.notices import Notice

_SMALL_LIST = 200
_LARGE_TIE = 0.2  # share of a list with one score
_POOR_FIT = 0.05  # gap between seen and fitted NaiveVenn, beyond what chance explains
_OTHER_CURVE = 0.1  # gap between two fits' curves
_OTHER_COUNT = 0.25  # relative gap between two fits' selections


def about_each_list(scores: Floats, names: Sequence[str]) -> Iterator[Notice]:
    """Lists that are small, or that have a large tie."""
    for name, column in zip(names, scores.T, strict=True):
        _, ties = np.unique(column[~np.isnan(column)], return_counts=True)
        if ties.sum() < _SMALL_LIST:
            yield Notice(
                "small_list", f"{name} is a small list ({ties.sum()} entries), so take the estimates as rough."
            )
        if ties.max() > _LARGE_TIE * ties.sum():
            yield Notice(
                "large_tie",
                f"{ties.max() / ties.sum():.0%} of {name} is tied at one score. The model can't order those "
                "entries, so it treats them alike and its curves are coarse there.",
            )


def run_opposite(correlation: float, shared: int, shorter: int) -> bool:
    """Whether two lists rank their shared loci in opposite orders.

    Unrelated lists meet where one's signal is the other's noise, so a few shared loci that run opposite don't count.
    """
    return bool(shared >= max(10, 0.2 * shorter) and correlation < -max(0.3, 3 / np.sqrt(shared)))


def about_ranks(scores: Floats, names: Sequence[str]) -> Iterator[Notice]:
    """Doubts about each of two lists, and about the order of the loci that they share."""
    yield from about_each_list(scores, names)
    u = quantiles(scores[~np.isnan(scores).any(axis=1)])
    if len(u) >= 10 and u.std(axis=0).all():
        spearman = np.asarray(np.corrcoef(u.T))[0, 1]
        if run_opposite(spearman, len(u), (~np.isnan(scores)).sum(axis=0).min()):
            yield Notice(
                "opposite_orders",
                f"The shared loci are ranked in opposite orders (rank correlation {spearman:.2f}), which the "
                "model can't describe: do not trust this result. Check each list's ranking column and "
                "whether high or low is better.",
            )
        elif spearman > 0.9999:
            yield Notice(
                "same_order",
                "The shared loci have the same order in both lists, which separate experiments never give. "
                "Check that one list is not a copy, or a part, of the other.",
            )


def about_fit(curves: Sequence[dict[str, Floats]], names: Sequence[str]) -> Iterator[Notice]:
    """Lists whose overlap the fit misses. A misfit in the top quarter, or one that a dip there explains, passes."""
    for name, curve in zip(names, curves, strict=True):
        seen, fitted = curve["naive_venn"], curve["fitted_venn"]
        rank = np.arange(1, len(seen) + 1)
        excess = np.abs(seen - fitted) - 3 * np.sqrt(np.abs(fitted * (1 - fitted)) / rank) - 1 / rank
        top = len(seen) // 4
        worst = top + int(np.argmax(excess[top:]))
        if excess[worst] > _POOR_FIT + dip_at_top(seen):
            yield Notice(
                "poor_fit",
                f"The model fits {name} poorly: of its top {worst + 1:,}, {seen[worst]:.0%} are missing from "
                f"the other list, where the fit expects {fitted[worst]:.0%}. Read the curves with care.",
            )


def about_rivals(fits: Sequence[Estimate], table: RankTable, threshold: float, selected: int) -> Iterator[Notice]:
    best = fits[0]
    if not best.converged:
        yield Notice(
            "not_converged",
            "The fit had not converged when it reached its limit of iterations, so take its figures as rough.",
        )
    for rival in fits[1:]:
        if gap := _disagreement(best.mixture, rival.mixture, table, threshold, selected):
            yield Notice(
                "rival_fit",
                f"A rival fit explains these lists almost as well, but {gap}. The data can't settle which is right, "
                "so take the SCOP curves as rough, and rely on the overlap that was seen.",
            )
            break


def about_bounds(best: Estimate, table: RankTable, threshold: float, selected: int) -> Iterator[Notice]:
    loose = best.with_looser_bounds(table)
    if loose and (gap := _disagreement(best.mixture, loose.mixture, table, threshold, selected)):
        yield Notice(
            "rests_on_bound",
            f"These lists leave part of the answer to the model's assumptions: with slightly different ones, it {gap}. "
            "Take the SCOP curves as rough, and rely on the overlap that was seen.",
        )


def _disagreement(ours: Mixture, theirs: Mixture, table: RankTable, threshold: float, selected: int) -> str:
    """How the other mixture's answer differs from ours, as the end of a sentence; empty if it hardly does."""
    other = _selected(theirs, table, threshold)
    if abs(selected - other) > _OTHER_COUNT * max(selected, other) + 10:
        count = f"about {other:,}" if other else "no"
        return f"would take {count} loci for signal in both lists, in place of {selected:,}"
    pairs = zip(curves_by_bin(ours, table), curves_by_bin(theirs, table), strict=True)
    gap = max(np.average(np.abs(x - y), weights=table.sizes(j)) for j, (x, y) in enumerate(pairs))
    return f"would move a curve by {gap:.2f} on average" if gap > _OTHER_CURVE else ""


def _selected(mixture: Mixture, table: RankTable, threshold: float) -> int:
    cop = np.repeat(cop_by_cell(mixture, table).ravel(), table.counts.ravel().astype(int))
    return int(np.count_nonzero(selection_idr(cop) <= threshold))
