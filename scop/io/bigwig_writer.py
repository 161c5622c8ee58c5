"""Laying out a bigWig file with NumPy, after Kent and others (2010), Bioinformatics 26:2204, supplement.

pybigtools takes the runs one at a time, which would cost a quarter of a whole study's time.
"""

import struct
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import BinaryIO, NamedTuple

import numpy as np
from isal import isal_zlib

MAGIC = 0x888FFC26
_CHROMOSOME_TREE, _INDEX = 0x78CA8C91, 0x2468ACE0  # the marks that open those parts
_HEADER, _ZOOM_HEADER, _TOTALS = struct.Struct("<IHHQQQHHQQIQ"), struct.Struct("<IIQQ"), struct.Struct("<Qdddd")
_SECTION_HEADER, _NODE_HEADER = struct.Struct("<IIIIIBBH"), struct.Struct("<BBH")
_RUN = np.dtype([("start", "<u4"), ("end", "<u4"), ("value", "<f4")])
_SUMMARY = np.dtype(
    [(name, "<u4") for name in ("chrom", "start", "end", "bases")]
    + [(name, "<f4") for name in ("min", "max", "sum", "squares")]
)
_BOUNDS = [(name, "<u4") for name in ("chrom", "start", "end_chrom", "end")]
_LEAF, _BRANCH = np.dtype([*_BOUNDS, ("offset", "<u8"), ("size", "<u8")]), np.dtype([*_BOUNDS, ("offset", "<u8")])

_IN_BLOCK, _IN_NODE = 1024, 256  # items in a compressed block, and blocks in a node of an index
_FINEST_ZOOM, _ZOOM_STEP, _MOST_ZOOMS = 640, 4, 10
_MOST_SUMMARIES = 2_000_000  # at the finest zoom, which is held in memory

type Block = tuple[int, int, int, bytes]  # its chromosome, start and end, and its content


class Runs(NamedTuple):
    edges: np.ndarray  # one more than the values
    values: np.ndarray


def lay_out(file: BinaryIO, sizes: Mapping[str, int], runs: Iterable[tuple[int, Runs]]) -> None:
    """Write a whole file. `sizes` is sorted by name, and `runs` come in that order, numbered by chromosome."""
    totals_at = _HEADER.size + _MOST_ZOOMS * _ZOOM_HEADER.size
    chromosomes_at = file.write(bytes(totals_at + _TOTALS.size))
    data_at = chromosomes_at + file.write(_chromosome_tree(sizes))
    width = _FINEST_ZOOM
    while sum(sizes.values()) > width * _MOST_SUMMARIES:
        width *= _ZOOM_STEP

    parts, run_count = [np.empty(0, _SUMMARY)], 0

    def sections() -> Iterator[Block]:
        nonlocal run_count
        for chrom, each in runs:
            run_count += len(each.values)
            parts.append(_summarised(chrom, each, width))
            yield from _sections(chrom, each)

    file.write(bytes(8))  # for the number of sections
    section_count, index_at = _write_indexed(file, sections())
    finest = _merged(np.concatenate(parts), width)
    zoom_headers = []
    for level_width, summaries in _zoom_levels(finest, width, run_count):
        level_at = file.tell()
        file.write(struct.pack("<I", len(summaries)))
        _, level_index_at = _write_indexed(file, _zoom_blocks(summaries))
        zoom_headers.append(_ZOOM_HEADER.pack(level_width, 0, level_at, level_index_at))
    file.write(struct.pack("<I", MAGIC))

    places, largest_block = (chromosomes_at, data_at, index_at), _IN_BLOCK * _SUMMARY.itemsize
    header = _HEADER.pack(MAGIC, 4, len(zoom_headers), *places, 0, 0, 0, totals_at, largest_block, 0)
    for at, content in (
        (0, header + b"".join(zoom_headers)),
        (totals_at, _totals(finest)),
        (data_at, struct.pack("<Q", section_count)),
    ):
        file.seek(at)
        file.write(content)


def _chromosome_tree(sizes: Mapping[str, int]) -> bytes:
    """The names, numbers and sizes of the chromosomes, as a tree of one leaf."""
    names = [name.encode() for name in sizes]
    longest = max(map(len, names), default=1)
    header = struct.pack("<IIIIQQ", _CHROMOSOME_TREE, max(len(names), 1), longest, 8, len(names), 0)
    rows = np.array(list(zip(names, range(len(names)), sizes.values(), strict=True)), f"S{longest},<u4,<u4")
    return header + _NODE_HEADER.pack(1, 0, len(names)) + rows.tobytes()


def _sections(chrom: int, runs: Runs) -> Iterator[Block]:
    items = np.empty(len(runs.values), _RUN)
    items["start"], items["end"], items["value"] = runs.edges[:-1], runs.edges[1:], runs.values
    for first in range(0, len(items), _IN_BLOCK):
        block = items[first : first + _IN_BLOCK]
        start, end = int(runs.edges[first]), int(runs.edges[first + len(block)])
        yield chrom, start, end, _SECTION_HEADER.pack(chrom, start, end, 0, 0, 1, 0, len(block)) + block.tobytes()


