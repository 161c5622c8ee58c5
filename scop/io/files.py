"""Writing files so that they appear whole or not at all."""

import hashlib
import json
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from scop.errors import ScopError

PARTIAL = ".scop-partial"


@contextmanager
def staged(path: Path, durable: bool = True) -> Iterator[Path]:
    """A scratch name beside `path`, which becomes `path` if the block ends well."""
    if path.exists() and not path.is_file() and not path.is_dir():
        yield path  # a device or a pipe, such as /dev/stdout, can't be replaced
        return
    partial = path.with_name(f".{uuid.uuid4().hex}{PARTIAL}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield partial
            if durable:  # some file systems report a full disk only here
                with partial.open("rb") as written:
                    os.fsync(written.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from None


def cannot_write(path: Path, error: OSError) -> ScopError:
    return ScopError(f"Can't write {path}: {error.strerror or error}. Free some space or choose another place.")


def write_text(path: Path, text: str) -> None:
    with staged(path) as partial:
        partial.write_text(text, encoding="utf-8", errors="replace")


def write_json(path: Path, content: Any) -> None:
    write_text(path, json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False) + "\n")


def read_json(path: Path | str) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))


def md5_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: hashlib.md5(usedforsecurity=False)).hexdigest()


def shipped(name: str) -> Path:
    """The folder `workflow`, `config` or `docs`: inside an installed package, or beside it in a clone."""
    package = Path(__file__).resolve().parents[1]
    return (package / "_shipped" if (package / "_shipped").is_dir() else package.parent) / name
