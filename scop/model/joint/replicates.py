"""A joint fit in the user's terms: their order of the lists, with those that could not take part."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from scop.errors import FitError
from scop.model.curves import Ranking, selection_idr
from scop.model.joint import diagnostics
from scop.model.joint.fitting import JointFit, fit_jointly, longest_first
from scop.model.pair.diagnostics import about_ranks
from scop.model.ranks import Flags, Floats, quantiles
from scop.records.notices import Notice

_ABOUT_ONE_LIST = ("small_list", "large_tie")
_NOT_CONVERGED = Notice("not_converged", "The joint fit stopped before it had converged; it may depend on its start.")


class Replicates:
    """Where the model can't be fitted, a notice says why and the estimates are NaN or None."""

    def __init__(self, scores: Floats, names: Sequence[str], at_least: int, bootstrap: int, seed: int) -> None:
        u = quantiles(scores)
        self.listed, self.rankings = ~np.isnan(u), [Ranking(column) for column in scores.T]
        order = longest_first(u)
        left_out = diagnostics.left_out(u, names, order)
        self.taking_part = part = [j for j in order if j not in left_out]
        self.notices = list(left_out.values())
        if len(part) > 1:
            its_scores, its_names = scores[:, sorted(part)], [names[j] for j in sorted(part)]
            self.notices += [each for each in about_ranks(its_scores, its_names) if each.code in _ABOUT_ONE_LIST]
            self.notices += diagnostics.about_orders(u[:, sorted(part)], its_names)

        self._fit: JointFit | None = None
        self._counted = self.listed[:, part].any(axis=1)
        self.cop, self.global_idr = np.full((2, len(u)), np.nan)
        try:
            self._fit = fit_jointly(u[np.ix_(self._counted, part)], at_least, bootstrap, seed)
        except FitError as error:
            self.notices.append(Notice("not_fitted", str(error)))
        else:
            self.cop[:], self.cop[self._counted] = 0, self._fit.cop
            self.global_idr = selection_idr(self.cop)
            self.notices += [] if self._fit.converged else [_NOT_CONVERGED]
        self.converged = self._fit is not None and self._fit.converged

    def parameters(self) -> dict[str, Any] | None:
        if not self._fit:
            return None
        return {
            name: [self._of_list(value, j) for j in range(len(self.rankings))] if np.ndim(value) else float(value)
            for name, value in vars(self._fit.mixture).items()
        }

    def sensitivity(self, j: int) -> float | None:
        return self._of_list(self._fit.mixture.sensitivity, j) if self._fit else None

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

    def curve(self, j: int) -> dict[str, Any]:
        ranking = self.rankings[j]
        fitted = self._fit.curves[self.taking_part.index(j)] if self._fit and j in self.taking_part else {}
        cop = ranking.running_mean(self.cop)
        return {
            "rank": np.arange(1, len(ranking) + 1),
            "cop": cop,
            **{column: fitted.get(column, np.nan) for column in ("cop_low", "cop_high")},
            "idr": np.maximum(1 - cop, 0),
            "naive_venn": ranking.running_mean(self.alone(j)),
            "cat": self._cat(j),
            "fitted_venn": fitted.get("fitted_venn", np.nan),
        }

    def overlaps(self, selected: Flags, most: int) -> Iterator[tuple[list[int], int, int, float | None]]:
        """For the commonest sets of lists: their numbers from 1, and their loci seen, selected and fitted."""
        part = self.taking_part if self._fit else list(range(len(self.rankings)))
        counted = self.listed[:, part].any(axis=1)
        listed, pattern = self.listed[np.ix_(counted, part)], np.zeros(counted.sum(), dtype=np.int64)
        for column in listed.T:
            _, first, pattern = np.unique(2 * pattern + column, return_index=True, return_inverse=True)
        seen, chosen = np.bincount(pattern), np.bincount(pattern[selected[counted]], minlength=len(first))
        common = np.argsort(-seen, kind="stable")[:most]
        patterns = listed[first[common]]
        fitted = (self._fit.share_with(patterns) * len(listed)).round(1).tolist() if self._fit else [None] * len(common)
        for row, lists, expected in zip(common, patterns, fitted, strict=True):
            yield sorted((np.array(part)[lists] + 1).tolist()), int(seen[row]), int(chosen[row]), expected
