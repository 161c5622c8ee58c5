"""Reasons to doubt that lists of peaks were fairly paired."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from scop.lists.read import RankedList
from scop.loci import chance
from scop.loci.intervals import along_genome, chains, overlaps_with_disjoint
from scop.loci.matching import ABSENT, Matching
from scop.loci.placing import RULES, place
from scop.records.lists import PairedOn
from scop.records.notices import Notice

_BETTER = 0.1  # the further share of the shorter list's peaks that another rule must pair


def about_matching(
    matching: Matching,
    lists: Sequence[RankedList],
    peaks: Sequence[pd.DataFrame],
    chromosomes: Sequence[str],
    suggest_rules: bool,
) -> Iterator[Notice]:
    """`peaks` are the lists before they were placed. Among three or more, the two that share most stand for all."""
    names = [ranked.name for ranked in lists]
    if len(lists) == 2:
        yield from _about_genomes(matching, names, chromosomes)
        if suggest_rules:
            yield from _about_rule(matching, names, peaks)
        return
    listed, by_name = matching.members.T != ABSENT, sorted(range(len(lists)), key=names.__getitem__)
    j, closest = max(combinations(by_name, 2), key=lambda two: np.count_nonzero(listed[two[0]] & listed[two[1]]))
    for k in (k for k in by_name if k != j):
        pair = Matching([matching.sides[j], matching.sides[k]], matching.rule, matching.window)
        for notice in about_matching(
            pair, [lists[j], lists[k]], [peaks[j], peaks[k]], chromosomes, suggest_rules and k == closest
        ):
            yield Notice(notice.code, f"{names[j]} against {names[k]}: {notice.text}")


def _about_genomes(matching: Matching, lists: Sequence[str], names: Sequence[str]) -> Iterator[Notice]:
    """`names` are those of the chromosomes."""
    sides, shared = matching.sides, len(matching.in_all)
    if min(map(len, sides)) == 0:
        return
    for j in (0, 1):
        counts = sides[j]["chrom"].value_counts()
        lacking = counts.drop(sides[1 - j]["chrom"].unique(), errors="ignore")
        # Only where the other list, at its size, should have had several peaks.
        lacking = lacking[lacking * min(len(sides[1 - j]) / len(sides[j]), 1) >= 10]
        if len(lacking):
            named = [names[code] for code in sorted(lacking.index)]
            some = ", ".join(named if len(named) <= 6 else [*named[:6], "…"])
            yield Notice(
                "chromosomes_lacking",
                f"{lists[j]} has {lacking.sum():,} peaks on chromosomes that {lists[1 - j]} wholly lacks "
                f"({some}). They count as unshared; if those chromosomes were not analysed in both, remove them.",
            )
    smaller, expected = min(map(len, sides)), chance.genome_wide(*sides)
    if smaller >= 20 and shared <= 2 * expected + 3 * np.sqrt(expected) + 1 and shared < 0.5 * smaller:
        yield Notice(
            "overlap_near_chance",
            f"The lists share {shared:,} loci, and chance alone would give about {expected:,.0f}. Either they are "
            "unrelated or their genome assemblies differ (hg19 and hg38, say): check before you read on.",
        )


class _Partnered(NamedTuple):
    peaks: int
    of: int
    beyond_chance: float  # as a share


def _about_rule(used: Matching, lists: Sequence[str], peaks: Sequence[pd.DataFrame]) -> Iterator[Notice]:
    """Where another rule would find clearly more partners. A looser rule is named only if it gains as much again."""
    # By name where the lengths tie, so that the order of the lists decides nothing.
    shorter = min((0, 1), key=lambda j: (len(used.sides[j]), lists[j]))
    if len(used.sides[shorter]) < 20:
        return
    now = best = _partnered(used, shorter, peaks)
    if used.rule.has_windows and _in_shared_chains(peaks, shorter) <= now.beyond_chance + _BETTER:
        return  # which spares most lists the work of pairing twice more
    better = None
    for setting in _WHEN:
        rule = RULES[setting]
        if not (rule is used.rule or (rule.has_windows and used.rule.has_windows)) and best.beyond_chance + _BETTER < 1:
            other = _partnered(Matching(place(peaks, rule, used.window), rule, used.window), shorter, peaks)
            if other.beyond_chance > best.beyond_chance + _BETTER:
                better, best = setting, other
    if better:
        yield Notice(
            "pairing",
            f"Paired on {RULES[better]}, {best.peaks:,} peaks of {lists[shorter]} ({best.peaks / best.of:.0%}) would "
            f"have a partner; on {used.rule}, {now.peaks:,} do ({now.peaks / now.of:.0%}). If {_WHEN[better]}, "
            f"use --pairing {better} (in a study, pairing: {better}).",
        )


_WHEN = {
    "summits": "the peaks are narrower than the sites",
    "intervals": "a whole peak is one site, as for histone marks",
    "domains": "overlapping peaks are pieces of one region, as for histone marks",
}


def _in_shared_chains(peaks: Sequence[pd.DataFrame], j: int) -> float:
    """The share of list j's peaks that the loosest rule would give a partner."""
    starts, _ = chains(peaks)
    chain = [np.searchsorted(starts, along_genome(rows, "start"), side="right") for rows in peaks]
    return float(np.isin(chain[j], chain[1 - j]).mean())


def _partnered(matching: Matching, j: int, peaks: Sequence[pd.DataFrame]) -> _Partnered:
    count, of = len(matching.in_all), len(matching.sides[j])
    beyond_chance = 1 - matching.local_chance[0, 1] / max(count, 1)
    if matching.rule is PairedOn.DOMAINS:  # every piece of a shared domain has a partner
        count, of = len(overlaps_with_disjoint(peaks[j], matching.sides[1 - j])[0]), len(peaks[j])
    return _Partnered(count, of, max(beyond_chance, 0) * count / of)
