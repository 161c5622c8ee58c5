"""Lists of peaks to loci: place each list, match across them, and keep what is unmatched."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from scop.genome.chromosomes import identity, shared_names
from scop.lists.read import NO_SUMMIT, RankedList
from scop.loci import doubts
from scop.loci.blacklist import Blacklist
from scop.loci.matching import ABSENT, Matching
from scop.loci.placing import around, numbered, place, rule_for
from scop.loci.widths import WideList, wide_list
from scop.model.ranks import Ints
from scop.records.notices import Notice
from scop.settings import Settings


class MatchedPeaks(NamedTuple):
    matching: Matching
    chromosomes: list[str]  # by their numbers
    left_after: list[dict[str, int]]
    notices: list[Notice]
    lengths: Ints  # of the chromosomes; 0 where no list gives one
    wide: WideList | None


def match_peaks(
    lists: Sequence[RankedList], settings: Settings, blacklist: Blacklist | None = None, suggest_rules: bool = True
) -> MatchedPeaks:
    rule = rule_for(lists, settings)
    peaks, chromosomes = numbered(lists, blacklist)
    checks_widths = suggest_rules and settings.kind == "replicates" and not rule.has_windows
    wide = wide_list(peaks) if checks_widths else None
    matching = Matching(place(peaks, rule, settings.window, one_is_wide=wide is not None), rule, settings.window)
    notices = [
        *(blacklist.warnings(*(ranked.rows for ranked in lists)) if blacklist else []),
        *([wide.notice([ranked.name for ranked in lists])] if wide else []),
        *doubts.about_matching(matching, lists, peaks, chromosomes, settings.kind, suggest_rules and not wide),
    ]
    lengths = _lengths(chromosomes, lists)
    return MatchedPeaks(matching, chromosomes, _left_after(lists, peaks, matching.sides), notices, lengths, wide)


def _lengths(chromosomes: Sequence[str], lists: Sequence[RankedList]) -> Ints:
    """However each list spells a chromosome. Where lists disagree, the longest holds."""
    lengths, wanted = np.zeros(len(chromosomes), dtype=np.int64), set(map(identity, chromosomes))
    for ranked in lists:
        if given := {name: n for name, n in ranked.chromosome_lengths.items() if identity(name) in wanted}:
            spelling = shared_names([chromosomes, given])
            by_spelling = {spelling[name]: length for name, length in given.items()}
            lengths = np.maximum(lengths, [by_spelling.get(spelling[name], 0) for name in chromosomes])
    return lengths


def _left_after(
    lists: Sequence[RankedList], outside_blacklist: Sequence[pd.DataFrame], placed: Sequence[pd.DataFrame]
) -> list[dict[str, int]]:
    any_unscored = any(ranked.unscored for ranked in lists)
    return [
        {"read": len(ranked.rows) + ranked.unscored}
        | ({"with_score": len(ranked.rows)} if any_unscored else {})
        | {"blacklist": len(rows), "folding": len(side)}
        for ranked, rows, side in zip(lists, outside_blacklist, placed, strict=True)
    ]


def locus_places(matched: MatchedPeaks) -> tuple[pd.DataFrame, Ints]:
    """Each locus's chrom, start, end and summit, in genome order; and the matching's `members` in that order."""
    matching = matched.matching
    chrom = np.fmin.reduce(matching.values("chrom"), axis=1).astype(np.int64)
    start, end, summit = _extents(matching, matched.wide)
    length = matched.lengths[chrom]
    # A locus that lies wholly past the end shows that the length is not this chromosome's.
    end = np.where(start < length, np.minimum(end, length), end)
    summit = np.minimum(summit, end - 1)
    first_centre = np.fmin.reduce(matching.values("centre"), axis=1)  # so that the order of the lists breaks no tie
    order = np.lexsort([first_centre, end, start, chrom])
    columns = {
        "chrom": np.array(matched.chromosomes, dtype=object)[chrom[order]],
        "start": start[order],
        "end": end[order],
        "summit": summit[order],
    }
    return pd.DataFrame(columns), matching.members[order]


def entry_columns(sides: Sequence[pd.DataFrame], members: Ints) -> pd.DataFrame:
    """For each locus, the peak that each list gave it."""
    columns: dict[str, ExtensionArray] = {}
    for j, (side, rows) in enumerate(zip(sides, members.T, strict=True), 1):
        given = {
            "name": side["name"],
            "start": side["given_start"].astype("Int64"),
            "end": side["given_end"].astype("Int64"),
            "summit": side["summit"].astype("Int64").mask(side["summit"] == NO_SUMMIT),
            "score": side["score"].astype(float),
        }
        columns |= {f"{name}_{j}": values.array.take(rows, allow_fill=True) for name, values in given.items()}
    return pd.DataFrame(columns)


def _extents(matching: Matching, wide: WideList | None) -> tuple[Ints, Ints, Ints]:
    """Each locus's start, end and summit: a window around its summit, or the span of its peaks."""
    if not matching.rule.has_windows:
        starts, ends = matching.values("start"), matching.values("end")
        if wide:
            shared = (matching.members != ABSENT).sum(axis=1) > 1
            starts[shared, wide.place] = ends[shared, wide.place] = np.nan
        start, end = np.fmin.reduce(starts, axis=1).astype(np.int64), np.fmax.reduce(ends, axis=1).astype(np.int64)
        return start, end, (start + end) // 2
    summit = matching.summits()
    return *around(summit, matching.window), summit
