"""How many loci lists would share if they had nothing to do with each other."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from scop.genome.intervals import along_genome
from scop.model.ranks import Floats, Ints

_NEAR, _FAR = 2_000, 10_000  # the band, in bp between summits, in which a peak's neighbours are counted
_WIDE = 500  # for peaks wider than this, the band moves out in proportion
_MOST_CROWDED = 0.5
_USUAL_GENES = 20_000  # taken as measured, where no table is complete


def genome_wide(a: pd.DataFrame, b: pd.DataFrame) -> float:
    """If each list fell at random over the span that the peaks cover."""
    size = max(side["chrom"].to_numpy().max(initial=0) for side in (a, b)) + 1
    low, high = np.full(size, np.iinfo(np.int64).max), np.zeros(size, dtype=np.int64)
    counts, bases = [], []
    for side in (a, b):
        chrom, start, end = (side[column].to_numpy(dtype=np.int64) for column in ("chrom", "start", "end"))
        np.minimum.at(low, chrom, start)
        np.maximum.at(high, chrom, end)
        counts.append(np.bincount(chrom, minlength=size))
        bases.append(np.bincount(chrom, end - start, minlength=size))
    return round(float(((counts[0] * bases[1] + counts[1] * bases[0]) / (high - low)).sum()), 2)


class Spread(NamedTuple):
    """Where a list's entries lie along the genome, in order, and how wide they are on average."""

    centres: Ints
    width: float

    @classmethod
    def of(cls, side: pd.DataFrame, window: int | None) -> "Spread":
        """Without a window, the peaks' own widths and midpoints serve."""
        if window:
            return cls(along_genome(side, "centre"), float(window))
        widths = side["given_end"] - side["given_start"]
        return cls(np.sort(along_genome(side, "given_start") + widths.to_numpy(dtype=np.int64) // 2), widths.mean())


def local(a: Spread, b: Spread) -> float:
    """If peaks met as often as they lie a few kb apart. They cluster near genes, so this is the fairer figure."""
    x, y = a.centres, b.centres
    if not len(x) or not len(y):
        return 0.0
    reach = (a.width + b.width) / 2
    near, far = (round(edge * max(reach / _WIDE, 1)) for edge in (_NEAR, _FAR))

    def within(distance: int) -> int:
        return int((np.searchsorted(y, x + distance) - np.searchsorted(y, x - distance, side="right")).sum())

    return round(min(float((within(far) - within(near)) * reach / (far - near)), len(x), len(y)), 2)


def crowding(local_chance: Floats, entries: Sequence[int]) -> Floats:
    """For each list of peaks, the chance that an unrelated locus has one of its entries as a partner."""
    shares = []
    for j in range(len(entries)):
        of_others = [(local_chance[j, k] + 1) / n for k, n in enumerate(entries) if k != j and n]
        shares.append(math.fsum(of_others) / len(of_others) if of_others else _MOST_CROWDED)
    return np.minimum(shares, _MOST_CROWDED)


def among_genes(entries: Sequence[int], measured: int | None, by_direction: bool) -> Floats:
    """Lists × lists: the genes that each two tables would share, if each drew its own at random."""
    genes = max(measured or _USUAL_GENES, *entries)
    expected = np.outer(entries, entries) / (2 * genes if by_direction else genes)
    np.fill_diagonal(expected, 0)
    return expected.round(2)


def crowding_of_genes(entries: Sequence[int], measured: int | None) -> Floats:
    """For each gene table, the chance that it lists an unrelated gene in a given direction."""
    return np.minimum(np.maximum(entries, 1) / (2 * (measured or _USUAL_GENES)), _MOST_CROWDED)
