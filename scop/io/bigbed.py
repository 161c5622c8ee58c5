"""A bigBed file as the lines of the BED file that it was made from.

The layout is that of Kent et al. (2010), "BigWig and BigBed". We walk it ourselves since pybigtools splits a row at
every space and drops empty fields, which shifts the columns after a name such as "peak 1".
"""

import re
import struct
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from scop.errors import InputError
from scop.io.text import MAX_BYTES, MAX_LINES, Document

_HEADER = struct.Struct(
    "<8xQ8xQ4xQ8xI"
)  # where the chromosomes, the index and the fields are; and if blocks are packed
_NODE = struct.Struct("<?xH")  # whether it is a leaf, and how many items it has
_PLACE = struct.Struct("<III")  # a row's chromosome, start and end. Its other fields follow as text
_FIELD = re.compile(r'(\w+)\s*;\s*"[^\n]*')  # in autoSql: uint chromStart; "Start position"
_ENCODE = ["signalvalue", "pvalue", "qvalue"]


class BigBed(NamedTuple):
    lines: list[str]
    chromosome_lengths: dict[str, int]


def read_bigbed(document: Document) -> BigBed:
    """The lines open with the names of the fields, unless there are none or they are narrowPeak's or broadPeak's."""
    content = document.content
    try:
        chromosomes_at, index_at, fields_at, packed = _HEADER.unpack_from(content)
        chromosomes = _chromosomes(content, chromosomes_at)
        rows = bytearray()
        for block in _blocks(content, index_at, bool(packed)):
            for number, start, end, rest in _rows(block):
                rows += b"%b\t%d\t%d\t%b\n" % (chromosomes[number][0], start, end, rest)
            if len(rows) > MAX_BYTES:
                break
        fields = content[fields_at : content.index(b"\0", fields_at)] if fields_at else b""
    except (struct.error, zlib.error, ValueError, KeyError, OverflowError):
        raise InputError(f"{document.name} is a truncated or damaged bigBed file. Copy or download it again.") from None
    if len(rows) > MAX_BYTES or rows.count(b"\n") > MAX_LINES:
        raise InputError(
            f"{document.name} is past the limit of {MAX_LINES:,} rows or 1 GB of text. Keep only its best rows."
        )
    lines = Document(document.name, bytes(rows), document.md5, document.warnings).lines()
    names = _FIELD.findall(fields.decode(errors="replace"))
    if len(names) == lines[0].count("\t") + 1 > 6 and [name.lower() for name in names[6:9]] != _ENCODE:
        lines.insert(0, "\t".join(names))
    return BigBed(lines, {name.decode(errors="replace"): length for name, length in chromosomes.values()})


def _chromosomes(content: bytes, at: int) -> dict[int, tuple[bytes, int]]:
    """Each chromosome's name and length, by its number."""
    (width,) = struct.unpack_from("<8xI", content, at)
    leaves = _leaves(content, at + 32, leaf=f"<{width}sII", branch=f"<{width}xQ")
    return {number: (name.rstrip(b"\0"), length) for name, number, length in leaves}


def _blocks(content: bytes, index_at: int, packed: bool) -> Iterator[bytes]:
    for at, size in _leaves(content, index_at + 48, leaf="<16xQQ", branch="<16xQ"):
        (block,) = struct.unpack_from(f"{size}s", content, at)
        if packed:
            unpacker = zlib.decompressobj()
            block = unpacker.decompress(block, MAX_BYTES)
            if not unpacker.eof:
                raise ValueError("a block is cut short")
        yield block


def _leaves(content: bytes, root: int, leaf: str, branch: str) -> Iterator[tuple[Any, ...]]:
    """The items of one of the file's trees, in order. `leaf` and `branch` are the layouts of its two kinds of item."""
    waiting, seen = [root], set()
    while waiting:
        if (at := waiting.pop()) in seen:
            raise ValueError("a tree loops")
        seen.add(at)
        is_leaf, count = _NODE.unpack_from(content, at)
        item = struct.Struct(leaf if is_leaf else branch)
        items = [item.unpack_from(content, at + _NODE.size + n * item.size) for n in range(count)]
        if is_leaf:
            yield from items
        else:
            waiting += [child for (child,) in reversed(items)]


def _rows(block: bytes) -> Iterator[tuple[int, int, int, bytes]]:
    at = 0
    while at < len(block):
        number, start, end = _PLACE.unpack_from(block, at)
        stop = block.index(b"\0", at + _PLACE.size)
        yield number, start, end, block[at + _PLACE.size : stop]
        at = stop + 1
