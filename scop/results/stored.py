"""Records as JSON and back. What earlier releases stored is brought up to date here, and nowhere else."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import msgspec

from scop.errors import InputError
from scop.io.files import read_json, write_json, write_text
from scop.records.peaks import PeakCall
from scop.records.reads import SampleReads
from scop.records.summaries.comparison import Summary
from scop.records.summaries.joint import JointSummary
from scop.records.summaries.signal import Signal
from scop.results import findings, joint_findings

SCHEMA_VERSION = 1

type Json = dict[str, Any]


def summary_as_json(summary: Summary | JointSummary) -> Json:
    """The record, and what follows from it."""
    finding = findings.verdict(summary) if isinstance(summary, Summary) else joint_findings.verdict(summary)
    stored = {"schema_version": SCHEMA_VERSION, "finding": msgspec.to_builtins(finding), **msgspec.to_builtins(summary)}
    return _throughout(stored, _with_warnings)


def summary_from_json(stored: Json) -> Summary:
    return msgspec.convert(_throughout(_with_later_keys(stored), _with_notices), Summary)


def any_summary_from_json(stored: Json) -> Summary | JointSummary:
    return _joint_summary_from_json(stored) if len(stored["lists"]) > 2 else summary_from_json(stored)


def _joint_summary_from_json(stored: Json) -> JointSummary:
    return msgspec.convert(_throughout(stored, _with_notices), JointSummary)


def read_summary_json(folder: Path) -> Json:
    stored = read_json(folder / "summary.json")
    if stored["schema_version"] > SCHEMA_VERSION:
        raise InputError(f"{folder} was written by a later release of scop-chipseq. Upgrade to open it.")
    return stored


def read_summary(folder: Path) -> Summary:
    return summary_from_json(read_summary_json(folder))


def read_joint_summary(folder: Path) -> JointSummary:
    return _joint_summary_from_json(read_summary_json(folder))


def write_signal(folder: Path, signal: Signal | None) -> None:
    if signal:  # on one line, since it is mostly matrices
        write_text(folder / "signal.json", json.dumps(msgspec.to_builtins(signal), separators=(",", ":")) + "\n")


def read_signal(folder: Path) -> Signal | None:
    path = folder / "signal.json"
    return msgspec.convert(read_json(path), Signal) if path.exists() else None


def write_record(path: Path | str, record: msgspec.Struct) -> None:
    """For the records that the steps of a study hand on."""
    write_json(Path(path), msgspec.to_builtins(record))


def read_record[R](path: Path | str, kind: type[R]) -> R:
    try:
        stored = read_json(path)
        if kind is SampleReads and "notes" in stored:  # as the first release wrote it
            stored |= {"warnings": stored["notes"], "sources": list(map(_with_notices, stored["sources"]))}
        if kind is PeakCall:
            stored = _with_later_filters(stored)
        return msgspec.convert(_with_notices(stored) if "warnings" in stored else stored, kind)
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is damaged ({error}). Delete it and run again.") from None


def _throughout(summary: Json, change: Callable[[Json], Json]) -> Json:
    """Change the summary, and each peak call within it."""
    return change(summary | {"lists": _in_peak_calls(summary, change)})


def _in_peak_calls(summary: Json, change: Callable[[Json], Json]) -> list[Json]:
    return [
        entry | {"peak_calling": change(entry["peak_calling"])} if entry.get("peak_calling") else entry
        for entry in summary["lists"]
    ]


def _with_warnings(stored: Json) -> Json:
    """Programs that were written for the first release read these bare texts."""
    return stored | {"warnings": [notice["text"] for notice in stored["notices"]]}


def _with_later_keys(stored: Json) -> Json:
    """Those that the first release lacked, with the values that describe what it did."""
    return stored | {
        "counts": {"shared_by_local_chance": None} | stored["counts"],
        "settings": {"pairing": "auto"} | stored["settings"],
        "lists": _in_peak_calls(stored, _with_later_filters),
    }


def _with_later_filters(call: Json) -> Json:
    """The first release kept pairs of any length, so a methods paragraph must name no limit."""
    return call | {"filters": {"max_fragment": 0} | call["filters"]}


def _with_notices(stored: Json) -> Json:
    """The first release gave its warnings no codes. Only one of them bore on the verdict."""
    codes = {notice["text"]: notice["code"] for notice in stored.get("notices", ())}
    notices = [
        {"code": codes.get(text, "opposite_orders" if "do not trust" in text else "other"), "text": text}
        for text in stored["warnings"]
    ]
    return stored | {"notices": notices}
