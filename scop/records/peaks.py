"""How a study's peaks were called, and what was measured of them."""

from typing import Literal

from msgspec import Struct

from scop.records.notices import Notice
from scop.records.reads import Filters, Fragment
from scop.records.sources import Origin

type Background = Literal["local", "genome"]
type FewPeaksCause = Literal[
    "genome_size", "shallow_control", "control_lacks_chromosomes", "filters", "shallow", "wide_domains", "no_enrichment"
]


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
    background: Background = "local"
    paired_treatment: bool = False  # whether any came as pairs, even if it was then used as single-end
    organelles_dropped: list[str] = []  # their names
    unmatched_patterns: list[str] = []  # of `exclude` and `spike_in`, where they left nothing out of these samples
    few_peaks_cause: FewPeaksCause | None = None  # None where there are peaks enough, and for a pseudoreplicate


class PeakMeasures(Struct, kw_only=True):
    called: int
    peaks: int  # outside the blacklist
    frip: float | None  # None, like the fragment, for a ready list
    fragment: Fragment | None
    source: Origin
    notices: list[Notice]
