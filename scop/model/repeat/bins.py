"""Loci as rows of rank bins, one bin from each list. Equal rows are counted once."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from scop.model.ranks import Flags, Floats, Ints

_FINE_BELOW, _FINEST = 0.03, 1e-3


@dataclass(frozen=True)
class Rows:
    """Every list has the same number of bins, and then one for "censored". Those that it does not need are empty."""

    edges: Floats  # lists × bins: the u at which each bin ends
    bins: Ints  # rows × lists
    counts: Floats
    unit: float = 1.0  # the loci that one sampled locus stands for

    @classmethod
    def of(cls, u: Floats, bins: int) -> tuple["Rows", Ints]:
        """The distinct rows in a fixed order, and the row of each locus. A tie is never split."""
        fine = bins // 5  # the top of a list spans many strengths but few loci
        cuts = np.append(np.geomspace(_FINEST, _FINE_BELOW, fine, False), np.linspace(_FINE_BELOW, 1, bins - fine))
        edges, by_locus = np.ones((u.shape[1], bins)), np.empty(u.shape, dtype=np.int64)
        for j, column in enumerate(u.T):
            cut = np.searchsorted(cuts, column)  # NaN sorts past the last cut
            sizes = np.bincount(cut, minlength=bins)[:bins]
            used = sizes > 0
            edges[j, : used.sum()] = np.cumsum(sizes[used]) / sizes.sum()
            by_locus[:, j] = np.append(np.cumsum(used) - 1, bins)[cut]
        first, row = distinct(by_locus, bins + 1)
        return cls(edges, by_locus[first], np.bincount(row).astype(float)), row

    @classmethod
    def of_patterns(cls, listed: Flags) -> "Rows":
        """Rows that say only which lists hold a locus."""
        return cls(np.ones((listed.shape[1], 1)), np.where(listed, 0, 1), np.ones(len(listed)))

    def __len__(self) -> int:
        return len(self.bins)

    def __getitem__(self, which: slice | np.ndarray) -> "Rows":
        return replace(self, bins=self.bins[which], counts=self.counts[which])

    @property
    def censored(self) -> int:
        """The bin of a locus that a list lacks."""
        return self.edges.shape[1]

    @cached_property
    def indicator(self) -> csr_array:
        """Rows × the bins of all lists, end to end. A product with it sums one value from each list."""
        lists, size = len(self.edges), self.censored + 1
        columns = (self.bins + size * np.arange(lists)).ravel()
        starts = np.arange(0, len(columns) + 1, lists)
        return csr_array((np.ones(len(columns)), columns, starts), shape=(len(self), lists * size))

    def thinned(self, most: int) -> "Rows":
        """About `most` rows that stand for all: the common ones as they are, and an even sample of the rare."""
        if len(self) <= most:
            return self
        step = self.unit
        while np.minimum(self.counts / step, 1).sum() > most:
            step *= 1.1
        taken = np.diff(np.floor(np.cumsum(np.minimum(self.counts / step, 1)) + 0.5), prepend=0) > 0
        return replace(self, counts=np.maximum(self.counts, step), unit=step)[taken]

    def by_bin(self, values: Floats | float = 1.0) -> Floats:
        """Lists × bins: the sum of a value over the loci in each bin."""
        return ((self.counts * values) @ self.indicator).reshape(len(self.edges), -1)[:, :-1]

    def resample(self, rng: np.random.Generator) -> "Rows":
        """By Rubin's Bayesian bootstrap, which weights the loci afresh and so empties no bin."""
        factors = rng.gamma(self.counts / self.unit) * self.unit / self.counts
        sizes = np.diff(self.edges, prepend=0) * (self.by_bin(factors) + 1e-9) / (self.by_bin() + 1e-9)
        ends = np.cumsum(sizes, axis=1)
        return replace(self, counts=self.counts * factors, edges=ends / ends[:, -1:])


def distinct(table: np.ndarray, levels: int) -> tuple[Ints, Ints]:
    """For a table of whole numbers under `levels`: the first of each set of equal rows, and each row's set."""
    key, room = np.zeros(len(table), dtype=np.int64), np.iinfo(np.int64).max // levels
    for column in table.T:
        if key.max(initial=0) >= room:
            key = np.unique(key, return_inverse=True)[1]
        key = key * levels + column
    _, first, which = np.unique(key, return_index=True, return_inverse=True)
    return first, which
