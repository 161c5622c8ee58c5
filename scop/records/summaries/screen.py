"""A screen of many lists. docs/screen.md describes each field."""

from typing import Literal

from msgspec import Struct

from scop.records.lists import Reading
from scop.records.notices import Notice
from scop.records.summaries.comparison import SettingsUsed


class ScreenedList(Reading, kw_only=True):
    name: str
    query: bool
    notices: list[Notice]
    factor: str | None = None  # for one of a catalogue's lists, what the file's name column calls it


class Skipped(Struct):
    name: str
    source: str | None
    code: str  # unreadable, too_short or other_assembly
    text: str


class ScreenSummary(Struct):
    lists: list[ScreenedList]
    skipped: list[Skipped]
    settings: SettingsUsed
    versions: dict[str, str]
    schema_version: int
    kind: Literal["screen"] = "screen"


class ScreenedPair(Struct):
    """Each tuple has a value for either list. The estimates are NaN where the model could not be fitted."""

    names: tuple[str, str]
    entries: tuple[int, int]
    shared: int
    chance: float
    cop: tuple[float, float]
    top_cop: tuple[float, float]
    score: float
    crowded: float
    notices: list[Notice]
    curves: tuple[list[float], list[float]]  # COP at even steps down each list
