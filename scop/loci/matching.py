"""Which entries of two placed lists are one locus."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from scop.loci import chance
from scop.loci.placing import overlapping
from scop.model.ranks import Floats, Ints


class Matching:
    def __init__(self, sides: Sequence[pd.DataFrame], rule: str, window: int) -> None:
        self.sides, self.rule, self.window = sides, rule, window
        self.matched = _match(sides[0], sides[1], by_summit=rule == "summits")
        self.shared = len(self.matched[0])

    @cached_property
    def genome_wide_chance(self) -> float:
        return chance.genome_wide(*self.sides)

    @cached_property
    def local_chance(self) -> float:
        return chance.local(self.sides[0], self.sides[1], self.window if self.rule == "summits" else None)

    def rows(self) -> tuple[Ints, Ints]:
        """Each locus's row in either list, or −1 where that list lacks it. The shared loci come first."""
        (i, j), (a, b) = self.matched, (np.arange(len(side)) for side in self.sides)
        a, b = np.delete(a, i), np.delete(b, j)
        return np.concatenate([i, a, np.full(len(b), -1)]), np.concatenate([j, np.full(len(a), -1), b])

    def scores(self) -> Floats:
        """In the order of `rows`, with NaN where censored."""
        columns = (np.append(side["score"], np.nan) for side in self.sides)
        return np.column_stack([column[rows] for column, rows in zip(columns, self.rows(), strict=True)])


def _match(a: pd.DataFrame, b: pd.DataFrame, by_summit: bool) -> tuple[Ints, Ints]:
    """One to one: nearest summits or largest overlap first, then the leftmost."""
    i, j = overlapping(a, b)
    start = np.maximum(a["start"].to_numpy()[i], b["start"].to_numpy()[j])
    end = np.minimum(a["end"].to_numpy()[i], b["end"].to_numpy()[j])
    cost = np.abs(a["centre"].to_numpy()[i] - b["centre"].to_numpy()[j]) if by_summit else start - end
    accepted = (np.bincount(i)[i] == 1) & (np.bincount(j)[j] == 1)
    contested = np.flatnonzero(~accepted)
    free_a, free_b = np.ones(len(a), dtype=bool), np.ones(len(b), dtype=bool)
    for pair in contested[np.lexsort([start[contested], cost[contested]])]:
        if free_a[i[pair]] and free_b[j[pair]]:
            accepted[pair], free_a[i[pair]], free_b[j[pair]] = True, False, False
    return i[accepted], j[accepted]
