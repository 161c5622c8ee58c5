"""A BAM, CRAM or SAM file in one pass, with no Python loop over its records.

samtools decodes and checks the file and streams it out as uncompressed BAM. It starts each output block on a
record, so NumPy can walk a few hundred blocks side by side and gather the fixed fields of every record.
"""

import os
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
from scop.io.alignments import alignment_format
from scop.reads.batch import Batch, Header
from scop.reads.library import MAX_LENGTH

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

_ON_REFERENCE = np.isin(np.arange(16), [0, 2, 3, 7, 8])  # the CIGAR operations M, D, N, = and X
_BLOCKS_AT_ONCE = 400
_VIEW = "import pysam, sys; pysam.view('-u', '--no-PG', '-o', '/dev/stdout', *sys.argv[1:], catch_stdout=False)"
# Only the bases of a CRAM are stored against its reference. Without them, htslib never looks for one.
_WITHOUT_BASES = ["--input-fmt-option", "required_fields=0x1fe"]
_MARKS_DUPLICATES = re.compile(r"mark_?dup|rmdup|dedup|samblaster", re.IGNORECASE)


def read_alignments(path: Path) -> Iterator[Batch]:
    options = _WITHOUT_BASES if alignment_format(path) == "CRAM" else []
    command = [sys.executable, "-c", _VIEW, *options, str(path.absolute())]
    # Were htslib to want a reference all the same, these leave it no server to ask.
    offline = os.environ | {"REF_PATH": os.devnull, "REF_CACHE": os.devnull}
    with tempfile.TemporaryFile() as complaints:
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=complaints, env=offline, pipesize=1 << 20
        ) as samtools:
            assert samtools.stdout
            try:
                yield from _batches(_blocks(samtools.stdout), path)
                whole = True
            except (EOFError, struct.error, zlib.error):
                whole = False
        if not whole or samtools.returncode:
            complaints.seek(0)
            raise InputError(f"{path}{_explain(complaints.read().decode(errors='replace'))}")


def _explain(complaints: str) -> str:
    if "too large for BAM" in complaints:
        return " has positions past 2.1 Gb, which MACS3 can't take. Align to a genome with such chromosomes split."
    cause, line = re.search(r"\[E::\w+\] (.*)", complaints), re.search(r"error at line (\d+)", complaints)
    place, detail = f", line {line[1]}," if line else "", f" ({cause[1]})" if cause else ""
    return f"{place} is truncated or damaged{detail}. Copy or download it again."


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    while head := stream.read(18):
        (size,) = struct.unpack_from("<H", head, 16)
        if block := zlib.decompress(stream.read(size - 17), wbits=-15):
            yield block


def _batches(blocks: Iterator[bytes], path: Path) -> Iterator[Batch]:
    header = _header(blocks)
    names = list(header.chromosome_lengths)
    while some := [block for _, block in zip(range(_BLOCKS_AT_ONCE), blocks, strict=False)]:
        data = np.frombuffer(b"".join([*some, bytes(RECORD.itemsize)]), dtype=np.uint8)
        offsets = _record_offsets(data, np.array(list(map(len, some))), path)
        records = _gather(data, offsets, RECORD)
        fields = {
            name: records[name].copy()  # side by side, for speed
            for name in ("chromosome", "start", "flag", "mapq", "mate_chromosome", "mate_start")
        }
        yield Batch(
            header,
            names,
            span=_reference_span(data, offsets, records),
            fragment_start=np.minimum(fields["start"], fields["mate_start"]),
            fragment_length=np.abs(records["template_length"].astype(np.int64)),
            **fields,
        )


def _header(blocks: Iterator[bytes]) -> Header:
    data, at = bytearray(), 4  # past the magic number

    def take(size: int) -> bytes:
        nonlocal at
        while len(data) < at + size:
            if not (block := next(blocks, None)):
                raise EOFError
            data.extend(block)
        at += size
        return bytes(data[at - size : at])

    def number() -> int:
        return int.from_bytes(take(4), "little")

    programs = re.findall(r"(?m)^@PG\t(.*)", take(number()).decode(errors="replace"))
    lengths = {take(number())[:-1].decode(errors="replace"): number() for _ in range(number())}
    return Header(lengths, any(map(_marks_duplicates, programs)))


def _marks_duplicates(program: str) -> bool:
    """By the name of a @PG line's program or subcommand. Its arguments may name any file."""
    fields = {field[:2]: field[3:] for field in program.split("\t")}
    name = fields.get("PN", fields.get("ID", "")).rpartition("/")[2]
    return bool(_MARKS_DUPLICATES.search(name)) or any(
        map(_MARKS_DUPLICATES.fullmatch, fields.get("CL", "").split()[:2])
    )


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
    return np.sort(np.concatenate(found, dtype=np.int32)).astype(np.intp)  # narrow numbers sort faster


def _reference_span(data: np.ndarray, offsets: np.ndarray, records: np.ndarray) -> np.ndarray:
    cigar_at, span = (offsets + RECORD.itemsize + records["name_length"], np.zeros(len(records), dtype=np.int64))
    rows = np.arange(len(records))
    for step in range(records["cigar_length"].max(initial=0)):
        rows = rows[records["cigar_length"][rows] > step]
        operation = _gather(data, cigar_at[rows] + 4 * step, "<u4")
        span[rows] += (operation >> 4) * _ON_REFERENCE[operation & 15]
    return np.clip(span, 1, MAX_LENGTH)
