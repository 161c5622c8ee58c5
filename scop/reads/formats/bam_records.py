"""The records of a decompressed BAM, with no Python loop over them.

Each record begins with its size, so they can only be walked in order. We guess where one begins in each stretch of
the data, and NumPy walks all stretches side by side. A guess stands only if the walk before it lands on it.
"""

from collections.abc import Iterator
from typing import IO, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

RECORD = np.dtype(
    [
        ("size", "<i4"),
        ("chromosome", "<i4"),
        ("start", "<i4"),
        ("name_length", "u1"),
        ("mapq", "u1"),
        ("bin", "<u2"),
        ("cigar_length", "<u2"),
        ("flag", "<u2"),
        ("read_length", "<i4"),
        ("mate_chromosome", "<i4"),
        ("mate_start", "<i4"),
        ("template_length", "<i4"),
    ]
)

_AT_ONCE, _STRETCH, _SEARCHED = 2**24, 2**15, 2**9  # bytes
_LONGEST_RECORD = 2**27
_ON_REFERENCE = np.isin(np.arange(16), [0, 2, 3, 7, 8])  # the CIGAR operations M, D, N, = and X
_SOFT_CLIP = 4


class DamagedError(Exception):
    pass


class Records(NamedTuple):
    fields: np.ndarray  # of type RECORD
    span: np.ndarray  # on the reference
    clipped: np.ndarray  # whether it has soft-clipped bases


def read_records(stream: IO[bytes], chromosomes: int) -> Iterator[Records]:
    """The records in batches, from a stream that stands at the first of them."""
    rest = b""
    while more := stream.read(_AT_ONCE):
        data = np.frombuffer(rest + more, dtype=np.uint8)
        offsets, used = _whole_records(data, chromosomes)
        rest = data[used:].tobytes()
        if len(rest) > _LONGEST_RECORD:
            raise DamagedError
        if len(offsets):
            fields = _gather(data, offsets, RECORD)
            if not _sound(fields, chromosomes).all():
                raise DamagedError
            yield Records(fields, *_from_cigar(data, offsets, fields))
    if rest:
        raise DamagedError


def _gather(data: np.ndarray, offsets: np.ndarray, dtype: np.dtype | str) -> np.ndarray:
    return sliding_window_view(data, np.dtype(dtype).itemsize)[offsets].view(dtype).ravel()


def _sound(fields: np.ndarray, chromosomes: int) -> np.ndarray:
    bases = fields["read_length"].astype(np.int64)
    needed = (3 * bases + 1) // 2 + 4 * fields["cigar_length"].astype(np.int64) + fields["name_length"]
    sound = (bases >= 0) & (fields["name_length"] > 0) & (needed + RECORD.itemsize - 4 <= fields["size"])
    for name in ("chromosome", "mate_chromosome"):
        sound &= (fields[name] + 1).view(np.uint32) <= chromosomes  # from -1, which is none
    return sound


def _whole_records(data: np.ndarray, chromosomes: int) -> tuple[np.ndarray, int]:
    """Where each whole record begins, and where the last one ends."""
    last = len(data) - RECORD.itemsize
    if last < 0:
        return np.zeros(0, dtype=np.intp), 0
    size_at = np.ndarray((last + 1,), "<u4", data, strides=(1,))
    borders = np.arange(_STRETCH, last - _SEARCHED, _STRETCH)
    begins = np.append(0, _guesses(data, size_at, borders, chromosomes))
    while True:
        offsets, landings = _walk(size_at, begins, np.append(borders, last + 1))
        wrong = np.append(False, landings[:-1] != begins[1:])
        if not wrong.any():
            break
        # The walk from a wrong guess lands anywhere, so only the first of each run can be put right.
        mended = np.flatnonzero(wrong[1:] & ~wrong[:-1])
        begins[mended + 1] = landings[mended]
    return (offsets[:-1], int(offsets[-1])) if landings[-1] > len(data) else (offsets, int(landings[-1]))


def _guesses(data: np.ndarray, size_at: np.ndarray, borders: np.ndarray, chromosomes: int) -> np.ndarray:
    """The first place past each border that looks like a record, and leads to another."""
    places = (borders[:, None] + np.arange(_SEARCHED)).ravel()
    places = places[size_at[places] - RECORD.itemsize + 4 < _STRETCH]  # unsigned, so too small a size wraps round
    places = places[_sound(_gather(data, places, RECORD), chromosomes)]
    following = np.minimum(places + 4 + size_at[places], len(size_at) - 1)
    places = np.append(places[_sound(_gather(data, following, RECORD), chromosomes)], len(data))
    return places[np.searchsorted(places, borders)]


def _walk(size_at: np.ndarray, begins: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every place stepped on, in order, and where each walk left its stretch."""
    at, found = begins.copy(), []
    walking = np.flatnonzero(at < ends)
    while len(walking):
        here = at[walking]
        found.append(here)
        at[walking] = there = here + 4 + size_at[here]
        walking = walking[there < ends[walking]]
    return np.sort(np.concatenate(found, dtype=np.int32)).astype(np.intp), at  # narrow numbers sort faster


def _from_cigar(data: np.ndarray, offsets: np.ndarray, fields: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each read's span on the reference, and whether it is soft-clipped."""
    cigar_at, operations = offsets + RECORD.itemsize + fields["name_length"], fields["cigar_length"]
    span, clipped = np.zeros(len(fields), dtype=np.int64), np.zeros(len(fields), dtype=bool)
    rows = np.arange(len(fields))
    for step in range(operations.max(initial=0)):
        rows = rows[operations[rows] > step]
        operation = _gather(data, cigar_at[rows] + 4 * step, "<u4")
        kind = operation & 15
        span[rows] += np.where(_ON_REFERENCE.take(kind), operation >> 4, 0)
        clipped[rows[kind == _SOFT_CLIP]] = True
    return span, clipped
