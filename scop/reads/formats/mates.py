"""Finding the two lines of each pair in a tagAlign file, which has no flags to say so."""

from itertools import accumulate

import numpy as np
import pandas as pd

_NEAR = 2000
# The costs of pairing two lines that don't fit, of leaving a line alone, and at most of pairing at an odd length.
_MISFIT, _ALONE, _ODD = 1.0, 0.98, 0.05


def could_be_mates(chromosome: np.ndarray, start: np.ndarray, end: np.ndarray, reverse: np.ndarray) -> np.ndarray:
    """For each line and the next, the fragment that they would span, or 0 unless they are near and face each other."""
    span = np.where(reverse[:-1], end[:-1] - start[1:], end[1:] - start[:-1])
    facing = (chromosome[:-1] == chromosome[1:]) & (reverse[:-1] != reverse[1:]) & (span > 0)
    return np.where(facing & (span <= _NEAR), span, 0)


def mostly_mates(spans: np.ndarray) -> bool:
    """Whether neighbouring lines are mates. By chance, up to two thirds of sorted single reads fit a neighbour."""
    edges = np.flatnonzero(np.diff(spans > 0, prepend=False, append=False))
    paired, lines = 2 * ((edges[1::2] - edges[::2] + 1) // 2).sum(), len(spans) + 1
    return lines >= 40 and bool(paired >= 0.8 * lines + np.sqrt(lines))


def by_order(spans: np.ndarray) -> np.ndarray:
    """The first line of each pair, as ENCODE writes them: two lines to a pair, of which some may be lost.

    It is the cheapest way to cut the lines into pairs and lone lines. In a sorted pile strangers fit too, and
    only their lengths tell them from mates.
    """
    lines = len(spans) + 1
    if lines % 2 == 0 and spans[::2].all():
        return np.arange(0, lines, 2)
    off = np.abs(spans - np.median(spans[spans > 0])) if spans.any() else spans
    cost = np.where(spans > 0, _ODD * off / (off + 100), _MISFIT)
    # What each line adds to the least cost of those above it: it pairs with the last of them, or stands alone.
    added = accumulate(cost.tolist(), lambda last, pair: min(pair - last, _ALONE), initial=_ALONE)
    alone, end = np.zeros(lines, dtype=bool), lines
    for line in np.flatnonzero(np.fromiter(added, float, lines) == _ALONE)[::-1].tolist():
        if (end - line) % 2:  # whole pairs lie between it and the next lone line
            alone[line], end = True, line
    return np.flatnonzero(~alone)[::2]


def named_as_mates(names: pd.Series) -> bool:
    """Whether the names end in /1 and /2, as `bedtools bamtobed` writes those of mates."""
    some = names.iloc[:10_000].astype(str)
    numbered = all(some.str.endswith(suffix).mean() > 0.25 for suffix in ("/1", "/2"))
    return numbered and some.nunique() > 0.8 * len(some)


def by_name(names: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """The lines of each pair's first and second read."""
    text = names.astype(str).tolist()
    pair = pd.factorize(np.array([name[:-2] for name in text], dtype=object))[0]
    mate = np.array([name[-2:] for name in text])
    lines = np.full((2, len(text)), -1)
    for found, suffix in zip(lines, ("/1", "/2"), strict=True):
        found[pair[mate == suffix]] = np.flatnonzero(mate == suffix)
    first, second = lines[:, (lines >= 0).all(axis=0)]
    return first, second
