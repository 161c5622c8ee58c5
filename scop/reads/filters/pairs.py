"""Joining the mates on one chromosome into fragments. Mates describe the same template, so no names are needed."""

import numpy as np

from scop.reads.library import FLAGGED_DUPLICATE, LOW_MAPQ, MATE_1, MATE_2, REVERSE, Reads, lengths
from scop.records.reads import Dropped, Filters

type Corrections = np.ndarray  # a row for each pair whose template is wrong: its reverse mate, and its fragment


def usable_fragments(mates: Reads, corrections: Corrections, filters: Filters) -> tuple[Reads, Dropped]:
    """The fragments of a wanted size whose two mates are here and pass on MAPQ, and why the other mates are lost."""
    low = mates & LOW_MAPQ > 0
    every = _corrected(_joined(mates & ~LOW_MAPQ), corrections)
    passing = every
    if low.any():
        passing = _corrected(_joined(mates[~low]), corrections[corrections[:, 0] & LOW_MAPQ == 0])
    long, short = (int(np.count_nonzero(which)) for which in _wrong_size(every, filters))
    if long or short:
        passing = passing[~np.logical_or(*_wrong_size(passing, filters))]
    dropped = Dropped(
        orphan=len(mates) - 2 * len(every),
        long_pair=2 * long,
        short_pair=2 * short,
        low_mapq=2 * (len(every) - long - short - len(passing)),
    )
    return passing, dropped


def _wrong_size(fragments: Reads, filters: Filters) -> tuple[np.ndarray, np.ndarray]:
    length = lengths(fragments)
    long = length > filters.max_fragment
    return long, ~long & (length < filters.min_fragment)


def _joined(mates: Reads) -> Reads:
    """The templates whose two mates are both here, in order."""
    first = np.sort(mates[mates & MATE_1 > 0] & ~MATE_1)
    second = np.sort(mates[mates & MATE_2 > 0] & ~MATE_2 | FLAGGED_DUPLICATE)
    place = first | FLAGGED_DUPLICATE
    if np.array_equal(place, second):
        return first
    return first[_earlier_copies(place) < np.searchsorted(second, place, side="right") - np.searchsorted(second, place)]


def _corrected(templates: Reads, corrections: Corrections) -> Reads:
    """Put each correction's fragment in place of one copy of its template."""
    if not len(corrections):
        return templates
    wrong, fragments = corrections[:, 0] & ~(MATE_1 | MATE_2 | LOW_MAPQ), corrections[:, 1]
    order = np.lexsort((fragments, wrong))
    wrong, fragments, places = wrong[order] | FLAGGED_DUPLICATE, fragments[order], templates | FLAGGED_DUPLICATE
    rows = np.searchsorted(places, wrong) + _earlier_copies(wrong)
    joined = rows < np.searchsorted(places, wrong, side="right")
    rows = rows[joined]
    templates[rows] = fragments[joined] | templates[rows] & (REVERSE | FLAGGED_DUPLICATE)
    return templates


def _earlier_copies(ordered: Reads) -> np.ndarray:
    return np.arange(len(ordered)) - np.searchsorted(ordered, ordered)
