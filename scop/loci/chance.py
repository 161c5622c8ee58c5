"""How many loci two placed lists would share if they had nothing to do with each other."""

import numpy as np
import pandas as pd

from scop.loci.placing import along_genome

_NEAR, _FAR = 2_000, 10_000  # the band, in bp between summits, in which a peak's neighbours are counted
_WIDE = 500  # for peaks wider than this, the band moves out in proportion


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


def local(a: pd.DataFrame, b: pd.DataFrame, window: int | None) -> float:
    """If peaks met as often as they lie a few kb apart. They cluster near genes, so this is the fairer figure.

    Without a window, the peaks' own widths and midpoints serve.
    """
    if a.empty or b.empty:
        return 0.0
    if window:
        reach, (x, y) = float(window), (along_genome(side, "centre") for side in (a, b))
    else:
        reach = sum((side["given_end"] - side["given_start"]).mean() for side in (a, b)) / 2
        x, y = (
            along_genome(side, "given_start") + (side["given_end"] - side["given_start"]).to_numpy() // 2
            for side in (a, b)
        )
    near, far = (round(edge * max(reach / _WIDE, 1)) for edge in (_NEAR, _FAR))

    def within(distance: int) -> int:
        return int((np.searchsorted(y, x + distance) - np.searchsorted(y, x - distance, side="right")).sum())

    return round(min(float((within(far) - within(near)) * reach / (far - near)), len(a), len(b)), 2)
