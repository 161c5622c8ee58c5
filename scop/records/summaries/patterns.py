"""Patterns among three or more lists, but for their tables. docs/patterns.md describes each field."""

from msgspec import Struct

from scop.records.lists import PairedOn, Reading
from scop.records.notices import Notice
from scop.records.sources import Origin
from scop.records.summaries.comparison import NOT_JUDGED, Finding
from scop.records.summaries.screen import Skipped

FEWEST_LISTS = 3
MOST_PATTERNS = 50  # that may be asked for


class PatternCounts(Struct):
    loci: int
    shared: int  # in two lists or more
    in_all: int
    sets: int  # the exact sets of lists that occur, single lists included


class PatternList(Reading, kw_only=True):
    name: str
    left_after: dict[str, int]
    entries: int
    alone: int  # its entries that no other list holds


class Pattern(Struct):
    """The loci that are likelier to be of this pattern than of any other."""

    number: int  # from 1, largest first
    name: str
    loci: int
    main: list[str]  # the lists that it is named by, the most telling first
    held: dict[str, int]  # how many of the loci each list holds
    mean_lists: float  # at a locus
    mean_rank: float  # of its peaks, as a share of their lists: the best are nearest 0
    busy: bool


class HeldOut(Struct):
    """How well each number of patterns described loci that the fit had not seen."""

    gains: list[float]  # for 1, 2, … patterns: the log likelihood per locus, less that of one pattern
    standard_error: float  # of the largest gain
    chosen: int


class Meetings(Struct):
    """The loci that two lists share, summed over every pair of lists."""

    seen: int
    by_chance: float
    even: bool  # each pair shares about what the lengths of its lists would suggest


class PatternSettingsUsed(Struct):
    window: int
    pairing: str
    patterns: int | None  # the number asked for
    blacklist: Origin | None


class PatternsSummary(Struct, kw_only=True):
    finding: Finding = NOT_JUDGED  # filled in last, since it rests on all the rest
    pairing: PairedOn | None = None  # None where too few lists could be used
    converged: bool = True
    counts: PatternCounts
    lists: list[PatternList] = []  # in the order of the columns score_j
    skipped: list[Skipped] = []
    patterns: list[Pattern] = []
    held_out: HeldOut | None = None  # None where the number was given, or the shared loci are too few
    meetings: Meetings | None = None  # only where there is at most one pattern
    notices: list[Notice]
    settings: PatternSettingsUsed
    versions: dict[str, str]

    @property
    def names(self) -> list[str]:
        return [entry.name for entry in self.lists]
