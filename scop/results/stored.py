"""Records as JSON and back. What earlier releases stored is brought up to date here, and nowhere else."""

from pathlib import Path
from typing import Any

import msgspec

from scop.errors import InputError
from scop.io.files import read_json
from scop.records.summary import Summary
from scop.results import findings

SCHEMA_VERSION = 1

type Json = dict[str, Any]


def summary_as_json(summary: Summary) -> Json:
    """The record, and what follows from it."""
    return {
        "schema_version": SCHEMA_VERSION,
        "finding": msgspec.to_builtins(findings.verdict(summary)),
        **msgspec.to_builtins(summary),
        "warnings": [notice.text for notice in summary.notices],
    }


def summary_from_json(stored: Json) -> Summary:
    return msgspec.convert(_with_notices(_with_later_keys(stored)), Summary)


def read_summary_json(folder: Path) -> Json:
    stored = read_json(folder / "summary.json")
    if stored["schema_version"] > SCHEMA_VERSION:
        raise InputError(f"{folder} was written by a later release of scop-chipseq. Upgrade to open it.")
    return stored


def read_summary(folder: Path) -> Summary:
    return summary_from_json(read_summary_json(folder))


def _with_later_keys(stored: Json) -> Json:
    """Those that the first release lacked, with the values that describe what it did."""
    return stored | {
        "counts": {"shared_by_local_chance": None} | stored["counts"],
        "settings": {"pairing": "auto"} | stored["settings"],
    }


def _with_notices(stored: Json) -> Json:
    """The first release gave its warnings no codes. Only one of them bore on the verdict."""
    codes = {notice["text"]: notice["code"] for notice in stored.get("notices", ())}
    notices = [
        {"code": codes.get(text, "opposite_orders" if "do not trust" in text else "other"), "text": text}
        for text in stored["warnings"]
    ]
    return stored | {"notices": notices}
