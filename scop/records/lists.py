"""Where a list came from, and how it was read."""

from msgspec import field

from scop.records.notices import Notice
from scop.records.peaks import PeakCall
from scop.records.sources import Origin


class Reading(Origin, omit_defaults=True, kw_only=True):
    format: str
    rank: str | None  # the ranking column; None for an empty list
    better: str | None
    rows: int
    notes: list[Notice] = field(default_factory=list)  # what was chosen on the evidence of the content
    peak_calling: PeakCall | None = None  # for a list that a study called
