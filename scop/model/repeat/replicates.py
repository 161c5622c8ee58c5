"""A fit of replicates in the user's terms: their order of the lists, with those that could not take part."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from scop.errors import FitError
from scop.model.curves import Ranking, selection_idr
from scop.model.pair.diagnostics import about_each_list
from scop.model.ranks import Flags, Floats, quantiles
from scop.model.repeat import diagnostics
from scop.model.repeat.bins import distinct
from scop.model.repeat.fitting import RepeatFit, describe, longest_first
from scop.records.notices import Notice

_NOT_CONVERGED = Notice(
    "not_converged", "The fit of the chance of a repeat stopped before it had settled, so take its figures as rough."
)


class Replicates:
    """The chance that a repeat of the experiment would call each locus, from the scores of two lists or more.

    `scores` is loci × lists, larger being better and NaN where a list lacks the locus. `crowding` is each list's
    chance of meeting an unrelated locus. Where the model can't be fitted, a notice says why and the estimates are
    NaN or None.
    """

    def __init__(
        self, scores: Floats, names: Sequence[str], crowding: Floats, bootstrap: int = 0, seed: int = 0
    ) -> None:
        u = quantiles(scores)
        self.listed, self.rankings = ~np.isnan(u), [Ranking(column) for column in scores.T]
        order = longest_first(u)
        left_out = diagnostics.left_out(u, names, order)
        self.taking_part = part = [j for j in order if j not in left_out]
        self.notices = list(left_out.values())
        if len(part) > 1:
            its_scores, its_names = scores[:, sorted(part)], [names[j] for j in sorted(part)]
            self.notices += about_each_list(its_scores, its_names)
            self.notices += diagnostics.about_orders(u[:, sorted(part)], its_names)

        self._fit: RepeatFit | None = None
        self._holders = self.listed[:, part].sum(axis=1)
        try:
            self._fit = RepeatFit(u[np.ix_(self._holders > 0, part)], np.asarray(crowding)[part], bootstrap, seed)
        except FitError as error:
            self.notices.append(Notice("not_fitted", str(error)))
        self.fitted = self._fit is not None
        self.converged = self._fit is not None and self._fit.converged
        if self.fitted and not self.converged:
            self.notices.append(_NOT_CONVERGED)
        self.p_repeat = self._by_locus(self._fit.p_repeat if self._fit else None)

    def _by_locus(self, of_fitted_loci: Floats | None) -> Floats:
        """A locus that only lists outside the fit hold gets 0. Without a fit, all get NaN."""
        if of_fitted_loci is None:
            return np.full(len(self.listed), np.nan)
        values = np.zeros(len(self.listed))
        values[self._holders > 0] = of_fitted_loci
        return values

    def global_idr(self, at_least: int = 2, lone_peaks: bool = True) -> Floats:
        """What to select by: the share of the selection down to each locus that a repeat is expected to miss.

        The model knows least about a locus that one list alone holds, so such a locus must pass by itself.
        A locus that too few lists hold gets 1.
        """
        if not self.fitted:
            return np.full(len(self.listed), np.nan)
        values, shared = np.ones(len(self.listed)), self._holders >= max(at_least, 2)
        values[shared] = selection_idr(self.p_repeat[shared])
        if lone_peaks and at_least <= 2:
            values[~shared] = 1 - self.p_repeat[~shared]
        return values

    def p_found_by(self, entries: Sequence[int]) -> Floats:
        """Each locus's chance of being in at least one of some further replicates of these lengths."""
        return self._by_locus(self._fit.p_found_by(entries) if self._fit else None)

    def parameters(self) -> dict[str, Any] | None:
        if not self._fit:
            return None
        return {
            name: [self._of_list(value, j) for j in range(len(self.rankings))]
            if isinstance(value, np.ndarray)
            else float(value)
            for name, value in describe(self._fit.model).items()
        }

    def sensitivity(self, j: int) -> float | None:
        return self._of_list(self._fit.model.sensitivity, j) if self._fit else None

    def _of_list(self, values: Floats, j: int) -> float | None:
        return float(values[self.taking_part.index(j)]) if j in self.taking_part else None

    def _others(self, j: int) -> list[int]:
        return [k for k in self.taking_part if k != j]

    def alone(self, j: int) -> Flags:
        """The loci that no other list in the fit holds."""
        return ~self.listed[:, self._others(j)].any(axis=1)

    @cached_property
    def _enters(self) -> Floats:
        """Lists × loci: the first rank of each locus's tie."""
        return np.array([each.by_locus(np.searchsorted(each.depth, each.depth) + 1) for each in self.rankings])

    def _cat(self, j: int) -> Floats:
        """The share of list j's top k that is in the top k of some other list too."""
        own, elsewhere = self.rankings[j], np.fmin.reduce(self._enters[self._others(j)], initial=np.inf)
        return np.searchsorted(np.sort(np.maximum(own.depth, elsewhere[own.order])), own.depth, "right") / own.depth

    def curve(self, j: int) -> dict[str, Floats]:
        """The running means down list j, by rank."""
        ranking = self.rankings[j]
        mean, fitted_venn = ranking.running_mean(self.p_repeat), np.full(len(ranking), np.nan)
        reach: Floats | float = np.nan
        if self._fit and j in self.taking_part:
            column = self.taking_part.index(j)
            reach = self._fit.half_width(column, ranking, self.p_repeat)
            fitted_venn = ranking.running_mean(self._by_locus(self._fit.p_alone(column)))
        return {
            "rank": np.arange(1, len(ranking) + 1),
            "p_repeat": mean,
            "p_repeat_low": np.maximum(mean - reach, 0),
            "p_repeat_high": np.minimum(mean + reach, 1),
            "naive_venn": ranking.running_mean(self.alone(j)),
            "cat": self._cat(j),
            "fitted_venn": fitted_venn,
        }

    def overlaps(self, selected: Flags, most: int) -> Iterator[tuple[list[int], int, int, float | None]]:
        """For the commonest sets of lists: their numbers from 1, and their loci seen, selected and fitted."""
        part = self.taking_part if self._fit else list(range(len(self.rankings)))
        counted = self.listed[:, part].any(axis=1)
        listed = self.listed[np.ix_(counted, part)]
        first, pattern = distinct(listed, 2)
        seen, chosen = np.bincount(pattern), np.bincount(pattern[selected[counted]], minlength=len(first))
        common = np.argsort(-seen, kind="stable")[:most]
        patterns = listed[first[common]]
        fitted = (self._fit.share_with(patterns) * len(listed)).round(1).tolist() if self._fit else [None] * len(common)
        for row, lists, expected in zip(common, patterns, fitted, strict=True):
            yield sorted((np.array(part)[lists] + 1).tolist()), int(seen[row]), int(chosen[row]), expected
