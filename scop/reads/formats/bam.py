"""A BAM, CRAM or SAM file in one pass. samtools turns the other two into BAM, which ISA-L unpacks."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from gzip import BadGzipFile
from pathlib import Path
from typing import IO, cast

import numpy as np
from isal import igzip, isal_zlib

from scop.errors import InputError
from scop.io.alignments import alignment_format
from scop.io.text import GZIP_MAGIC
from scop.reads.formats.bam_records import DamagedError, read_records
from scop.reads.formats.batch import Batch, Header
from scop.reads.library import MAX_LENGTH

_DAMAGE = (DamagedError, EOFError, BadGzipFile, cast(type[Exception], isal_zlib.error))
_VIEW = "import pysam, sys; pysam.view('-u', '--no-PG', '-o', '/dev/stdout', *sys.argv[1:], catch_stdout=False)"
# Only the bases of a CRAM are stored against its reference. Without them, htslib never looks for one.
_WITHOUT_BASES = ["--input-fmt-option", "required_fields=0x1fe"]
_MARKS_DUPLICATES = re.compile(r"mark_?dup|rmdup|dedup|samblaster", re.IGNORECASE)


def read_alignments(path: Path) -> Iterator[Batch]:
    if (found := alignment_format(path)) != "BAM":
        yield from _converted(path, _WITHOUT_BASES if found == "CRAM" else [])
        return
    with path.open("rb") as file:
        try:
            yield from _batches(_unpacked(file) if file.peek(2).startswith(GZIP_MAGIC) else file, path)
        except _DAMAGE:
            raise InputError(f"{path}{_explain('')}") from None


def _converted(path: Path, options: list[str]) -> Iterator[Batch]:
    command = [sys.executable, "-c", _VIEW, *options, str(path.absolute())]
    # Were htslib to want a reference all the same, these leave it no server to ask.
    offline = os.environ | {"REF_PATH": os.devnull, "REF_CACHE": os.devnull}
    with tempfile.TemporaryFile() as complaints:
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=complaints, env=offline, pipesize=1 << 20
        ) as samtools:
            assert samtools.stdout
            try:
                yield from _batches(_unpacked(samtools.stdout), path)
                whole = True
            except _DAMAGE:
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


def _unpacked(file: IO[bytes]) -> IO[bytes]:
    return cast(IO[bytes], igzip.IGzipFile(fileobj=file))  # which checks each block's CRC


def _batches(stream: IO[bytes], path: Path) -> Iterator[Batch]:
    header = _header(stream, path)
    names = list(header.chromosome_lengths)
    for records, span, clipped in read_records(stream, len(names)):
        fields = {
            name: records[name].copy()  # side by side, for speed
            for name in ("chromosome", "start", "flag", "mapq", "mate_chromosome", "mate_start")
        }
        yield Batch(
            header,
            names,
            span=np.clip(span, 1, MAX_LENGTH),
            clipped=clipped,
            template_start=np.minimum(fields["start"], fields["mate_start"]),
            template_length=np.abs(records["template_length"].astype(np.int64)),
            **fields,
        )


def _header(stream: IO[bytes], path: Path) -> Header:
    def take(size: int) -> bytes:
        if len(data := stream.read(size)) < size:
            raise EOFError
        return data

    def number() -> int:
        return int.from_bytes(take(4), "little")

    take(4)  # the magic number
    programs = re.findall(r"(?m)^@PG\t(.*)", take(number()).decode(errors="replace"))
    lengths: dict[str, int] = {}
    for _ in range(number()):
        if (name := take(number())[:-1].decode(errors="replace")) in lengths:
            raise InputError(f"{path} names {name} twice in its header. Align to a genome whose names all differ.")
        lengths[name] = number()
    return Header(lengths, any(map(_marks_duplicates, programs)))


def _marks_duplicates(program: str) -> bool:
    """Whether a @PG line's program or subcommand marks duplicates. Its arguments are ignored: they name any file."""
    fields = {field[:2]: field[3:] for field in program.split("\t")}
    name = fields.get("PN", fields.get("ID", "")).rpartition("/")[2]
    return bool(_MARKS_DUPLICATES.search(name)) or any(
        map(_MARKS_DUPLICATES.fullmatch, fields.get("CL", "").split()[:2])
    )
