"""Writing BAM records that NumPy has laid out. pysam would take them one at a time."""

import struct
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO

import numpy as np

from scop.io.files import staged

_BLOCK = 0xFF00
_BGZF_HEAD = bytes.fromhex("1f8b08040000000000ff060042430200")


def write_bam(
    path: Path, sizes: Mapping[str, int], records: Iterable[np.ndarray], level: int, header: str = ""
) -> None:
    text = (header + "".join(f"@SQ\tSN:{name}\tLN:{size}\n" for name, size in sizes.items())).encode()
    head = [b"BAM\x01", struct.pack("<i", len(text)), text, struct.pack("<i", len(sizes))]
    for name, size in sizes.items():
        head += [struct.pack("<i", len(name.encode()) + 1), name.encode(), struct.pack("<xi", size)]
    with staged(path, durable=False) as partial, partial.open("wb", buffering=1 << 20) as file:
        _write_blocks(file, memoryview(b"".join(head)), level)
        for chunk in records:
            _write_blocks(file, chunk.view(np.uint8).data, level)
        _write_block(file, memoryview(b""), 1)  # marks the end


def _write_blocks(file: IO[bytes], data: memoryview, level: int) -> None:
    for first in range(0, len(data), _BLOCK):
        _write_block(file, data[first : first + _BLOCK], level)


def _write_block(file: IO[bytes], data: memoryview, level: int) -> None:
    packed = zlib.compress(data, level, wbits=-15)
    file.write(_BGZF_HEAD + struct.pack("<H", len(packed) + 25))
    file.write(packed)
    file.write(struct.pack("<II", zlib.crc32(data), len(data)))
