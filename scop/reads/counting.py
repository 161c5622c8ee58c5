"""Counting a sample's fragments at sites that are chosen after its filtered reads are gone."""

from pathlib import Path
from typing import TYPE_CHECKING

import msgspec
import numpy as np
from isal import isal_zlib

from scop.genome.chromosomes import shared_names
from scop.reads.library import REVERSE, Library, lengths, starts

if TYPE_CHECKING:
    import pandas as pd


class FragmentEnds(msgspec.Struct):
    """The ends that sequencing saw: both ends of a pair, and the 5′ end of a single read.

    That is all that counting needs, and it packs into little over a byte an end.
    """

    paired: bool
    chromosomes: dict[str, tuple[bytes, bytes]]  # the left ends and the right ends, each sorted and packed

    @classmethod
    def of(cls, library: Library) -> "FragmentEnds":
        chromosomes = {}
        for name, reads in library.reads.items():
            left, right = starts(reads), starts(reads) + lengths(reads)
            if not library.paired:
                reverse = (reads & REVERSE) > 0
                left, right = left[~reverse], right[reverse]
            chromosomes[name] = _packed(left), _packed(right)
        return cls(library.paired, chromosomes)

    def save(self, path: Path) -> None:
        path.write_bytes(msgspec.msgpack.encode(self))

    @classmethod
    def load(cls, path: Path) -> "FragmentEnds":
        return msgspec.msgpack.decode(path.read_bytes(), type=cls)

    def count(self, sites: "pd.DataFrame", fragment_length: int) -> np.ndarray:
        """The fragments that have a base in each site. A single read stands for `fragment_length` bp."""
        rows_on = sites.groupby("chrom").indices
        spelling = shared_names([self.chromosomes, rows_on])
        rows_on = {spelling[name]: rows for name, rows in rows_on.items()}
        site_starts, site_ends = sites["start"].to_numpy(), sites["end"].to_numpy()
        counts = np.zeros(len(sites), dtype=np.int64)
        for name, packed in self.chromosomes.items():
            if (rows := rows_on.get(spelling[name])) is None:
                continue
            left, right = map(_unpacked, packed)
            start, end = site_starts[rows], site_ends[rows]
            if self.paired:
                counts[rows] = _overlapping(left, right, start, end)
            else:
                forward = _overlapping(left, left + fragment_length, start, end)
                counts[rows] = forward + _overlapping(right - fragment_length, right, start, end)
        return counts


def _overlapping(left: np.ndarray, right: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The fragments at each site: those that begin before its end, less those that are over by its start."""
    from scop.genome.intervals import overlapped  # with pandas, which keeping the fragments need not wait for

    over, begun = overlapped((start, end), (left, right))
    return begun - over


def _packed(positions: np.ndarray) -> bytes:
    """The gaps between positions are small. With their first bytes together, and so on, most of it is zeros."""
    gaps = np.diff(np.sort(positions), prepend=0).astype("<u4")
    return isal_zlib.compress(gaps.view(np.uint8).reshape(-1, 4).T.tobytes())


def _unpacked(packed: bytes) -> np.ndarray:
    by_byte = np.frombuffer(isal_zlib.decompress(packed), dtype=np.uint8).reshape(4, -1)
    return np.cumsum(np.ascontiguousarray(by_byte.T).view("<u4").ravel(), dtype=np.int64)
