"""What earlier releases stored, in today's shape. No stored value changes: keys that they lacked are added.

Version 1 was written by 9bae4bc, which knew only pairs, and by a3b62d5. Its `global_idr` goes by `cop`, which in a
joint fit is the chance of being signal in `at_least` lists. Such a result keeps its version when it is written again.
"""

from typing import Any

type Json = dict[str, Any]


def upgrade_summary(stored: Json) -> Json:
    """A comparison's summary.json."""
    if "kind" in stored:
        return stored
    counts = {"in_all": stored["counts"]["shared"]} | stored["counts"]
    lists = [{"shared": counts["shared"]} | _with_upgraded_call(entry) for entry in stored["lists"]]
    added: Json = {"kind": stored["settings"]["kind"]}
    if len(lists) == 2:
        local_chance = counts.get("shared_by_local_chance")
        chance = counts["shared_by_chance"] if local_chance is None else local_chance
        entries = [entry["entries"] for entry in lists]
        added["agreement"] = [{"lists": [1, 2], "entries": entries, "shared": counts["shared"], "chance": chance}]
    return added | stored | {"counts": counts, "lists": lists, "settings": {"pairing": "auto"} | stored["settings"]}


def _with_upgraded_call(entry: Json) -> Json:
    return entry | {"peak_calling": upgrade_peak_call(entry["peak_calling"])} if entry.get("peak_calling") else entry


def upgrade_peak_call(call: Json) -> Json:
    """The first release kept pairs of any length, so a methods paragraph must name no limit."""
    return call | {"filters": {"max_fragment": 0} | call["filters"]}


def upgrade_sample_reads(reads: Json) -> Json:
    """The first release called a sample's warnings its notes."""
    if "notes" not in reads:
        return reads
    return reads | {"warnings": reads["notes"], "sources": list(map(with_notices, reads["sources"]))}


def with_notices(stored: Json) -> Json:
    """A notice for each of the bare `warnings`. The first release gave them no codes, and one bore on the verdict."""
    if "warnings" not in stored:
        return stored
    codes = {notice["text"]: notice["code"] for notice in stored.get("notices", ())}
    notices = [
        {"code": codes.get(text, "opposite_orders" if "do not trust" in text else "other"), "text": text}
        for text in stored["warnings"]
    ]
    return stored | {"notices": notices}
