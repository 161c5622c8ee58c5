"""Quick checks on alignment files, which read only their two ends."""

import os
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from scop.chromosomes import MITOCHONDRION, identity
from scop.errors import InputError
from scop.text import GZIP_MAGIC

_BAM_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
_SAME_ASSEMBLY = {"hg19": "grch37", "hg38": "grch38", "mm10": "grcm38", "mm39": "grcm39"}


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


def require_one_assembly(sources: Iterable[dict[str, Any]]) -> None:
    """Judged by ENCODE's metadata and by the chromosome lengths in BAM headers."""
    seen: dict[str | None, tuple[object, str, object]] = {}
    for source in sources:
        facts: dict[str | None, tuple[object, str]] = {
            identity(name): (length, f"{name} of {length:,} bp")
            for name, length in source.get("chromosome_lengths", {}).items()
        }
        facts.pop(MITOCHONDRION, None)  # hg19 and GRCh37 differ only there
        if assembly := source.get("assembly"):
            name = assembly.lower().removesuffix("-minimal")
            facts[None] = _SAME_ASSEMBLY.get(name, name), assembly
        for key, (value, wording) in facts.items():
            first, first_wording, first_source = seen.setdefault(key, (value, wording, source["source"]))
            if first != value:
                raise InputError(
                    f"{first_source} ({first_wording}) and {source['source']} ({wording}) are on different "
                    "genome assemblies, so they can't be compared. Use files aligned to one assembly."
                )
