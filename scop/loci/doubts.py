"""Reasons to doubt that lists of peaks were fairly paired."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from scop.genome.intervals import along_genome, chains, edges, overlaps_any
from scop.lists.read import RankedList
from scop.lists.table import some_of
from scop.loci import chance
from scop.loci.matching import ABSENT, Matching
from scop.loci.placing import RULES, place
from scop.records.lists import PairedOn
from scop.records.notices import Notice
from scop.settings import Kind

_BETTER = 0.1  # the further share of the shorter list's peaks that another rule must pair
_FEWEST_PEAKS = 20
# For a list's absence from a stretch to count: how often it should have turned up there, and what share of the other
# list's peaks the stretch must hold. There are few ends of chromosomes, so chance seldom empties one.
_AT_AN_END, _ELSEWHERE = (8, 0.01), (15, 0.02)
_BETWEEN_FACTORS = (15, 0.1)  # which may well favour different regions


def about_matching(
    matching: Matching,
    lists: Sequence[RankedList],
    peaks: Sequence[pd.DataFrame],
    chromosomes: Sequence[str],
    kind: Kind,
    suggest_rules: bool,
) -> Iterator[Notice]:
    """`peaks` are the lists before they were placed. Among three or more, the two that share most stand for all."""
    names = [ranked.name for ranked in lists]
    if len(lists) == 2:
        if not any(side.empty for side in matching.sides):
            for j in (0, 1):
                yield from _about_chromosomes(matching.sides, j, names, chromosomes)
                yield from _about_stretches(matching.sides, j, names, chromosomes, kind)
            yield from _about_chance(matching, called_by_study=all(ranked.about.peak_calling for ranked in lists))
        if suggest_rules:
            yield from _about_rule(matching, names, peaks, in_study=any(map(_is_in_study, lists)))
        return
    listed, by_name = matching.members.T != ABSENT, sorted(range(len(lists)), key=names.__getitem__)
    j, closest = max(combinations(by_name, 2), key=lambda two: np.count_nonzero(listed[two[0]] & listed[two[1]]))
    for k in (k for k in by_name if k != j):
        pair = Matching([matching.sides[j], matching.sides[k]], matching.rule, matching.window)
        for notice in about_matching(
            pair, [lists[j], lists[k]], [peaks[j], peaks[k]], chromosomes, kind, suggest_rules and k == closest
        ):
            yield Notice(notice.code, f"{names[j]} against {names[k]}: {notice.text}")


def _is_in_study(ranked: RankedList) -> bool:
    return ranked.request.in_sheet or ranked.about.peak_calling is not None


def _about_chromosomes(
    sides: Sequence[pd.DataFrame], j: int, names: Sequence[str], chromosomes: Sequence[str]
) -> Iterator[Notice]:
    """The chromosomes on which list j has peaks, and the other list none though it should have had several."""
    own, other = sides[j], sides[1 - j]
    lacking = own["chrom"].value_counts().drop(other["chrom"].unique(), errors="ignore")
    lacking = lacking[lacking * min(len(other) / len(own), 1) >= 10]
    if len(lacking):
        yield Notice(
            "chromosomes_lacking",
            f"{names[j]} has {lacking.sum():,} peaks on chromosomes that {names[1 - j]} wholly lacks "
            f"({some_of([chromosomes[code] for code in sorted(lacking.index)])}). They count as unshared; if those "
            "chromosomes were not analysed in both, remove them.",
        )


def _about_stretches(
    sides: Sequence[pd.DataFrame], j: int, names: Sequence[str], chromosomes: Sequence[str], kind: Kind
) -> Iterator[Notice]:
    """Long runs of list j's peaks with no peak of the other list among them, on chromosomes that both lists have."""
    own, other = sides[j], sides[1 - j]
    chrom, start, end = (own[column].to_numpy() for column in ("chrom", "start", "end"))
    on_both = np.isin(chrom, other["chrom"].unique())
    unshared = np.flatnonzero(on_both & ~overlaps_any(edges(own), edges(other)))
    others_before = np.searchsorted(along_genome(other, "end"), along_genome(own, "start")[unshared], side="right")
    firsts = np.flatnonzero(np.diff(others_before, prepend=-1) | np.diff(chrom[unshared], prepend=-1))
    sizes = np.diff(firsts, append=len(unshared))

    # The other list's peaks fall in this many gaps between ours. The chance that all miss a run is e to the −missed.
    gaps_held = np.count_nonzero(np.bincount(np.searchsorted(along_genome(own, "start"), along_genome(other, "end"))))
    missed = -gaps_held * np.log1p(-sizes / (on_both.sum() + 1))
    other_chrom = np.concatenate([[-1], other["chrom"], [-1]])
    at_an_end = other_chrom[others_before[firsts]] != other_chrom[others_before[firsts] + 1]
    limits = (_AT_AN_END, _ELSEWHERE) if kind == "replicates" else (_BETWEEN_FACTORS, _BETWEEN_FACTORS)
    fewest_missed, least_share = np.where(at_an_end[:, None], *limits).T
    long = (missed >= fewest_missed) & (sizes >= least_share * len(own))
    if long.any() and len(other) >= _FEWEST_PEAKS:
        runs = zip(unshared[firsts[long]], unshared[firsts[long] + sizes[long] - 1], strict=True)
        places = [f"{chromosomes[chrom[first]]}:{start[first] + 1:,}-{end[last]:,}" for first, last in runs]
        yield Notice(
            "chromosomes_lacking",
            f"{names[j]} has {sizes[long].sum():,} peaks in stretches where {names[1 - j]} has none "
            f"({some_of(places)}). They count as unshared, which makes the lists seem to agree less. If those "
            "stretches were not analysed in both, or a file was cut short, keep only the part that both cover.",
        )


