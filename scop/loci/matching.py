"""Which entries of several placed lists are one locus. A locus has at most one entry of each list.

Two lists are matched nearest first. Three or more are matched best first, since no order of their pairs would be fair.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from scop.loci import chance
from scop.loci.intervals import along_genome, overlaps_with_disjoint
from scop.model.ranks import Floats, Ints, quantiles
from scop.records.lists import PairedOn

ABSENT = -1


class Matching:
    """`members` is loci × lists: the row of each list's entry in `sides`, or ABSENT. The loci are in no set order."""

    def __init__(self, sides: Sequence[pd.DataFrame], rule: PairedOn, window: int) -> None:
        self.sides, self.rule, self.window = sides, rule, window
        match = _nearest_first if len(sides) == 2 else _best_first
        self.members = match(sides, by_summit=rule.has_windows)

    @cached_property
    def in_all(self) -> Ints:
        """The rows of `members` for the loci that every list holds."""
        return self.members[(self.members != ABSENT).all(axis=1)]

    @cached_property
    def local_chance(self) -> Floats:
        """Lists × lists: how many loci each two would share by chance. The diagonal is 0."""
        window = self.window if self.rule.has_windows else None
        spreads = [chance.Spread.of(side, window) for side in self.sides]
        expected = np.zeros((len(spreads), len(spreads)))
        for j, k in combinations(range(len(spreads)), 2):
            expected[j, k] = expected[k, j] = chance.local(spreads[j], spreads[k])
        return expected

    def values(self, column: str) -> Floats:
        """Loci × lists: a column of each list's entry, with NaN where the list lacks the locus."""
        return values_by_locus(self.sides, self.members, column)


def values_by_locus(sides: Sequence[pd.DataFrame], members: Ints, column: str) -> Floats:
    """Loci × lists. A list that lacks the locus, or the column, gives NaN."""
    values = np.full(members.shape, np.nan)
    for j, side in enumerate(sides):
        if column in side:
            values[:, j] = np.append(side[column].to_numpy(dtype=float), np.nan)[members[:, j]]
    return values


def _nearest_first(sides: Sequence[pd.DataFrame], by_summit: bool) -> Ints:
    """Two lists, one to one: the nearest summits or the largest overlap first, then the leftmost."""
    a, b = sides
    i, j = overlaps_with_disjoint(a, b)
    start = np.maximum(a["start"].to_numpy()[i], b["start"].to_numpy()[j])
    end = np.minimum(a["end"].to_numpy()[i], b["end"].to_numpy()[j])
    cost = np.abs(a["centre"].to_numpy()[i] - b["centre"].to_numpy()[j]) if by_summit else start - end
    accepted = (np.bincount(i)[i] == 1) & (np.bincount(j)[j] == 1)
    contested = np.flatnonzero(~accepted)
    free_a, free_b = np.ones(len(a), dtype=bool), np.ones(len(b), dtype=bool)
    for pair in contested[np.lexsort([start[contested], cost[contested]])]:
        if free_a[i[pair]] and free_b[j[pair]]:
            accepted[pair], free_a[i[pair]], free_b[j[pair]] = True, False, False
    i, j = i[accepted], j[accepted]
    only_a, only_b = np.delete(np.arange(len(a)), i), np.delete(np.arange(len(b)), j)
    rows_a = np.concatenate([i, only_a, np.full(len(only_b), ABSENT)])
    rows_b = np.concatenate([j, np.full(len(only_a), ABSENT), only_b])
    return np.column_stack([rows_a, rows_b])


def _best_first(sides: Sequence[pd.DataFrame], by_summit: bool) -> Ints:
    """Any number of lists: the best free peak takes from each other list the nearest free peak that it overlaps."""
    start, end, centre = (
        np.concatenate([along_genome(side, column) for side in sides]) for column in ("start", "end", "centre")
    )
    owner = np.repeat(np.arange(len(sides)), [len(side) for side in sides])
    quantile = np.concatenate([rank_quantiles(side) for side in sides])

    # Most chains of overlaps are one locus as they stand: all of their peaks overlap, so no two are of one list.
    order = np.argsort(start, kind="stable")
    opens = start[order] >= np.append(-1, np.maximum.accumulate(end[order]))[:-1]
    chain, firsts = np.cumsum(opens) - 1, np.flatnonzero(opens)
    whole = np.maximum.reduceat(start[order], firsts) < np.minimum.reduceat(end[order], firsts)
    leader = np.empty(len(order), dtype=np.int64)
    leader[order] = order[firsts][chain]
    rest = np.sort(order[~whole[chain]])
    leader[rest] = rest[_leaders(start[rest], end[rest], centre[rest], owner[rest], quantile[rest], by_summit)]

    leaders, locus = np.unique(leader, return_inverse=True)
    members = np.full((len(leaders), len(sides)), ABSENT)
    members[locus, owner] = np.concatenate([np.arange(len(side)) for side in sides])
    return members


def rank_quantiles(side: pd.DataFrame) -> Floats:
    """Each entry's rank as a share of its list, so that lists of any length compare. The best is nearest 0."""
    return quantiles(side[["score"]].to_numpy(dtype=float))[:, 0]


def _leaders(starts: Ints, ends: Ints, centres: Ints, owner: Ints, quantile: Floats, by_summit: bool) -> Ints:
    """For each peak, the one that took it. The peaks come list by list, each list in genome order."""
    start, end, centre = starts.tolist(), ends.tolist(), centres.tolist()
    _, firsts, sizes = np.unique(owner, return_index=True, return_counts=True)
    spans, leader = list(zip(firsts.tolist(), (firsts + sizes).tolist(), strict=True)), [-1] * len(start)

    def gap(i: int, k: int) -> int:
        return abs(centre[i] - centre[k]) if by_summit else max(start[i], start[k]) - min(end[i], end[k])

    # Each choice limits the next, so they are made one at a time.
    for i in np.lexsort([centres if by_summit else ends, starts, quantile]).tolist():
        if leader[i] < 0:
            for low, high in spans:  # in its own list, it overlaps itself alone
                overlapped = range(bisect_right(end, start[i], low, high), bisect_left(start, end[i], low, high))
                if free := [(gap(i, k), k) for k in overlapped if leader[k] < 0]:
                    leader[min(free)[1]] = i
    return np.array(leader, dtype=np.int64)
