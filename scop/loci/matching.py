"""Which entries of several placed lists are one locus. A locus has at most one entry of each list.

Two lists are matched nearest first. Three or more are matched best first, since no order of their pairs would be fair.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from scop.genome.intervals import along_genome, index_ranges, overlaps_with_disjoint
from scop.loci import chance
from scop.model.ranks import Flags, Floats, Ints, quantiles
from scop.records.lists import PairedOn

ABSENT = -1
_FARTHEST_SUMMIT = 100_000  # bp; without a limit, peaks as long as chromosomes would make every pair a candidate


class Matching:
    """`members` is loci × lists: the row of each list's entry in `sides`, or ABSENT. The loci are in no set order."""

    def __init__(self, sides: Sequence[pd.DataFrame], rule: PairedOn, window: int) -> None:
        self.sides, self.rule, self.window = sides, rule, window
        match = _nearest_first if len(sides) == 2 else _best_first
        self.members = match(sides, by_summit=rule.has_windows)
        self._joined = np.zeros(len(self.members), dtype=bool)  # the loci that took a peak from beyond their windows
        if rule is PairedOn.SUMMITS_FIRST:
            self.members, self._joined = _join_leftovers(sides, self.members)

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

    def summits(self) -> Ints:
        """Each locus's median summit; or, where a peak left over has joined it, that of its best-ranked peak."""
        centres = self.values("centre")
        summits = _medians(centres)
        if self._joined.any():
            ranked = [side.assign(quantile=rank_quantiles(side)) for side in self.sides]
            quantile = values_by_locus(ranked, self.members[self._joined], "quantile")
            best = quantile == np.nanmin(quantile, axis=1, keepdims=True)
            summits[self._joined] = np.where(best, centres[self._joined], np.inf).min(axis=1)  # the leftmost of a tie
        return summits


def _medians(positions: Floats) -> Ints:
    """Of each row, without its NaNs, and rounded down."""
    count = (~np.isnan(positions)).sum(axis=1)
    middle_two = np.take_along_axis(np.sort(positions, axis=1), np.column_stack([(count - 1) // 2, count // 2]), axis=1)
    return middle_two.astype(np.int64).sum(axis=1) // 2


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


def _join_leftovers(sides: Sequence[pd.DataFrame], members: Ints) -> tuple[Ints, Flags]:
    """The loci once each lone peak has joined the nearest one that lacks its list, and which of them took a peak.

    The summits of a wide peak wander out of each other's windows. So a lone peak may join another peak's locus if
    either's summit lies inside the other.
    """
    locus, owner = np.nonzero(members != ABSENT)  # these describe every peak, locus by locus
    row = members[locus, owner]
    in_sides = np.cumsum([0, *map(len, sides)])[owner] + row
    start, end, centre = (
        np.concatenate([along_genome(side, column) for side in sides])[in_sides]
        for column in ("given_start", "given_end", "centre")
    )
    start, end = np.maximum(start, centre - _FARTHEST_SUMMIT), np.minimum(end, centre + _FARTHEST_SUMMIT)
    lone = np.flatnonzero(np.bincount(locus)[locus] == 1)
    lone_around, other_inside = _points_inside(start[lone], end[lone], centre)
    other_around, lone_inside = _points_inside(start, end, centre[lone])
    peak, partner = lone[np.append(lone_around, lone_inside)], np.append(other_inside, other_around)
    has_room = members[locus[partner], owner[peak]] == ABSENT
    peak, partner = peak[has_room], partner[has_room]

    # Nearest first, then leftmost. Each choice limits the next, so they are made one at a time.
    locus_summit = _medians(values_by_locus(sides, members[locus[partner]], "centre"))
    order = np.lexsort([locus_summit, centre[partner], centre[peak], np.abs(centre[peak] - centre[partner])])
    members, joined = members.copy(), np.zeros(len(members), dtype=bool)
    for i, k in zip(peak[order].tolist(), partner[order].tolist(), strict=True):
        own, other, j = locus[i], locus[k], owner[i]
        if not joined[own] and members[other, j] == ABSENT:
            members[own, j], members[other, j], locus[i], joined[other] = ABSENT, row[i], other, True
    kept = (members != ABSENT).any(axis=1)
    return members[kept], joined[kept]


def _points_inside(start: Ints, end: Ints, points: Ints) -> tuple[Ints, Ints]:
    """Every interval with every point that it holds, by their indices."""
    order = np.argsort(points, kind="stable")
    interval, k = index_ranges(np.searchsorted(points[order], start), np.searchsorted(points[order], end))
    return interval, order[k]
