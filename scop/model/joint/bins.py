"""Loci as rows of rank bins, one bin from each list. Equal rows are counted once."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from scop.model.ranks import Floats, Ints

_FINE_BELOW, _FINEST = 0.03, 1e-3


@dataclass(frozen=True)
class Rows:
    edges: list[Floats]  # for each list, the u at which each bin ends. One more bin, the last, is "censored"
    bins: Ints  # rows × lists
    counts: Floats
    unit: float = 1.0  # the loci that one sampled locus stands for

    @classmethod
    def of(cls, u: Floats, bins: int) -> tuple["Rows", Ints]:
        """The distinct rows in a fixed order, and the row of each locus. A tie is never split."""
        fine = bins // 5  # the top of a list spans many z but few loci
        cuts = np.append(np.geomspace(_FINEST, _FINE_BELOW, fine, False), np.linspace(_FINE_BELOW, 1, bins - fine))
        edges, by_locus, row = [], np.empty(u.shape, dtype=np.int64), np.zeros(len(u), dtype=np.int64)
        for j, column in enumerate(u.T):
            cut = np.searchsorted(cuts, column)  # NaN sorts past the last cut
            sizes = np.bincount(cut, minlength=bins)[:bins]
            edges.append(np.cumsum(sizes[sizes > 0]) / sizes.sum())
            by_locus[:, j] = np.append(0, np.cumsum(sizes > 0))[cut]
            _, first, row = np.unique(row * (bins + 1) + cut, return_index=True, return_inverse=True)
        return cls(edges, by_locus[first], np.bincount(row).astype(float)), row

    @classmethod
    def of_patterns(cls, listed: np.ndarray) -> "Rows":
        """Rows that say only which lists hold a locus."""
        return cls([np.ones(1)] * listed.shape[1], np.where(listed, 0, 1), np.ones(len(listed)))

    def __len__(self) -> int:
        return len(self.bins)

    def __getitem__(self, which: slice | np.ndarray) -> "Rows":
        return replace(self, bins=self.bins[which], counts=self.counts[which])

    @property
    def censored(self) -> Ints:
        """The row of a locus that no list holds."""
        return np.array([len(edges) for edges in self.edges])

    @cached_property
    def indicator(self) -> csr_array:
        """Rows × the bins of all lists, end to end. A product with it sums one value from each list."""
        sizes = self.censored + 1
        columns = (self.bins + np.cumsum(sizes) - sizes).ravel()
        starts = np.arange(0, len(columns) + 1, len(sizes))
        return csr_array((np.ones(len(columns)), columns, starts), shape=(len(self), sizes.sum()))

    def thinned(self, most: int) -> "Rows":
        """About `most` rows that stand for all: the common ones as they are, and an even sample of the rare."""
        if len(self) <= most:
            return self
        step = 1.0
        while np.minimum(self.counts / step, 1).sum() > most:
            step *= 1.1
        taken = np.diff(np.floor(np.cumsum(np.minimum(self.counts / step, 1)) + 0.5), prepend=0) > 0
        return replace(self, counts=np.maximum(self.counts, step), unit=step)[taken]

    def by_bin(self, j: int, values: Floats | float = 1.0) -> Floats:
        """The sum over the loci in each bin of list j, but for the censored."""
        return np.bincount(self.bins[:, j], self.counts * values, len(self.edges[j]) + 1)[:-1]

    def resample(self, rng: np.random.Generator) -> "Rows":
        """By Rubin's Bayesian bootstrap, which weights the loci afresh and so empties no bin."""
        drawn = replace(self, counts=self.unit * rng.gamma(self.counts / self.unit))
        sizes = [
            np.diff(edges, prepend=0) * (drawn.by_bin(j) + 1e-9) / (self.by_bin(j) + 1e-9)
            for j, edges in enumerate(self.edges)
        ]
        return replace(drawn, edges=[np.cumsum(size) / size.sum() for size in sizes])
