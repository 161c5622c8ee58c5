"""Writing BAM records that NumPy has laid out. pysam would take them one at a time."""

import struct
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO

import numpy as np
from isal import isal_zlib  # several times as fast as zlib

from scop.io.alignments import BAM_END
from scop.io.files import staged

_BLOCK = 0xFF00
_BGZF_HEAD = bytes.fromhex("1f8b08040000000000ff060042430200")


def write_bam(path: Path, sizes: Mapping[str, int], records: Iterable[np.ndarray], header: str = "") -> None:
    text = (header + "".join(f"@SQ\tSN:{name}\tLN:{size}\n" for name, size in sizes.items())).encode()
    head = [b"BAM\x01", struct.pack("<i", len(text)), text, struct.pack("<i", len(sizes))]
    for name, size in sizes.items():
        head += [struct.pack("<i", len(name.encode()) + 1), name.encode(), struct.pack("<xi", size)]
    with staged(path, durable=False) as partial, partial.open("wb", buffering=1 << 20) as file:
        _write_blocks(file, memoryview(b"".join(head)))
        for chunk in records:
            _write_blocks(file, chunk.view(np.uint8).data)
        file.write(BAM_END)


def _write_blocks(file: IO[bytes], data: memoryview) -> None:
    for first in range(0, len(data), _BLOCK):
        block = data[first : first + _BLOCK]
        packed = isal_zlib.compress(block, 1, wbits=-15)
        file.write(_BGZF_HEAD + struct.pack("<H", len(packed) + 25))
        file.write(packed)
        file.write(struct.pack("<II", isal_zlib.crc32(block), len(block)))
