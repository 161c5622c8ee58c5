"""Two lists of peaks to censored pairs: cut windows, fold within each list, match across them."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from scop.genome.chromosomes import common_names
from scop.lists.blacklist import Blacklist
from scop.lists.intervals import overlaps
from scop.lists.pairs import Pairs
from scop.lists.read import NO_SUMMIT, RankedList
from scop.model.ranks import Flags, Ints
from scop.records.notices import Notice


def pair_peaks(lists: Sequence[RankedList], window: int | None, blacklist: Blacklist | None = None) -> Pairs:
    """Without a window, or where a list has no summits, whole intervals are paired."""
    if any(len(ranked.rows) and (ranked.rows["summit"] == NO_SUMMIT).all() for ranked in lists):
        window = None
    spelling = common_names(name for ranked in lists for name in pd.unique(ranked.rows["chrom"]))
    names = list(dict.fromkeys(spelling.values()))
    place = dict(zip(names, range(len(names)), strict=True))
    code = {name: place[common] for name, common in spelling.items()}

    sides, left_after = [], []
    for ranked in lists:
        rows = blacklist.remove_from(ranked.rows) if blacklist else ranked.rows
        sides.append(_fold(_windows(rows.assign(chrom=rows["chrom"].map(code).astype(int)), window)))
        left_after.append({"read": len(ranked.rows), "blacklist": len(rows), "folding": len(sides[-1])})

    matched = _match(sides[0], sides[1], by_summit=window is not None)
    loci = _loci(sides, matched, window)
    loci["chrom"] = np.array(names, dtype=object)[loci["chrom"]]
    chance = _chance_overlap(sides[0], sides[1])
    warnings = blacklist.warnings(*(ranked.rows for ranked in lists)) if blacklist else []
    warnings = [*warnings, *_doubts(sides, [ranked.name for ranked in lists], names, len(matched[0]), chance)]
    return Pairs(loci, "summit windows" if window else "whole intervals", left_after, warnings, chance)


def _around(centre: Ints, window: int) -> tuple[Ints, Ints]:
    start = centre - window // 2
    return np.maximum(start, 0), start + window


def _windows(rows: pd.DataFrame, window: int | None) -> pd.DataFrame:
    """Adds the interval to pair on and its centre. The peak as given moves to `given_start`, `given_end`."""
    start, end, summit = (rows[column].to_numpy() for column in ("start", "end", "summit"))
    centre = np.where(summit == NO_SUMMIT, (start + end) // 2, summit)
    low, high = _around(centre, window) if window else (start, end)
    return rows.assign(given_start=start, given_end=end, start=low, end=high, centre=centre)


def _fold(rows: pd.DataFrame) -> pd.DataFrame:
    """In genome order, the windows that overlap no better one that is kept."""
    keys = ["chrom", "start", "end", "centre", "given_start", "given_end", "summit"]
    rows = rows.iloc[np.lexsort([rows[key] for key in reversed(keys)])]
    if (same := ~np.diff(rows[keys].to_numpy(), axis=0).any(axis=1)).any():  # by name, never by row order
        twins = np.append(same, False) | np.append(False, same)
        by_name = rows["name"].where(twins, "").to_numpy(dtype=str)
        rows = rows.iloc[np.lexsort([by_name, *(rows[key] for key in reversed(keys))])]

    offset = rows["chrom"].to_numpy() * (rows["end"].to_numpy().max(initial=0) + 1)  # chromosomes end to end
    start, end = rows["start"].to_numpy() + offset, rows["end"].to_numpy() + offset
    first = np.searchsorted(np.maximum.accumulate(end), start, side="right")
    last = np.searchsorted(start, end)
    contested = np.flatnonzero(last - first > 1)
    kept: Flags = np.ones(len(rows), dtype=bool)
    # Best first, and so one at a time; only windows that overlap another get this far.
    for i in contested[np.argsort(-rows["score"].to_numpy()[contested], kind="stable")]:
        if kept[i]:
            kept[first[i] : last[i]] &= end[first[i] : last[i]] <= start[i]
            kept[i] = True
    return rows[kept].reset_index(drop=True)


def _match(a: pd.DataFrame, b: pd.DataFrame, by_summit: bool) -> tuple[Ints, Ints]:
    """One to one: nearest summits or largest overlap first, then the leftmost."""
    i, j = overlaps(a, b)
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


def _loci(sides: list[pd.DataFrame], matched: tuple[Ints, Ints], window: int | None) -> pd.DataFrame:
    alone = [np.delete(np.arange(len(side)), rows) for side, rows in zip(sides, matched, strict=True)]
    absent = [np.full(len(rows), -1) for rows in alone]
    a = sides[0].reindex(np.concatenate([matched[0], alone[0], absent[1]])).reset_index(drop=True)
    b = sides[1].reindex(np.concatenate([matched[1], absent[0], alone[1]])).reset_index(drop=True)

    def extremes(column: str) -> tuple[Ints, Ints]:
        x, y = a[column].to_numpy(dtype=float), b[column].to_numpy(dtype=float)
        return np.fmin(x, y).astype(np.int64), np.fmax(x, y).astype(np.int64)

    if window:
        summit = np.add(*extremes("centre")) // 2
        start, end = _around(summit, window)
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


def _chance_overlap(a: pd.DataFrame, b: pd.DataFrame) -> float:
    """Overlaps expected if each list fell at random over the span that the peaks cover."""
    x, y = (
        side.assign(width=side["end"] - side["start"])
        .groupby("chrom")
        .agg(n=("width", "size"), width=("width", "mean"), low=("start", "min"), high=("end", "max"))
        for side in (a, b)
    )
    span = np.maximum(*x["high"].align(y["high"])) - np.minimum(*x["low"].align(y["low"]))
    return round(float((x["n"] * y["n"] * (x["width"] + y["width"]) / span).sum()), 2)


def _doubts(
    sides: list[pd.DataFrame], lists: list[str], names: list[str], shared: int, chance: float
) -> Iterator[Notice]:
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
