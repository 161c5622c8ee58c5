"""Reasons to doubt that two lists of peaks were fairly paired."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from scop.loci.matching import Matching
from scop.loci.placing import RULES, along_genome, chains, overlapping, place
from scop.records.notices import Notice

_BETTER = 0.1  # the further share of the shorter list's peaks that another rule must pair


def about_genomes(matching: Matching, lists: Sequence[str], names: Sequence[str]) -> Iterator[Notice]:
    """`names` are those of the chromosomes."""
    sides, shared, chance = matching.sides, matching.shared, matching.genome_wide_chance
    if min(map(len, sides)) == 0:
        return
    for j in (0, 1):
        counts = sides[j]["chrom"].value_counts()
        lacking = counts.drop(sides[1 - j]["chrom"].unique(), errors="ignore")
        # Only where the other list, at its size, should have had several peaks.
        lacking = lacking[lacking * min(len(sides[1 - j]) / len(sides[j]), 1) >= 10]
        if len(lacking):
            some = ", ".join(names[code] for code in sorted(lacking.index)[:6]) + ", …" * (len(lacking) > 6)
            yield Notice(
                "chromosomes_lacking",
                f"{lists[j]} has {lacking.sum():,} peaks on chromosomes that {lists[1 - j]} wholly lacks "
                f"({some}). They count as unshared; if those chromosomes were not analysed in both, remove them.",
            )
    smaller = min(map(len, sides))
    if smaller >= 20 and shared <= 2 * chance + 3 * np.sqrt(chance) + 1 and shared < 0.5 * smaller:
        yield Notice(
            "overlap_near_chance",
            f"The lists share {shared:,} loci, and chance alone would give about {chance:,.0f}. Either they are "
            "unrelated or their genome assemblies differ (hg19 and hg38, say): check before you read on.",
        )


class _Partnered(NamedTuple):
    peaks: int
    of: int
    beyond_chance: float  # as a share


def about_rule(used: Matching, lists: Sequence[str], peaks: Sequence[pd.DataFrame]) -> Iterator[Notice]:
    """Where another rule would find clearly more partners. A looser rule is named only if it gains as much again."""
    # By name where the lengths tie, so that the order of the lists decides nothing.
    shorter = min((0, 1), key=lambda j: (len(used.sides[j]), lists[j]))
    if len(used.sides[shorter]) < 20:
        return
    now = best = _partnered(used, shorter, peaks)
    if used.rule == "summits" and _in_shared_chains(peaks, shorter) <= now.beyond_chance + _BETTER:
        return  # which spares most lists the work of pairing twice more
    better = None
    for rule in RULES:
        if rule != used.rule and best.beyond_chance + _BETTER < 1:
            other = _partnered(Matching(place(peaks, rule, used.window), rule, used.window), shorter, peaks)
            if other.beyond_chance > best.beyond_chance + _BETTER:
                better, best = rule, other
    if better:
        yield Notice(
            "pairing",
            f"Paired on {RULES[better]}, {best.peaks:,} peaks of {lists[shorter]} ({best.peaks / best.of:.0%}) would "
            f"have a partner; on {RULES[used.rule]}, {now.peaks:,} do ({now.peaks / now.of:.0%}). If {_WHEN[better]}, "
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
    count, of = matching.shared, len(matching.sides[j])
    beyond_chance = 1 - matching.local_chance / max(count, 1)
    if matching.rule == "domains":  # every piece of a shared domain has a partner
        count, of = len(overlapping(peaks[j], matching.sides[1 - j])[0]), len(peaks[j])
    return _Partnered(count, of, max(beyond_chance, 0) * count / of)
