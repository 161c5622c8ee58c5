"""A file of chromosome sizes: UCSC's chrom.sizes, or a FASTA index."""

import re
from pathlib import Path

from scop.errors import InputError
from scop.genome.chromosomes import shared_names
from scop.io.text import read_document

_LONGEST = 2**31 - 1
_NUMBER = re.compile(r"[0-9]+(\.0)?|[0-9](\.[0-9]+)?[eE]\+?[0-9]+")  # R writes 100000 as 1e+05


def read_sizes(path: Path) -> dict[str, int]:
    sizes: dict[str, int] = {}
    cure = "Give a name and a length on each line, as in UCSC's chrom.sizes or a .fai file."
    for number, line in enumerate(read_document(path).lines(), 1):
        separator = next((mark for mark in "\t;," if mark in line.strip()), None)
        fields = [field.strip(' "') for field in line.strip().split(separator)] or [""]
        if not any(fields) or fields[0].startswith("#"):
            continue
        length = fields[1] if len(fields) > 1 else ""
        if not sizes and length.lower() in ("size", "length"):
            continue
        size = float(length) if _NUMBER.fullmatch(length) else 0.0
        if not (0 < size < _LONGEST and size.is_integer()):
            raise InputError(f"{path}, line {number}: column 2 is not a chromosome's length. {cure}")
        if sizes.setdefault(fields[0], int(size)) != size:
            raise InputError(f"{path}, line {number}: {fields[0]} has a second length. {cure}")
    if not sizes:
        raise InputError(f"{path} lists no chromosome. {cure}")
    return sizes


def listed_sizes(path: Path, last_starts: dict[str, int], known: dict[str, int]) -> dict[str, int]:
    """The `known` sizes, and the file's for the other chromosomes that have reads, which must lie inside them."""
    listed = read_sizes(path)
    spelling = shared_names([last_starts, listed])
    listed = {spelling[name]: size for name, size in listed.items()}
    found = {name: listed[spelling[name]] for name in last_starts if spelling[name] in listed}
    cure = "Set chrom_sizes to the sizes of the assembly that the reads were aligned to."
    if not found:
        raise InputError(f"{path} lists none of the reads' chromosomes, such as {min(last_starts)}. {cure}")
    for name, size in found.items():
        if name not in known and last_starts[name] >= size:
            raise InputError(f"{path} gives {name} {size:,} bp, but a read starts at {last_starts[name]:,}. {cure}")
    return found | known
