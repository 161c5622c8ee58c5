"""Quick checks on files of reads, which look only at their two ends."""

import os
import re
import zlib
from collections import Counter
from contextlib import suppress
from pathlib import Path

from scop.io.text import GZIP_MAGIC

BAM_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
_CRAM_ENDS = {
    b"CRAM\x03": bytes.fromhex("05bdd94f0001000606010001000100ee63014b"),
    b"CRAM\x02\x01": bytes.fromhex("0001000606010001000100"),
}
_BGZF = re.compile(rb"\x1f\x8b\x08\x04.{8}BC", re.DOTALL)  # gzip in blocks
_SAM_HEADER = re.compile(rb"@(HD|SQ|RG|PG|CO)\t")
_SAM_RECORD = re.compile(rb"[^\t\n]+\t\d+\t[^\t\n]+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t")
_FASTQ = re.compile(rb"@.*\n[A-Za-z.]+\r?\n\+")
_AGAIN = "Copy or download it again"
_HEAD = 1 << 16


def _head(path: Path) -> bytes:
    """The start of the file, unpacked."""
    with path.open("rb") as file:
        head = file.read(_HEAD)
    if not head.startswith(GZIP_MAGIC):
        return head
    unpacked = b""
    with suppress(zlib.error):
        while head and len(unpacked) < _HEAD:  # block by block, since the first may be short or empty
            block = zlib.decompressobj(31)
            unpacked += block.decompress(head, _HEAD - len(unpacked))
            head = block.unused_data
    return unpacked


def alignment_format(path: Path) -> str | None:
    """BAM, CRAM or SAM, by the content."""
    head = _head(path)
    if head.startswith((b"BAM\x01", b"CRAM\x01", b"CRAM\x02", b"CRAM\x03", b"CRAM\x04")):
        return "BAM" if head.startswith(b"BAM") else "CRAM"
    return "SAM" if _SAM_HEADER.match(head) else None


def alignment_fault(path: Path, name: str) -> str | None:
    """What is wrong with a file of reads that goes by `name`, and the cure. MACS3 would use part of a cut one."""
    head = _head(path)
    with path.open("rb") as file:
        start = file.read(len(BAM_END))
        file.seek(max(os.fstat(file.fileno()).st_size - 100, 0))
        tail = file.read()
    if found := alignment_format(path):
        if not tail.endswith(_end_mark(start, found)):
            return f"is truncated: it lacks the end-of-file mark of a {found}. {_AGAIN}"
        if found == "SAM" and not start.startswith(GZIP_MAGIC) and not tail.endswith(b"\n"):
            return f"is truncated: its last line is unfinished. {_AGAIN}"
        return None
    if _SAM_RECORD.match(head):
        return "is SAM without its header. Write it again with samtools view -h"
    if _FASTQ.match(head):
        return "is FASTQ. Align its reads first, and give the BAM"
    if not (promised := re.search(r"\.(bam|cram|sam)$", name, re.IGNORECASE)):
        return None
    if not start:
        return f"is empty or truncated. {_AGAIN}"
    if GZIP_MAGIC.startswith(start[:2]):
        return f"is truncated or damaged. {_AGAIN}"
    return f"is not a {promised[1].upper()} file. {_AGAIN}"


def _end_mark(start: bytes, file_format: str) -> bytes:
    """The bytes that a whole file ends with. A BAM has none if it is uncompressed, or gzipped in one piece."""
    if file_format == "BAM":
        return BAM_END if _BGZF.match(start) else b""
    return next((end for magic, end in _CRAM_ENDS.items() if start.startswith(magic)), b"")


def looks_like_reads(path: Path) -> bool:
    """Whether a BED file holds reads: short, on both strands, and scored by a few values such as MAPQ."""
    rows = [line.split() for line in _head(path).splitlines()[:-1]] if path.is_file() else []
    rows = [row for row in rows if len(row) in (6, 10) and row[1].isdigit() and row[2].isdigit()]
    if len(rows) < 50:
        return False
    if all(len(row) == 10 and row[8] in b"+-." and row[9] in b"+-." for row in rows):
        return any(row[8] != b"." for row in rows)  # BEDPE
    strands, scores = Counter(row[5] for row in rows), Counter(row[4] for row in rows)
    short = sum(int(row[2]) - int(row[1]) <= 310 for row in rows)
    return (
        all(len(row) == 6 for row in rows)
        and min(strands[b"+"], strands[b"-"]) > 0.2 * len(rows)
        and short > 0.9 * len(rows)
        and sum(count for _, count in scores.most_common(5)) > 0.5 * len(rows)
    )
