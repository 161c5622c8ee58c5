"""Where a list came from, how it was read, and how it was matched with others."""

from enum import StrEnum

from msgspec import field

from scop.records.notices import Notice
from scop.records.peaks import PeakCall
from scop.records.sources import Origin


class PairedOn(StrEnum):
    """The rule by which the entries of several lists became loci. The values are those of summary.json."""

    SUMMITS = "summit windows"
    SUMMITS_FIRST = "summits first"
    INTERVALS = "whole intervals"
    DOMAINS = "domains"
    ID = "id"
    ID_AND_DIRECTION = "id and direction"

    @property
    def of_genes(self) -> bool:
        return self in (PairedOn.ID, PairedOn.ID_AND_DIRECTION)

    @property
    def has_windows(self) -> bool:
        """Whether a locus is a window around a summit, and not the span of its peaks."""
        return self in (PairedOn.SUMMITS, PairedOn.SUMMITS_FIRST)


class Reading(Origin, omit_defaults=True, kw_only=True):
    format: str
    rank: str | None  # the ranking column; None for an empty list
    better: str | None
    rows: int
    notes: list[Notice] = field(default_factory=list)  # what was chosen on the evidence of the content
    peak_calling: PeakCall | None = None  # for a list that a study called


def score_columns(lists: int) -> list[str]:
    """The columns of a table of loci that hold each list's scores."""
    return [f"score_{j}" for j in range(1, lists + 1)]
