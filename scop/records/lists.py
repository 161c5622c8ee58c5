"""Where a list came from, and how it was read."""

from typing import Any

from msgspec import Struct


class Origin(Struct):
    """Both are None for a DataFrame."""

    source: str | None
    md5: str | None


class Reading(Origin, omit_defaults=True, kw_only=True):
    format: str
    rank: str | None  # the ranking column; None for an empty list
    better: str | None
    rows: int
    peak_calling: dict[str, Any] | None = None  # for a list that a study called
