"""A library's reads, each packed into one integer, so that 20 million fit in 160 MB and sort in a second."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

type Reads = NDArray[np.int64]  # start in the top 32 bits, then 24 of length, then 8 of marks

REVERSE, FLAGGED_DUPLICATE, LOW_MAPQ, MATE_1, MATE_2 = 2, 1, 4, 8, 16
MAX_START, MAX_LENGTH = 2**31 - 1, 2**24 - 1


def pack(start: np.ndarray, length: np.ndarray | int, marks: np.ndarray | int) -> Reads:
    return start.astype(np.int64) << 32 | np.asarray(length, dtype=np.int64) << 8 | marks


def starts(reads: Reads) -> Reads:
    return reads >> 32


def lengths(reads: Reads) -> Reads:
    return reads >> 8 & MAX_LENGTH


def ends(reads: Reads) -> Reads:
    return starts(reads) + lengths(reads)


def first_reads(fragments: Reads, read_length: int) -> Reads:
    """Each pair's first read, as single-end sequencing would have given it."""
    length = np.minimum(lengths(fragments), read_length)
    start = starts(fragments) + np.where(fragments & REVERSE, lengths(fragments) - length, 0)
    return pack(start, length, fragments & (REVERSE | FLAGGED_DUPLICATE))


@dataclass(frozen=True)
class Library:
    """Filtered reads, or for paired-end data fragments, sorted within each chromosome."""

    reads: dict[str, Reads]
    paired: bool
    read_length: int
    sizes: dict[str, int]  # of the chromosomes that have reads; MAX_START where no header gave one

    def __len__(self) -> int:
        return sum(map(len, self.reads.values()))

    @property
    def reads_per_fragment(self) -> int:
        return 2 if self.paired else 1

    def bases(self) -> int:
        """The summed lengths of the reads, or of the fragments if they are paired."""
        return sum(int(lengths(reads).sum()) for reads in self.reads.values())

    def extent(self, chromosome: str) -> int:
        """A chromosome's size by the header, or else the end of its last read."""
        if self.sizes[chromosome] != MAX_START:
            return self.sizes[chromosome]
        return int(ends(self.reads[chromosome]).max())

    def single_ended(self) -> "Library":
        if not self.paired:
            return self
        reads = {name: np.sort(first_reads(part, self.read_length)) for name, part in self.reads.items()}
        return replace(self, reads=reads, paired=False)

    def half(self, which: int, seed: int) -> "Library":
        """Pseudoreplicate 1 or 2: a seeded shuffle, cut in half."""
        chosen = np.zeros(len(self), dtype=bool)
        chosen[: math.ceil(len(self) / 2)] = True
        np.random.default_rng(seed).shuffle(chosen)
        masks = np.split(chosen if which == 1 else ~chosen, np.cumsum([len(part) for part in self.reads.values()]))
        halves = {name: part.compress(mask) for (name, part), mask in zip(self.reads.items(), masks, strict=False)}
        return replace(self, reads=halves)

    def save(self, path: Path) -> None:
        with path.open("wb") as file:
            np.save(file, np.array([self.paired, self.read_length, *self.sizes.values()]))
            np.save(file, np.array(list(self.reads), dtype=str))
            for part in self.reads.values():
                np.save(file, part)

    @classmethod
    def load(cls, path: Path) -> "Library":
        with path.open("rb") as file:
            paired, read_length, *sizes = np.load(file).tolist()
            names = np.load(file).tolist()
            reads = {name: np.load(file) for name in names}
        return cls(reads, bool(paired), read_length, dict(zip(names, sizes, strict=True)))
