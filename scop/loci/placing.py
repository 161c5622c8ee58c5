"""Peaks made ready to pair: within a list they then lie in genome order, and none overlaps another.

A placed list has a row for each entry. `chrom` is a number, `start` and `end` are the interval to pair on, `centre`
is its summit or midpoint, and `given_start` and `given_end` are the peak as it was read.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from scop.genome.chromosomes import shared_names
from scop.genome.intervals import (
    CHROMOSOME_SPACING,
    Spans,
    along_genome,
    chains,
    covered_twice,
    edges,
    index_ranges,
    overlapped,
    overlaps_any,
)
from scop.lists.read import NO_SUMMIT, RankedList
from scop.loci.blacklist import Blacklist
from scop.model.ranks import Flags, Ints
from scop.records.lists import PairedOn
from scop.settings import Settings

RULES = {  # by the value of the setting `pairing`
    "summits": PairedOn.SUMMITS,
    "summits_first": PairedOn.SUMMITS_FIRST,
    "intervals": PairedOn.INTERVALS,
    "domains": PairedOn.DOMAINS,
}


def rule_for(lists: Sequence[RankedList], settings: Settings) -> PairedOn:
    if settings.pairing != "auto":
        return RULES[settings.pairing]
    lacks_summits = any(len(ranked.rows) and (ranked.rows["summit"] == NO_SUMMIT).all() for ranked in lists)
    if lacks_summits:
        return PairedOn.INTERVALS
    # Two factors in one wide peak may well bind at two sites, and the paper used windows alone.
    keeps_windows = settings.kind == "cobinding" or settings.model == "paper"
    return PairedOn.SUMMITS if keeps_windows else PairedOn.SUMMITS_FIRST


def numbered(lists: Sequence[RankedList], blacklist: Blacklist | None) -> tuple[list[pd.DataFrame], list[str]]:
    """Each list's peaks outside the blacklist, with numbers for chromosomes; and the names of those numbers."""
    spelling = shared_names(pd.unique(ranked.rows["chrom"]) for ranked in lists)
    names = list(dict.fromkeys(spelling.values()))
    place = dict(zip(names, range(len(names)), strict=True))
    code = {name: place[common] for name, common in spelling.items()}
    kept = (blacklist.remove_from(ranked.rows) if blacklist else ranked.rows for ranked in lists)
    return [rows.assign(chrom=rows["chrom"].map(code).astype(int)) for rows in kept], names


def place(peaks: Sequence[pd.DataFrame], rule: PairedOn, window: int, one_is_wide: bool = False) -> list[pd.DataFrame]:
    """`peaks` comes from `numbered`. The lists that hold one domain all give its whole span."""
    ordered = [_in_genome_order(with_intervals(rows, window if rule.has_windows else None)) for rows in peaks]
    if rule is not PairedOn.DOMAINS:
        return list(map(_fold, ordered))
    # Between two lists, each fills the other's gaps. Among more, or beside a wide one, one list alone has no say.
    needs_two = one_is_wide or sum(not rows.empty for rows in peaks) > 2
    domains = _agreed_domains(ordered) if needs_two else chains(ordered)
    return [_entries_in(domains, rows) for rows in ordered]


def around(centre: Ints, window: int) -> tuple[Ints, Ints]:
    start = centre - window // 2
    return np.maximum(start, 0), start + window


def with_intervals(rows: pd.DataFrame, window: int | None) -> pd.DataFrame:
    start, end, summit = (rows[column].to_numpy() for column in ("start", "end", "summit"))
    centre = np.where(summit == NO_SUMMIT, (start + end) // 2, summit)
    low, high = around(centre, window) if window else (start, end)
    return rows.assign(given_start=start, given_end=end, start=low, end=high, centre=centre)


def _in_genome_order(rows: pd.DataFrame) -> pd.DataFrame:
    """Peaks that start together go by their other columns and at last by name, never by their order in the file."""
    start = along_genome(rows, "start")
    order = np.argsort(start)
    same = np.diff(start[order]) == 0
    if same.any():
        tied = np.append(same, False) | np.append(False, same)
        twins = rows.iloc[order[tied]]
        keys = [twins[key] for key in ("summit", "given_end", "given_start", "centre", "end", "start", "chrom")]
        order[tied] = order[tied][np.lexsort([twins["name"].to_numpy(dtype=str), *keys])]
    return rows.iloc[order]


def _fold(rows: pd.DataFrame) -> pd.DataFrame:
    """The intervals that overlap no better one that is kept."""
    start, end = along_genome(rows, "start"), along_genome(rows, "end")
    first = np.searchsorted(np.maximum.accumulate(end), start, side="right")
    last = np.searchsorted(start, end)
    contested = np.flatnonzero(last - first > 1)
    kept: Flags = np.ones(len(rows), dtype=bool)
    # Best first, and so one at a time; only intervals that overlap another get this far.
    for i in contested[np.argsort(-rows["score"].to_numpy()[contested], kind="stable")]:
        if kept[i]:
            kept[first[i] : last[i]] &= end[first[i] : last[i]] <= start[i]
            kept[i] = True
    return rows[kept].reset_index(drop=True)


def _agreed_domains(lists: Sequence[pd.DataFrame]) -> Spans:
    """The stretches that two lists or more cover, and the chains of peaks that no other list touches."""
    agreed = covered_twice(lists)
    start, end = chains(lists)
    lone = ~overlaps_any((start, end), agreed)
    return np.sort(np.append(agreed[0], start[lone])), np.sort(np.append(agreed[1], end[lone]))


def _entries_in(domains: Spans, rows: pd.DataFrame) -> pd.DataFrame:
    """A list gives each domain that it touches the name and score of its best peak there."""
    peak, domain = index_ranges(*overlapped(edges(rows), domains))
    start, end = (edge[domain] % CHROMOSOME_SPACING for edge in domains)
    pieces = rows.iloc[peak].reset_index(drop=True).assign(start=start, end=end)
    # A peak that spans several domains is cut into a piece for each.
    cut = np.bincount(peak)[peak] > 1
    pieces.loc[cut, "given_start"] = np.maximum(pieces["given_start"], start)[cut]
    pieces.loc[cut, "given_end"] = np.minimum(pieces["given_end"], end)[cut]
    pieces.loc[cut & ~pieces["summit"].between(start, end, inclusive="left"), "summit"] = NO_SUMMIT
    by_domain = pieces.groupby(domain)
    best = pieces.iloc[by_domain["score"].idxmax().to_numpy(dtype=int)].reset_index(drop=True)
    return best.assign(
        given_start=by_domain["given_start"].min().to_numpy(), given_end=by_domain["given_end"].max().to_numpy()
    )
