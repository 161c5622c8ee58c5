"""Records as JSON and back."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import msgspec

from scop.errors import InputError
from scop.io.files import read_json, write_json, write_text
from scop.records.diagnosis import Diagnosis
from scop.records.peaks import PeakCall
from scop.records.reads import SampleReads
from scop.records.summaries.comparison import Summary
from scop.records.summaries.signal import Signal
from scop.results import migrations

SCHEMA_VERSION = 2

type Json = dict[str, Any]

_UPGRADES: dict[type, Callable[[Json], Json]] = {
    SampleReads: migrations.upgrade_sample_reads,
    PeakCall: migrations.upgrade_peak_call,
}


def summary_as_json(summary: Summary) -> Json:
    stored = _without_null(json.loads(msgspec.json.encode(summary)), "study")
    stored["lists"] = [_without_null(entry, "peak_calling") for entry in stored["lists"]]
    return _throughout(stored, _with_warnings)


def summary_from_json(stored: Json) -> Summary:
    return msgspec.convert(_throughout(migrations.upgrade_summary(stored), migrations.with_notices), Summary)


def read_summary_json(folder: Path) -> Json:
    """The summary.json of any kind of result."""
    stored = read_json(folder / "summary.json")
    if stored["schema_version"] > SCHEMA_VERSION:
        raise InputError(f"{folder} was written by a later release of scop-chipseq. Upgrade to open it.")
    return stored


def read_summary(folder: Path) -> Summary:
    return summary_from_json(read_summary_json(folder))


def add_diagnosis(folder: Path, diagnosis: Diagnosis) -> None:
    """Add the diagnosis to a summary that was written before the rest of its group was known."""
    write_json(folder / "summary.json", read_summary_json(folder) | {"diagnosis": msgspec.to_builtins(diagnosis)})


def write_signal(folder: Path, signal: Signal | None) -> None:
    if signal:  # on one line, since it is mostly matrices
        write_text(folder / "signal.json", json.dumps(msgspec.to_builtins(signal), separators=(",", ":")) + "\n")


def read_signal(folder: Path) -> Signal | None:
    path = folder / "signal.json"
    return msgspec.convert(read_json(path), Signal) if path.exists() else None


def write_record(path: Path | str, record: msgspec.Struct) -> None:
    """Write a record that one step of a study hands on to another."""
    write_json(Path(path), msgspec.to_builtins(record))


def read_record[R](path: Path | str, kind: type[R]) -> R:
    try:
        stored = read_json(path)
        if kind in _UPGRADES:
            stored = _UPGRADES[kind](stored)
        return msgspec.convert(migrations.with_notices(stored), kind)
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is damaged ({error}). Delete it and run again.") from None


def _without_null(stored: Json, key: str) -> Json:
    """Leave out a key that only a study fills. Programs may ask whether it is there, as it never was outside one."""
    return {name: value for name, value in stored.items() if name != key or value is not None}


def _throughout(summary: Json, change: Callable[[Json], Json]) -> Json:
    """Change the summary, and each peak call within it."""
    lists = [
        entry | {"peak_calling": change(entry["peak_calling"])} if entry.get("peak_calling") else entry
        for entry in summary["lists"]
    ]
    return change(summary | {"lists": lists})


def _with_warnings(stored: Json) -> Json:
    """Programs that were written for the first release read these bare texts."""
    return stored | {"warnings": [notice["text"] for notice in stored["notices"]]}
