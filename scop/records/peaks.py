"""How a study's peaks were called, and what was measured of them."""

from msgspec import Struct

from scop.records.notices import Notice
from scop.records.reads import Filters, Fragment
from scop.records.sources import Origin


class PeakCall(Struct, kw_only=True):
    command: str
    macs3: str  # its version
    cutoff: dict[str, float]  # one level, under pvalue or qvalue
    paired: bool
    fragment: Fragment
    half: int | None  # of a pseudoreplicate
    treatments: list[str]
    controls: list[str]
    filters: Filters
    reads_left_after: dict[str, dict[str, int]]  # by sample
    sources: list[Origin]
    notices: list[Notice]


class PeakMeasures(Struct, kw_only=True):
    called: int
    peaks: int  # outside the blacklist
    frip: float | None  # None, like the fragment, for a ready list
    fragment: Fragment | None
    source: Origin
    notices: list[Notice]
