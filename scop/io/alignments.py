"""Quick checks on alignment files, which read only their two ends."""

import os
import zlib
from pathlib import Path

from scop.io.text import GZIP_MAGIC

_BAM_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")


def is_bam(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(1 << 16)
    try:
        return head.startswith(GZIP_MAGIC) and zlib.decompressobj(31).decompress(head, 4) == b"BAM\x01"
    except zlib.error:
        return False


def bam_fault(path: Path, expect_bam: bool = False) -> str | None:
    """What is wrong with a file that is, or should be, a BAM. MACS3 would quietly use part of a cut one."""
    if not is_bam(path):
        with path.open("rb") as file:
            packed = GZIP_MAGIC.startswith(head := file.read(2))
        if not expect_bam:
            return None
        return "is empty or truncated" if not head else "is truncated or damaged" if packed else "is not a BAM file"
    with path.open("rb") as file:
        file.seek(max(os.fstat(file.fileno()).st_size - len(_BAM_END), 0))
        return None if file.read() == _BAM_END else "is truncated: it lacks the end-of-file mark of a BAM"
