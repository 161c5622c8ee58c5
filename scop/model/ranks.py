"""Scores to ranks, and ranks to the table of counts on which the models are fitted."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

type Floats = NDArray[np.float64]
type Ints = NDArray[np.int64]
type Flags = NDArray[np.bool_]

MIN_ENTRIES = 20  # in a list, for any model to use it

_FINE_BELOW = 0.03
_FINEST = 1e-4
_WIDEST = 0.06


def quantiles(scores: Floats) -> Floats:
    """u = (rank − ½) / n in each column, best first. Ties take their mid-rank and NaN stays NaN."""
    u = np.full(scores.shape, np.nan)
    for j, column in enumerate(scores.T):
        seen = ~np.isnan(column)
        _, tie, sizes = np.unique(-column[seen], return_inverse=True, return_counts=True)
        u[seen, j] = _middles(sizes)[tie]
    return u


def _middles(sizes: Floats | Ints) -> Floats:
    """The mean u within each of a run of groups."""
    return (np.cumsum(sizes) - sizes / 2) / sizes.sum()


@dataclass(frozen=True)
class RankTable:
    """Loci counted by their rank bin in each list. The last row and column hold the censored ones.

    A likelihood on this table costs the same for lists of any length.
    """

    counts: Floats

    @classmethod
    def of(cls, u: Floats, bins: int = 55) -> "RankTable":
        from scipy.special import expit, logit  # a job that only reads lists needs this module, but not SciPy

        fine = bins // 5  # the top of a list spans many z but few loci
        top = expit(np.linspace(logit(_FINEST), logit(_FINE_BELOW), fine, endpoint=False))
        return cls.with_edges(u, np.concatenate([top, np.linspace(_FINE_BELOW, 1, bins - fine)]))

    @classmethod
    def with_edges(cls, u: Floats, edges: Floats) -> "RankTable":
        row, column = np.searchsorted(edges, u.T)  # NaN sorts past the last edge
        size = len(edges) + 1
        return cls._without_empty_bins(np.bincount(row * size + column, minlength=size**2).reshape(size, -1))

    @classmethod
    def _without_empty_bins(cls, counts: Ints) -> "RankTable":
        rows, columns = counts.any(axis=1), counts.any(axis=0)
        rows[-1] = columns[-1] = True
        return cls(counts[np.ix_(rows, columns)].astype(float))

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    @property
    def swapped(self) -> "RankTable":
        return RankTable(self.counts.T.copy())

    @property
    def symmetric(self) -> bool:
        return np.array_equal(self.counts, self.counts.T)

    def sizes(self, j: int) -> Floats:
        """How many entries of list j each bin holds."""
        return self.counts.sum(axis=1 - j)[:-1]

    def u(self, j: int) -> Floats:
        return _middles(self.sizes(j))

    def nodes(self, j: int) -> tuple[Floats, Floats]:
        """The u at which to evaluate list j's bins, and the matrix that averages them by bin, censored last.

        A bin has one node, unless a large tie has made it wide: its middle alone would misstate its chance.
        """
        sizes = self.sizes(j)
        parts = np.ceil(sizes / sizes.sum() / _WIDEST).astype(int)
        with_censored = np.append(parts, 1)
        return _middles(np.repeat(sizes / parts, parts)), np.repeat(np.diag(1 / with_censored), with_censored, axis=1)

    def resample(self, rng: np.random.Generator) -> "RankTable":
        drawn = rng.multinomial(int(self.total), self.counts.ravel() / self.total)
        return self._without_empty_bins(drawn.reshape(self.counts.shape))
