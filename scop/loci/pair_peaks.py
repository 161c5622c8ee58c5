"""Two lists of peaks to censored pairs: place each, match across them, and keep what is unmatched."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from scop.lists.read import NO_SUMMIT, RankedList
from scop.loci import pair_doubts
from scop.loci.blacklist import Blacklist
from scop.loci.matching import Matching
from scop.loci.pairs import Pairs
from scop.loci.placing import RULES, around, numbered, place, rule_for
from scop.model.ranks import Ints
from scop.records.notices import Notice
from scop.settings import DEFAULTS


class Matched(NamedTuple):
    matching: Matching
    chromosomes: list[str]  # by their numbers
    left_after: list[dict[str, int]]
    warnings: list[Notice]


def pair_peaks(
    lists: Sequence[RankedList], window: int | None, blacklist: Blacklist | None = None, pairing: str = "auto"
) -> Pairs:
    """Without a window, whole intervals are paired and no other rule is suggested."""
    matching, chromosomes, left_after, warnings = match_lists(lists, window, blacklist, pairing)
    loci = _loci(matching)
    loci["chrom"] = np.array(chromosomes, dtype=object)[loci["chrom"]]
    return Pairs(loci, RULES[matching.rule], left_after, warnings, matching.genome_wide_chance, matching.local_chance)


def match_lists(lists: Sequence[RankedList], window: int | None, blacklist: Blacklist | None, pairing: str) -> Matched:
    rule, (peaks, chromosomes) = rule_for(lists, pairing) if window else "intervals", numbered(lists, blacklist)
    matching = Matching(place(peaks, rule, window or DEFAULTS.window), rule, window or DEFAULTS.window)
    left_after = peaks_left_after(lists, peaks, matching.sides)
    names = [ranked.name for ranked in lists]
    warnings = [
        *(blacklist.warnings(*(ranked.rows for ranked in lists)) if blacklist else []),
        *pair_doubts.about_genomes(matching, names, chromosomes),
        *(pair_doubts.about_rule(matching, names, peaks) if window else []),
    ]
    return Matched(matching, chromosomes, left_after, warnings)


def peaks_left_after(
    lists: Sequence[RankedList], outside_blacklist: list[pd.DataFrame], placed: Sequence[pd.DataFrame]
) -> list[dict[str, int]]:
    any_unscored = any(ranked.unscored for ranked in lists)
    return [
        {"read": len(ranked.rows) + ranked.unscored}
        | ({"with_score": len(ranked.rows)} if any_unscored else {})
        | {"blacklist": len(rows), "folding": len(side)}
        for ranked, rows, side in zip(lists, outside_blacklist, placed, strict=True)
    ]


def _loci(matching: Matching) -> pd.DataFrame:
    a, b = (
        side.reindex(rows).reset_index(drop=True) for side, rows in zip(matching.sides, matching.rows(), strict=True)
    )

    def extremes(column: str) -> tuple[Ints, Ints]:
        x, y = a[column].to_numpy(dtype=float), b[column].to_numpy(dtype=float)
        return np.fmin(x, y).astype(np.int64), np.fmax(x, y).astype(np.int64)

    if matching.rule == "summits":
        summit = np.add(*extremes("centre")) // 2
        start, end = around(summit, matching.window)
    else:
        start, end = extremes("start")[0], extremes("end")[1]
        summit = (start + end) // 2
    chrom = extremes("chrom")[0]
    loci = pd.DataFrame({"chrom": chrom, "start": start, "end": end, "summit": summit})
    for j, side in enumerate((a, b), 1):
        loci[f"name_{j}"] = side["name"]
        loci[f"start_{j}"] = side["given_start"].astype("Int64")
        loci[f"end_{j}"] = side["given_end"].astype("Int64")
        loci[f"summit_{j}"] = side["summit"].mask(side["summit"] == NO_SUMMIT).astype("Int64")
        loci[f"score_{j}"] = side["score"]
    return loci.iloc[np.lexsort([end, start, chrom])].reset_index(drop=True)
