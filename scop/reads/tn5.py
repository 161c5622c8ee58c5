"""ATAC-seq reads as the places where Tn5 cut."""

from dataclasses import replace

import numpy as np

from scop.reads.library import REVERSE, Library, Reads, ends, lengths, pack, starts

_PLUS, _MINUS = 4, 5  # Tn5 cuts the two strands 9 bp apart; these move both to the middle


def shifted(library: Library) -> Library:
    """Plus-strand starts move +4 and minus-strand ends −5. A read keeps at least one base."""

    def shift(reads: Reads) -> Reads:
        start, end, reverse = starts(reads), ends(reads), reads & REVERSE
        start = np.where(library.paired | (reverse == 0), np.minimum(start + _PLUS, end - 1), start)
        end = np.where(library.paired | (reverse > 0), np.maximum(end - _MINUS, start + 1), end)
        return np.sort(pack(start, end - start, reverse))

    return replace(library, reads={name: shift(reads) for name, reads in library.reads.items()})


def cut_sites(library: Library) -> Library:
    """Each mate as a read of its own, since both ends of a fragment are cuts."""
    if not library.paired:
        return library

    def mates(fragments: Reads) -> Reads:
        start, length = starts(fragments), np.minimum(lengths(fragments), library.read_length)
        return np.sort(np.append(pack(start, length, 0), pack(ends(fragments) - length, length, REVERSE)))

    return replace(library, reads={name: mates(reads) for name, reads in library.reads.items()}, paired=False)
