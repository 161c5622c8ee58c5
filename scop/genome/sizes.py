"""A file of chromosome sizes: UCSC's chrom.sizes, or a FASTA index."""

import re
from pathlib import Path

from scop.errors import InputError
from scop.io.text import read_document

_LONGEST = 2**31 - 1


def read_sizes(path: Path) -> dict[str, int]:
    sizes: dict[str, int] = {}
    cure = "Give a name and a length on each line, as in UCSC's chrom.sizes or a .fai file."
    for number, line in enumerate(read_document(path).lines(), 1):
        fields = [field.strip('"') for field in re.split(r"[,;]\s*" if len(line.split()) < 2 else r"\s+", line.strip())]
        if not any(fields) or fields[0].startswith("#"):
            continue
        length = fields[1] if len(fields) > 1 else ""
        if not sizes and length.lower() in ("size", "length"):
            continue
        if not re.fullmatch("[0-9]{1,10}", length) or not 0 < int(length) < _LONGEST:
            raise InputError(f"{path}, line {number}: column 2 is not a chromosome's length. {cure}")
        if sizes.setdefault(fields[0], int(length)) != int(length):
            raise InputError(f"{path}, line {number}: {fields[0]} has a second length. {cure}")
    if not sizes:
        raise InputError(f"{path} lists no chromosome. {cure}")
    return sizes
