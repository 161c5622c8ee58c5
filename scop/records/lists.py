"""Where a list came from, and how it was read."""

from scop.records.peaks import PeakCall
from scop.records.sources import Origin


class Reading(Origin, omit_defaults=True, kw_only=True):
    format: str
    rank: str | None  # the ranking column; None for an empty list
    better: str | None
    rows: int
    peak_calling: PeakCall | None = None  # for a list that a study called
