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


def about_ranks(scores: Floats, names: Sequence[str]) -> Iterator[Notice]:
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
                "entries, so its curves are coarse there; a finer ranking column would help.",
            )
    u = quantiles(scores[~np.isnan(scores).any(axis=1)])
    if len(u) >= 10 and u.std(axis=0).all():
        spearman = np.asarray(np.corrcoef(u.T))[0, 1]
        # Unrelated lists meet where one's signal is the other's noise, so their few shared loci run opposite too.
        substantial = len(u) >= 0.2 * (~np.isnan(scores)).sum(axis=0).min()
        if substantial and spearman < -max(0.3, 3 / np.sqrt(len(u))):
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
    """A misfit at the very top moves no answer, and a top that is less shared than the middle is a finding."""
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
            "The fit had not converged when it reached its limit of iterations; it may depend on its start.",
        )
    for rival in fits[1:]:
        if gap := _disagreement(best.mixture, rival.mixture, table, threshold, selected):
            yield Notice(
                "rival_fit", f"A rival fit explains these lists almost as well but {gap}. The data can't settle which."
            )
            break


def about_bounds(best: Estimate, table: RankTable, threshold: float, selected: int) -> Iterator[Notice]:
    loose = best.with_looser_bounds(table)
    if loose and (gap := _disagreement(best.mixture, loose.mixture, table, threshold, selected)):
        yield Notice(
            "rests_on_bound",
            f"The fit rests on one of the model's bounds, and with a looser bound it {gap}. Part of the "
            "answer comes from that assumption and not from the data.",
        )


def _disagreement(ours: Mixture, theirs: Mixture, table: RankTable, threshold: float, selected: int) -> str:
    other = _selected(theirs, table, threshold)
    if abs(selected - other) > _OTHER_COUNT * max(selected, other) + 10:
        return f"would select {f'about {other:,}' if other else 'no'} loci in place of {selected:,}"
    pairs = zip(curves_by_bin(ours, table), curves_by_bin(theirs, table), strict=True)
    gap = max(np.average(np.abs(x - y), weights=table.sizes(j)) for j, (x, y) in enumerate(pairs))
    return f"would move a curve by {gap:.2f} on average" if gap > _OTHER_CURVE else ""


def _selected(mixture: Mixture, table: RankTable, threshold: float) -> int:
    cop = np.repeat(cop_by_cell(mixture, table).ravel(), table.counts.ravel().astype(int))
    return int(np.count_nonzero(selection_idr(cop) <= threshold))