def _summarised(chrom: int, runs: Runs, width: int) -> np.ndarray:
    """A summary of the runs in each bin of this width. The first and last bins may be only partly covered."""
    edges, values = runs
    bounds = np.concatenate([edges[:1], np.arange((edges[0] // width + 1) * width, edges[-1], width), edges[-1:]])
    first, last = np.searchsorted(edges, bounds[:-1], "right") - 1, np.searchsorted(edges, bounds[1:]) - 1
    summaries = np.empty(len(first), _SUMMARY)
    summaries["chrom"], summaries["start"], summaries["end"] = chrom, bounds[:-1], bounds[1:]
    summaries["bases"] = np.diff(bounds)
    summaries["min"] = np.minimum(np.minimum.reduceat(values, first), values[last])
    summaries["max"] = np.maximum(np.maximum.reduceat(values, first), values[last])
    areas = np.diff(edges) * values.astype(float)
    for name, amounts in (("sum", areas), ("squares", areas * values)):
        summaries[name] = np.diff(np.interp(bounds, edges, np.append(0, np.cumsum(amounts))))
    return summaries


def _merged(summaries: np.ndarray, width: int) -> np.ndarray:
    """One summary for each bin of this width."""
    if not len(summaries):
        return summaries
    bins = summaries["chrom"].astype(np.int64) << 32 | summaries["start"] // width
    first = np.flatnonzero(np.append(True, bins[1:] != bins[:-1]))
    merged = summaries[first]
    for name, combine in (("end", np.maximum), ("min", np.minimum), ("max", np.maximum)):
        merged[name] = combine.reduceat(summaries[name], first)
    for name in ("bases", "sum", "squares"):
        merged[name] = np.add.reduceat(summaries[name].astype(float), first)
    return merged


def _zoom_levels(summaries: np.ndarray, width: int, run_count: int) -> Iterator[tuple[int, np.ndarray]]:
    """Ever wider bins, for a browser that shows a long stretch. A level must at least halve what there is to read."""
    to_read = run_count // 5  # a summary takes about as much disk as five runs
    for _ in range(_MOST_ZOOMS):
        if 0 < 2 * len(summaries) <= to_read:
            yield width, summaries
            to_read = len(summaries)
        width *= _ZOOM_STEP
        if width >= 2**31:
            return
        summaries = _merged(summaries, width)


def _zoom_blocks(summaries: np.ndarray) -> Iterator[Block]:
    chromosome_starts = np.unique(summaries["chrom"], return_index=True)[1]
    firsts = np.union1d(chromosome_starts, np.arange(0, len(summaries), _IN_BLOCK))
    for first, stop in pairwise([*firsts.tolist(), len(summaries)]):
        block = summaries[first:stop]
        yield int(block["chrom"][0]), int(block["start"][0]), int(block["end"][-1]), block.tobytes()


def _totals(summaries: np.ndarray) -> bytes:
    if not len(summaries):
        return _TOTALS.pack(0, 0, 0, 0, 0)
    sums = (summaries[name].sum(dtype=float) for name in ("sum", "squares"))
    return _TOTALS.pack(int(summaries["bases"].sum()), summaries["min"].min(), summaries["max"].max(), *sums)


def _write_indexed(file: BinaryIO, blocks: Iterable[Block]) -> tuple[int, int]:
    """Write the blocks, compressed, and then their index. Return how many there were, and where the index is."""
    leaves, at = [], file.tell()
    for chrom, start, end, content in blocks:
        size = file.write(isal_zlib.compress(content))
        leaves.append((chrom, start, chrom, end, at, size))
        at += size
    file.write(_index(np.array(leaves, _LEAF), at))
    return len(leaves), at


def _index(leaves: np.ndarray, at: int) -> bytes:
    """The tree that finds the blocks of a region, to be written at this offset. Its root comes first."""
    levels = [leaves]
    while len(levels[0]) > _IN_NODE:
        levels.insert(0, _branches(levels[0]))
    bounds = _branches(levels[0])[0].tolist()[:4] if len(leaves) else (0, 0, 0, 0)
    parts = [struct.pack("<IIQIIIIQII", _INDEX, _IN_NODE, len(leaves), *bounds, at, _IN_BLOCK, 0)]
    level_at = at + len(parts[0])
    for level, below in zip(levels, [*levels[1:], None], strict=True):
        firsts = range(0, max(len(level), 1), _IN_NODE)
        level_at += len(firsts) * _NODE_HEADER.size + level.nbytes
        if below is not None:
            level["offset"] = level_at + np.arange(len(level)) * (_NODE_HEADER.size + _IN_NODE * below.itemsize)
        for node in (level[first : first + _IN_NODE] for first in firsts):
            parts.append(_NODE_HEADER.pack(below is None, 0, len(node)) + node.tobytes())
    return b"".join(parts)


def _branches(items: np.ndarray) -> np.ndarray:
    """An item for each node that these items fill, which spans them."""
    first = np.arange(0, len(items), _IN_NODE)
    last = np.minimum(first + _IN_NODE, len(items)) - 1
    branches = np.zeros(len(first), _BRANCH)
    for name, rows in (("chrom", first), ("start", first), ("end_chrom", last), ("end", last)):
        branches[name] = items[name][rows]
    return branches