def _about_chance(matching: Matching, called_by_study: bool) -> Iterator[Notice]:
    shared, smaller = len(matching.in_all), min(map(len, matching.sides))
    expected = chance.genome_wide(*matching.sides)
    if smaller >= _FEWEST_PEAKS and shared <= 2 * expected + 3 * np.sqrt(expected) + 1 and shared < 0.5 * smaller:
        cause = (
            "They seem unrelated: if they should agree, check that the samples are the ones you meant."
            if called_by_study  # which has checked that its samples are of one assembly
            else "Either they are unrelated or their genome assemblies differ (hg19 and hg38, say): check before you "
            "read on."
        )
        yield Notice(
            "overlap_near_chance",
            f"The lists share {shared:,} loci, and chance alone would give about {expected:,.0f}. {cause}",
        )


class _Partnered(NamedTuple):
    peaks: int
    of: int
    beyond_chance: float  # as a share

    def clearly_beats(self, other: "_Partnered") -> bool:
        """The gain must show in the counts, and not only in what the two rules leave to chance."""
        gains = self.peaks / self.of - other.peaks / other.of, self.beyond_chance - other.beyond_chance
        return self.peaks > other.peaks and min(gains) > _BETTER


def _about_rule(
    used: Matching, lists: Sequence[str], peaks: Sequence[pd.DataFrame], in_study: bool
) -> Iterator[Notice]:
    """Where another rule would find clearly more partners. A looser rule is named only if it gains as much again."""
    # By name where the lengths tie, so that the order of the lists decides nothing.
    shorter = min((0, 1), key=lambda j: (len(used.sides[j]), lists[j]))
    if len(used.sides[shorter]) < _FEWEST_PEAKS:
        return
    now = best = _partnered(used, shorter, peaks)
    if used.rule.has_windows and _in_shared_chains(peaks, shorter) <= now.beyond_chance + _BETTER:
        return  # which spares most lists the work of pairing twice more
    better = None
    for setting in _WHEN:
        rule = RULES[setting]
        if not (rule is used.rule or (rule.has_windows and used.rule.has_windows)) and best.beyond_chance + _BETTER < 1:
            other = _partnered(Matching(place(peaks, rule, used.window), rule, used.window), shorter, peaks)
            if other.clearly_beats(best):
                better, best = setting, other
    if better:
        advice = f"set `pairing: {better}` in the config" if in_study else f"use --pairing {better}"
        yield Notice(
            "pairing",
            f"Paired on {RULES[better]}, {best.peaks:,} peaks of {lists[shorter]} ({best.peaks / best.of:.0%}) would "
            f"have a partner; on {used.rule}, {now.peaks:,} do ({now.peaks / now.of:.0%}). If {_WHEN[better]}, "
            f"{advice}.",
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
        count, of = int(overlaps_any(edges(peaks[j]), edges(matching.sides[1 - j])).sum()), len(peaks[j])
    return _Partnered(count, of, max(beyond_chance, 0) * count / of)
