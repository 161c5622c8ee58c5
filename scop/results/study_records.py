"""A study's records as JSON and back, with the migrations of those that the first release stored."""

from pathlib import Path
from typing import Any

import msgspec

from scop.errors import InputError
from scop.io.files import read_json, write_json


def write_record(path: Path | str, record: msgspec.Struct) -> None:
    write_json(Path(path), as_json(record))


def read_record[R](path: Path | str, kind: type[R]) -> R:
    try:
        return from_json(read_json(path), kind)
    except ValueError as error:
        raise InputError(f"{path} is damaged ({error}). Delete it and run again.") from None


def as_json(record: msgspec.Struct) -> dict[str, Any]:
    return msgspec.to_builtins(record)


def from_json[R](stored: dict[str, Any], kind: type[R]) -> R:
    return msgspec.convert(_with_notices(stored), kind)


def _with_notices(stored: Any) -> Any:
    """The first release kept bare sentences, under `warnings` or `notes`."""
    if isinstance(stored, list):
        return list(map(_with_notices, stored))
    if not isinstance(stored, dict):
        return stored
    stored = {key: _with_notices(value) for key, value in stored.items()}
    texts = stored.get("warnings", stored.get("notes"))
    if "notices" not in stored and isinstance(texts, list):
        stored["notices"] = [{"code": "other", "text": text} for text in texts]
    return stored
