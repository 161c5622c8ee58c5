"""Scores to states, and states to the table of distinct rows on which patterns are fitted."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from scop.model.ranks import Floats, Ints, quantiles

type States = NDArray[np.uint8]  # loci × lists: ABSENT, or 1, 2 or 3 for the strong, middle or weak third

ABSENT = 0
THIRDS = 3


def states_of(scores: Floats) -> States:
    """The state of each locus in each list. Larger scores are better, NaN is absent, and ties share a third."""
    states = np.full(scores.shape, ABSENT, dtype=np.uint8)
    for j in range(scores.shape[1]):
        held = np.flatnonzero(~np.isnan(scores[:, j]))
        states[held, j] = 1 + THIRDS * quantiles(scores[held, j, None])[:, 0]
    return states


def distinct_rows(rows: NDArray[np.uint8]) -> tuple[NDArray[np.uint8], Ints, Ints]:
    """The distinct rows in sorted order, which of them each row is, and how often each occurs."""
    # As strings of bytes, rows sort many times faster than under np.unique(axis=0).
    as_bytes = np.ascontiguousarray(rows).view(f"V{rows.shape[1]}")[:, 0]
    _, first, which, counts = np.unique(as_bytes, return_index=True, return_inverse=True, return_counts=True)
    return rows[first], which, counts


def indicators(states: States) -> csr_array:
    """A row for each locus, and a column for each third of each list. Most loci are absent from most lists."""
    locus, j = np.nonzero(states)
    column = THIRDS * j + states[locus, j] - 1
    return csr_array((np.ones(len(locus)), (locus, column)), shape=(len(states), THIRDS * states.shape[1]))


@dataclass(frozen=True)
class StateTable:
    """Each distinct row of states, with its number of loci. It keeps nothing of the order of the loci."""

    rows: csr_array  # as `indicators` gives them
    counts: Ints

    @classmethod
    def of(cls, states: States) -> Self:
        rows, _, counts = distinct_rows(states)
        return cls(indicators(rows), counts)

    @property
    def loci(self) -> int:
        return int(self.counts.sum())

    @property
    def lists(self) -> int:
        return self.rows.shape[1] // THIRDS

    def split(self, loci: int, rng: np.random.Generator) -> tuple[Self, Self]:
        """That many loci drawn at random, and the rest."""
        drawn = rng.multivariate_hypergeometric(self.counts, loci)
        return self._with(drawn), self._with(self.counts - drawn)

    def _with(self, counts: Ints) -> Self:
        return type(self)(self.rows[counts > 0], counts[counts > 0])
