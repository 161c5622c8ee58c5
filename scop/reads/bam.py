"""A BAM file in one pass, with no Python loop over its records.

samtools decodes and checks the file and streams it out uncompressed. It starts each output block on a
record, so NumPy can walk a few hundred blocks side by side and gather the fixed fields of every record.
"""

import re
import struct
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scop.errors import InputError
from scop.reads.library import FLAGGED_DUPLICATE, LOW_MAPQ, MATE_1, MATE_2, MAX_LENGTH, REVERSE, Run, pack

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
PAIRED, PROPER, ON_REVERSE, MATE_ON_REVERSE, FIRST, SECOND, DUPLICATE = 1, 2, 16, 32, 64, 128, 1024

_UNUSABLE = 4 | 8 | 256 | 512 | 2048  # unmapped, mate unmapped, secondary, failed QC, supplementary
_ON_REFERENCE = np.isin(np.arange(16), [0, 2, 3, 7, 8])  # the CIGAR operations M, D, N, = and X
_BLOCKS_AT_ONCE = 400
_VIEW = "import pysam, sys; pysam.view('-u', '--no-PG', '-o', '/dev/stdout', sys.argv[1], catch_stdout=False)"


def read_bam(path: Path, min_mapq: int) -> Run:
    with tempfile.TemporaryFile() as complaints:
        command = [sys.executable, "-c", _VIEW, str(path.absolute())]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=complaints, pipesize=1 << 20) as samtools:
            assert samtools.stdout
            try:
                run = _read_stream(_blocks(samtools.stdout), min_mapq, path)
            except (StopIteration, struct.error, zlib.error):
                run = None
        if run is None or samtools.returncode:
            complaints.seek(0)
            cause = re.search(r"\[E::\w+\] (.*)", complaints.read().decode(errors="replace"))
            raise InputError(
                f"{path} is truncated or damaged{f' ({cause[1]})' if cause else ''}. Copy or download it again."
            )
    return run


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    while head := stream.read(18):
        (size,) = struct.unpack_from("<H", head, 16)
        if block := zlib.decompress(stream.read(size - 17), wbits=-15):
            yield block


def _read_stream(blocks: Iterator[bytes], min_mapq: int, path: Path) -> Run:
    text, sizes = _header(blocks)
    run = Run(chromosome_lengths=sizes)
    run.marked_for_duplicates = bool(re.search(rb"(?im)^@PG.*(MarkDuplicates|markdup|rmdup|dedup)", text))
    read_lengths = np.zeros(1000, dtype=int)
    while batch := [block for _, block in zip(range(_BLOCKS_AT_ONCE), blocks, strict=False)]:
        data = np.frombuffer(b"".join([*batch, bytes(RECORD.itemsize)]), dtype=np.uint8)
        offsets = _record_offsets(data, np.array(list(map(len, batch))), path)
        records = _gather(data, offsets, RECORD)
        run.total += len(records)

        flag = records["flag"]
        paired = flag & PAIRED > 0
        joined = (flag & PROPER > 0) & (records["mate_chromosome"] == records["chromosome"])
        joined &= (records["template_length"] != 0) & (np.abs(records["template_length"]) <= MAX_LENGTH)
        unusable = flag & np.where(paired, _UNUSABLE, _UNUSABLE & ~8)
        usable = (unusable == 0) & (records["chromosome"] >= 0) & (records["start"] >= 0) & (joined | ~paired)
        records, offsets = records[usable], offsets[usable]

        span = _reference_span(data, offsets, records)
        read_lengths += np.bincount(np.minimum(span, 999), minlength=1000)
        run.has_mapq |= bool(((records["mapq"] > 0) & (records["mapq"] < 255)).any())
        run.add(list(sizes), records["chromosome"], _packed(records, span, min_mapq))
    run.read_length = int(read_lengths.argmax())
    return run


def _header(blocks: Iterator[bytes]) -> tuple[bytes, dict[str, int]]:
    data, at = bytearray(), 4  # past the magic number

    def take(size: int) -> bytes:
        nonlocal at
        while len(data) < at + size:
            data.extend(next(blocks))
        at += size
        return bytes(data[at - size : at])

    def number() -> int:
        return int.from_bytes(take(4), "little")

    text = take(number())
    return text, {take(number())[:-1].decode(errors="replace"): number() for _ in range(number())}


def _gather(data: np.ndarray, offsets: np.ndarray, dtype: np.dtype | str) -> np.ndarray:
    return sliding_window_view(data, np.dtype(dtype).itemsize)[offsets].view(dtype).ravel()


def _record_offsets(data: np.ndarray, block_sizes: np.ndarray, path: Path) -> np.ndarray:
    size_at = np.ndarray((len(data) - 3,), "<u4", data, strides=(1,))
    ends = np.cumsum(block_sizes)
    at, found = ends - block_sizes, []
    while len(at):
        found.append(at)
        at = at + 4 + size_at[at]
        if (at > ends).any():
            raise InputError(f"{path} holds a record of over 64 kB. Give short-read ChIP-seq alignments.")
        at, ends = at[at < ends], ends[at < ends]
    return np.sort(np.concatenate(found))


def _reference_span(data: np.ndarray, offsets: np.ndarray, records: np.ndarray) -> np.ndarray:
    cigar_at, span = (offsets + RECORD.itemsize + records["name_length"], np.zeros(len(records), dtype=np.int64))
    rows = np.arange(len(records))
    for step in range(records["cigar_length"].max(initial=0)):
        rows = rows[records["cigar_length"][rows] > step]
        operation = _gather(data, cigar_at[rows] + 4 * step, "<u4")
        span[rows] += (operation >> 4) * _ON_REFERENCE[operation & 15]
    return np.clip(span, 1, MAX_LENGTH)


def _packed(records: np.ndarray, span: np.ndarray, min_mapq: int) -> np.ndarray:
    flag, start = records["flag"], records["start"]
    paired = flag & PAIRED > 0
    second = paired & (flag & SECOND > 0)
    marks = (flag & np.where(second, MATE_ON_REVERSE, ON_REVERSE) > 0) * REVERSE
    marks |= (flag & DUPLICATE > 0) * FLAGGED_DUPLICATE | (records["mapq"] < min_mapq) * LOW_MAPQ
    marks |= (paired & ~second) * MATE_1 | second * MATE_2
    start = np.where(paired, np.clip(records["mate_start"], 0, start), start)
    return pack(start, np.where(paired, np.abs(records["template_length"]), span), marks)
