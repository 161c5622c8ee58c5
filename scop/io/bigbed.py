"""A bigBed file as the lines of the BED file that it was made from."""

import io
import re
from itertools import chain, islice

from scop.errors import InputError
from scop.io.text import MAX_LINES, Document

_FIELD = re.compile(r'(\w+)\s*;\s*"[^\n]*')  # in autoSql: uint chromStart; "Start position"
_ENCODE = ["signalvalue", "pvalue", "qvalue"]


def bigbed_lines(document: Document) -> list[str]:
    """Under the names of its own fields, unless it has none or they are narrowPeak's or broadPeak's."""
    import pybigtools

    damaged = InputError(f"{document.name} is a truncated or damaged bigBed file. Copy or download it again.")
    try:
        with pybigtools.open(io.BytesIO(document.content)) as file:
            names = _FIELD.findall(file.sql() or "")
            records = chain.from_iterable(map((chrom,).__add__, file.records(chrom)) for chrom in file.chroms())
            rows = list(islice(records, MAX_LINES + 1))
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # a panic in the library's Rust is no Exception
        raise damaged from None
    if len(rows) > MAX_LINES:
        raise InputError(f"{document.name} is past the limit of {MAX_LINES:,} rows. Keep only its best rows.")
    data_at = int.from_bytes(document.content[16:24], "little")  # the data open with their number of rows
    if len(rows) < int.from_bytes(document.content[data_at : data_at + 4], "little"):
        raise damaged
    if rows and len(names) == len(rows[0]) > 6 and [name.lower() for name in names[6:9]] != _ENCODE:
        rows.insert(0, tuple(names))
    return ["\t".join(map(str, row)) for row in rows]
