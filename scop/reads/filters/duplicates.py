"""Dropping duplicates, and ENCODE's measures of a library's complexity, which count them."""

import numpy as np

from scop.reads.library import FLAGGED_DUPLICATE, REVERSE, Reads, lengths, starts
from scop.records.reads import Complexity


class Locations:
    """One chromosome's sorted reads, grouped by where their molecules lie.

    A single read's location is its 5′ end and strand, which trimming leaves alone. A pair's is its two ends.
    """

    def __init__(self, reads: Reads, paired: bool) -> None:
        self._reads, self._paired = reads, paired
        if paired:
            self._order, self._location = np.arange(len(reads)), reads >> 8
        else:
            strand = reads & REVERSE
            location = (starts(reads) + np.where(strand, lengths(reads), 0)) << 8 | strand
            self._order = np.argsort(location, kind="stable")
            self._location = location[self._order]

    def tally(self) -> list[int]:
        """The reads, the locations, and the locations seen once and twice. ENCODE tells pairs apart by strand too."""
        location = self._reads | FLAGGED_DUPLICATE if self._paired else self._location
        seen = np.diff(np.flatnonzero(np.diff(location, prepend=-1, append=-2)))
        return [len(location), len(seen), int(np.count_nonzero(seen == 1)), int(np.count_nonzero(seen == 2))]

    def one_of_each(self) -> Reads:
        """The first read at each location that is not flagged as a duplicate."""
        usable = (self._reads & FLAGGED_DUPLICATE == 0)[self._order]
        first = np.diff(self._location[usable], prepend=-1) != 0
        kept = np.zeros(len(self._reads), dtype=bool)
        kept[self._order[usable][first]] = True
        return self._reads[kept]


def unflagged(reads: Reads) -> Reads:
    return reads[reads & FLAGGED_DUPLICATE == 0]


def complexity(total: int, distinct: int, once: int, twice: int) -> Complexity:
    return Complexity(nrf=distinct / total, pbc1=once / distinct, pbc2=once / twice if twice else None)
