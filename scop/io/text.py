"""Users' files as text, however they were compressed or encoded, and within stated limits."""

import codecs
import gzip
import hashlib
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from scop.errors import InputError
from scop.records.notices import Notice

MAX_LINES = 10_000_000
MAX_LINE_BYTES = 1 << 20
MAX_BYTES = 1 << 30
GZIP_MAGIC = b"\x1f\x8b"
BIGBED_MAGIC = b"\xeb\xf2\x89\x87"

_OTHER_FORMATS = {
    b"BAM\x01": "holds alignments (BAM), not a table. To call peaks on reads, use `scop init` and `scop run`",
    b"\xd0\xcf\x11\xe0": "is an old-style or encrypted Excel workbook. Save it as .xlsx or CSV",
    b"\x26\xfc\x8f\x88": "is a bigWig track, not a list. Give the peaks that were called from it",
    b"BZh9": "is compressed with bzip2. Unpack it, or use gzip",
    b"\xfd7zXZ": "is compressed with xz. Unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "is compressed with zstd. Unpack it, or use gzip",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass
class Document:
    name: str
    content: bytes  # unpacked
    md5: str  # of the file as stored
    warnings: list[Notice] = field(default_factory=list)

    @property
    def is_workbook(self) -> bool:
        return self.content.startswith(b"PK\x03\x04")

    @property
    def is_bigbed(self) -> bool:
        return self.content.startswith(BIGBED_MAGIC)

    def lines(self) -> list[str]:
        text = self._decode().replace("\ufeff", "").rstrip("\x1a").replace("\r\r\n", "\n")
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise InputError(f"{self.name}, line {line}: binary data, not text. Give a text table or .xlsx.")
        return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")

    def _decode(self) -> str:
        encoding = encoding_of(self.content[:400])
        try:
            return self.content.decode(encoding)
        except UnicodeDecodeError as error:
            line = self.content.count(b"\n", 0, error.start) + 1
            if encoding != "utf-8-sig":
                raise InputError(
                    f"{self.name}, line {line}: broken {encoding.upper()} text. Save the file again as UTF-8."
                ) from None
        self.warnings.append(
            Notice(
                "encoding",
                f"{self.name}, line {line}: not UTF-8, so read as Windows-1252. "
                "If names look wrong, save the file as UTF-8.",
            )
        )
        return self.content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def encoding_of(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if head.count(0) > len(head) / 3:  # UTF-16 with no mark
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8-sig"


def read_document(path: Path | str) -> Document:
    name = str(path)
    try:
        with _rewindable(Path(path)) as file:
            # Measured before it is held, so that a huge file is refused without filling memory.
            _inspect(_unpacked(file), name)
            content = _unpacked(file).read()
            file.seek(0)
            digest = hashlib.md5(usedforsecurity=False)
            while block := file.read(1 << 20):
                digest.update(block)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{name} is a truncated or damaged gzip file. Copy or download it again.") from None
    except OSError as error:
        raise InputError(f"Can't read {name}: {error.strerror}. Check the path.") from None
    return Document(name, content, digest.hexdigest())


@contextmanager
def _rewindable(path: Path) -> Iterator[IO[bytes]]:
    with path.open("rb") as file:
        if file.seekable():
            yield file
            return
        with tempfile.TemporaryFile() as copy:  # of a pipe, such as the shell's <(…)
            while copy.tell() <= MAX_BYTES and (block := file.read(1 << 20)):
                copy.write(block)
            yield copy


def _unpacked(file: IO[bytes]) -> IO[bytes] | gzip.GzipFile:
    file.seek(0)
    packed = file.read(2) == GZIP_MAGIC
    file.seek(0)
    return gzip.GzipFile(fileobj=file, mode="rb") if packed else file


def _inspect(stream: IO[bytes] | gzip.GzipFile, name: str) -> None:
    size = feeds = returns = open_line = 0
    while block := stream.read(MAX_LINE_BYTES):
        for magic, cure in _OTHER_FORMATS.items():
            if size == 0 and block.startswith(magic):
                raise InputError(f"{name} {cure}.")
        ends = [at for at in (block.find(b"\n"), block.find(b"\r")) if at >= 0]
        if open_line + min(ends, default=len(block)) > MAX_LINE_BYTES:
            raise InputError(
                f"{name}, line {max(feeds, returns) + 1}: longer than the limit of 1 MB. "
                "Check that this is a table with one row on each line."
            )
        last_end = max(block.rfind(b"\n"), block.rfind(b"\r"))
        open_line = len(block) - 1 - last_end if ends else open_line + len(block)
        size, feeds, returns = size + len(block), feeds + block.count(b"\n"), returns + block.count(b"\r")
        if max(feeds, returns) > MAX_LINES or size > MAX_BYTES:
            raise InputError(
                f"{name} is past the limit of {MAX_LINES:,} lines or 1 GB of text. "
                "Check that it holds peaks and not reads, or keep only its best rows."
            )
