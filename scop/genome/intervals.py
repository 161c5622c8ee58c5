"""Overlaps between tables of intervals. Touching is not overlapping, and strand is ignored.

`overlaps` takes any two tables, and uses pyranges. The other functions take tables whose `chrom` is a number, and
search sorted arrays. Every comparison needs those, a screen thousands of times, and they take a fraction of the time
that pyranges needs to load, let alone to join.
"""

import logging
from collections.abc import Sequence
from types import ModuleType

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scop.genome.chromosomes import shared_names

type Ints = NDArray[np.int64]
type Flags = NDArray[np.bool_]
type Spans = tuple[Ints, Ints]  # starts and ends, along the genome

CHROMOSOME_SPACING = 2**41  # longer than any chromosome


def overlaps(a: pd.DataFrame, b: pd.DataFrame) -> tuple[Ints, Ints]:
    """The row numbers of every overlapping pair, however each table spells its chromosomes."""
    if a.empty or b.empty:
        return np.empty(0, dtype=int), np.empty(0, dtype=int)
    (codes_a, names_a), (codes_b, names_b) = pd.factorize(a["chrom"]), pd.factorize(b["chrom"])
    spelling = shared_names([map(str, names_a), map(str, names_b)])
    common = pd.factorize(np.array([spelling[str(name)] for name in (*names_a, *names_b)]))[0]
    left, right = (
        _pyranges().PyRanges(
            {
                "Chromosome": chrom,
                "Start": table["start"].to_numpy(),
                "End": table["end"].to_numpy(),
                "row": np.arange(len(table)),
            }
        )
        for table, chrom in ((a, common[codes_a]), (b, common[len(names_a) + codes_b]))
    )
    joined = left.join_overlaps(right, strand_behavior="ignore")
    return joined["row"].to_numpy(dtype=int), joined["row_b"].to_numpy(dtype=int)


def _pyranges() -> ModuleType:
    """Importing pyranges1 switches on INFO logging for the caller's whole program, unless a handler is in place."""
    placeholder = logging.NullHandler()
    logging.root.addHandler(placeholder)
    try:
        import pyranges1
    finally:
        logging.root.removeHandler(placeholder)
    return pyranges1


def share_a_chromosome(a: pd.DataFrame, b: pd.DataFrame) -> bool:
    names_a, names_b = pd.unique(a["chrom"]), pd.unique(b["chrom"])
    spelling = shared_names([names_a, names_b])
    return not {spelling[name] for name in names_a}.isdisjoint(spelling[name] for name in names_b)


def along_genome(rows: pd.DataFrame, column: str) -> Ints:
    """A position as one number, with the chromosomes far apart on one line."""
    return rows["chrom"].to_numpy(dtype=np.int64) * CHROMOSOME_SPACING + rows[column].to_numpy(dtype=np.int64)


def overlaps_with_disjoint(a: pd.DataFrame, b: pd.DataFrame) -> tuple[Ints, Ints]:
    """The row numbers of every overlapping pair, where the rows of `b` are in order and do not overlap each other."""
    return index_ranges(*overlapped(edges(a), edges(b)))


def edges(rows: pd.DataFrame) -> Spans:
    return along_genome(rows, "start"), along_genome(rows, "end")


def overlapped(spans: Spans, disjoint: Spans) -> tuple[Ints, Ints]:
    """For each span, the first of the ordered `disjoint` ones that it overlaps, and the one after the last."""
    return np.searchsorted(disjoint[1], spans[0], side="right"), np.searchsorted(disjoint[0], spans[1])


def overlaps_any(spans: Spans, disjoint: Spans) -> Flags:
    first, stop = overlapped(spans, disjoint)
    return first < stop


def index_ranges(first: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Every pair (i, k) for which first[i] ≤ k < stop[i]."""
    counts = stop - first
    i = np.repeat(np.arange(len(first)), counts)
    return i, np.arange(len(i)) + (first - np.cumsum(counts) + counts)[i]


def chains(lists: Sequence[pd.DataFrame]) -> Spans:
    """The chains of overlapping intervals."""
    start, end = (np.concatenate([along_genome(rows, edge) for rows in lists]) for edge in ("start", "end"))
    order = np.argsort(start)
    start, reach = start[order], np.maximum.accumulate(end[order])
    opens = start >= np.append(-1, reach)[:-1]
    return start[opens], reach[np.roll(opens, -1)]


def covered_twice(lists: Sequence[pd.DataFrame]) -> Spans:
    """The stretches that two lists or more cover."""
    starts, ends = (np.concatenate(each) for each in zip(*(chains([rows]) for rows in lists), strict=True))
    places, steps = np.append(ends, starts), np.repeat([-1, 1], len(starts))
    order = np.argsort(places, kind="stable")  # ends before starts, since touching is not overlapping
    places, steps = places[order], steps[order]
    covering = np.cumsum(steps)
    return places[(steps == 1) & (covering == 2)], places[(steps == -1) & (covering == 1)]
