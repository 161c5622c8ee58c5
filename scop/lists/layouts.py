"""Where a table keeps each part of a list. Columns count from 0."""

from dataclasses import dataclass
from typing import Literal

from scop.lists.score_columns import ScoreColumn
from scop.records.notices import Notice

# A place on the genome in one cell: chr1:100-200, chr1_100_200, chr1-100-200 or 1:150, perhaps with a strand.
LOCUS = (
    r"(?P<chrom>[\w.]+(?=:)|(?i:chr)[\w.]+?(?=[-_.]\d+[-_.]\d+$)|(?:\d\d?|[XY])(?=[-_]\d{3,}[-_]\d{3,}$))"
    r"[-_.:] ?(?P<start>\d[\d,]*)(?:(?:[-_.:–]|\.\.)(?P<end>\d[\d,]*))?(?::[-+*.]|\([-+*.]\))?"
)


@dataclass(frozen=True)
class PeakLayout:
    """The shifts take the file's coordinates to 0-based, half-open ones."""

    format: str
    scores: list[ScoreColumn]  # in order of preference
    chrom: int = 0
    start: int = 1
    end: int = 2
    locus: int | None = None  # a column that holds all three, in their place
    name: int | None = None
    summit: int | None = None
    # A position counts as the start does. A span is a locus, whose middle serves.
    summit_is: Literal["position", "0-based", "offset", "span"] = "position"
    centred: bool = False  # the midpoint is the summit
    start_shift: int = 0
    end_shift: int = 0
    may_overhang: bool = False  # the caller lets a peak run off the start of its chromosome
    notes: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class GeneLayout:
    format: str
    scores: list[ScoreColumn]
    id: int
    effect: int | None
    notes: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()


type Layout = PeakLayout | GeneLayout
