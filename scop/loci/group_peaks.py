"""Three or more lists of peaks to loci, each of which has at most one peak of each list."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from scop.lists.read import NO_SUMMIT, RankedList
from scop.loci import pair_doubts
from scop.loci.blacklist import Blacklist
from scop.loci.matching import Matching
from scop.loci.pair_peaks import peaks_left_after
from scop.loci.pairs import Pairs
from scop.loci.placing import RULES, along_genome, around, numbered, place, rule_for
from scop.model.ranks import Floats, Ints, quantiles
from scop.records.notices import Notice


def group_peaks(lists: Sequence[RankedList], window: int, blacklist: Blacklist | None, pairing: str) -> Pairs:
    rule, (peaks, chromosomes) = rule_for(lists, pairing), numbered(lists, blacklist)
    sides = place(peaks, rule, window)
    members = _members(sides, by_summit=rule == "summits")
    loci = _loci(sides, members, window if rule == "summits" else None)
    loci["chrom"] = np.array(chromosomes, dtype=object)[loci["chrom"]]
    left_after = peaks_left_after(lists, peaks, sides)

    def doubts() -> Iterator[Notice]:
        """The two lists that share most stand for the rest."""
        names, listed = [ranked.name for ranked in lists], members.T >= 0
        by_name = sorted(range(len(lists)), key=names.__getitem__)
        j, k = max(combinations(by_name, 2), key=lambda pair: np.count_nonzero(listed[pair[0]] & listed[pair[1]]))
        for other in (other for other in by_name if other != j):
            matching, both = Matching([sides[j], sides[other]], rule, window), [names[j], names[other]]
            notices = list(pair_doubts.about_genomes(matching, both, chromosomes))
            notices += pair_doubts.about_rule(matching, both, [peaks[j], peaks[k]]) if other == k else []
            yield from (Notice(notice.code, f"{' against '.join(both)}: {notice.text}") for notice in notices)

    warnings = blacklist.warnings(*(ranked.rows for ranked in lists)) if blacklist else []
    return Pairs(loci, RULES[rule], left_after, [*warnings, *doubts()])


def _members(sides: Sequence[pd.DataFrame], by_summit: bool) -> Ints:
    """Loci × lists: the row of each list's peak, or −1."""
    start, end, centre = (
        np.concatenate([along_genome(side, column) for side in sides]) for column in ("start", "end", "centre")
    )
    owner = np.repeat(np.arange(len(sides)), [len(side) for side in sides])
    u = np.concatenate([quantiles(side[["score"]].to_numpy(dtype=float))[:, 0] for side in sides])

    # Most chains of overlaps are one locus as they stand: all of their peaks overlap, so no two are of one list.
    order = np.argsort(start, kind="stable")
    opens = start[order] >= np.append(-1, np.maximum.accumulate(end[order]))[:-1]
    chain, firsts = np.cumsum(opens) - 1, np.flatnonzero(opens)
    whole = np.maximum.reduceat(start[order], firsts) < np.minimum.reduceat(end[order], firsts)
    leader = np.empty(len(order), dtype=np.int64)
    leader[order] = order[firsts][chain]
    rest = np.sort(order[~whole[chain]])
    leader[rest] = rest[_leaders(start[rest], end[rest], centre[rest], owner[rest], u[rest], by_summit)]

    leaders, locus = np.unique(leader, return_inverse=True)
    members = np.full((len(leaders), len(sides)), -1)
    members[locus, owner] = np.concatenate([np.arange(len(side)) for side in sides])
    return members


def _leaders(starts: Ints, ends: Ints, centres: Ints, owner: Ints, u: Floats, by_summit: bool) -> Ints:
    """For each peak, the one that took it. The peaks come list by list, each list in genome order.

    Best first, and so one at a time, a free peak takes from each other list the nearest free peak that it overlaps.
    """
    start, end, centre = starts.tolist(), ends.tolist(), centres.tolist()
    _, firsts, sizes = np.unique(owner, return_index=True, return_counts=True)
    spans, leader = list(zip(firsts.tolist(), (firsts + sizes).tolist(), strict=True)), [-1] * len(start)

    def gap(i: int, k: int) -> int:
        return abs(centre[i] - centre[k]) if by_summit else max(start[i], start[k]) - min(end[i], end[k])

    for i in np.lexsort([centres if by_summit else ends, starts, u]).tolist():
        if leader[i] < 0:
            for low, high in spans:  # in its own list, it overlaps itself alone
                overlapped = range(bisect_right(end, start[i], low, high), bisect_left(start, end[i], low, high))
                if free := [(gap(i, k), k) for k in overlapped if leader[k] < 0]:
                    leader[min(free)[1]] = i
    return np.array(leader, dtype=np.int64)


def _loci(sides: Sequence[pd.DataFrame], members: Ints, window: int | None) -> pd.DataFrame:
    def across(column: str) -> Floats:
        values = (np.append(side[column].to_numpy(dtype=float), np.nan) for side in sides)
        return np.array([each[rows] for each, rows in zip(values, members.T, strict=True)])

    chrom = np.fmin.reduce(across("chrom")).astype(np.int64)
    if window:
        centres, count = np.sort(across("centre"), axis=0), (members >= 0).sum(axis=1)
        middle = np.take_along_axis(centres, np.array([(count - 1) // 2, count // 2]), axis=0)
        summit = middle.astype(np.int64).sum(axis=0) // 2
        start, end = around(summit, window)
    else:
        start, end = np.fmin.reduce(across("start")).astype(np.int64), np.fmax.reduce(across("end")).astype(np.int64)
        summit = (start + end) // 2

    order = np.lexsort([end, start, chrom])
    columns = {"chrom": chrom[order], "start": start[order], "end": end[order], "summit": summit[order]}
    for j, (side, rows) in enumerate(zip(sides, members[order].T, strict=True), 1):
        given = {
            "name": side["name"],
            "start": side["given_start"].astype("Int64"),
            "end": side["given_end"].astype("Int64"),
            "summit": side["summit"].astype("Int64").mask(side["summit"] == NO_SUMMIT),
            "score": side["score"].astype(float),
        }
        columns |= {f"{name}_{j}": values.array.take(rows, allow_fill=True) for name, values in given.items()}
    return pd.DataFrame(columns)
