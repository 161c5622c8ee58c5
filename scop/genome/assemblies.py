"""Telling when files were aligned to different genomes."""

from collections.abc import Iterable
from typing import Any

from scop.errors import InputError
from scop.genome.chromosomes import MITOCHONDRION, identity

_SAME_ASSEMBLY = {"hg19": "grch37", "hg38": "grch38", "mm10": "grcm38", "mm39": "grcm39"}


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
