"""A sample's reads, once filtered."""

from typing import Literal

from msgspec import Struct, structs

from scop.records.assays import DEFAULT_ASSAY
from scop.records.cross_correlation import CrossCorrelation
from scop.records.notices import Notice
from scop.records.sources import SourceRecord

MAX_FRAGMENT = 2000


class Filters(Struct, frozen=True):
    min_mapq: int = 30
    duplicates: Literal["remove", "flagged", "keep"] = "remove"
    max_fragment: int = MAX_FRAGMENT
    exclude: str | None = None  # a regular expression for whole chromosome names
    assay: str = DEFAULT_ASSAY
    tn5_shift: bool = True  # for ATAC-seq alone
    min_fragment: int = 0
    spike_in: str | None = None  # a regular expression, like `exclude`

    @property
    def max_fragment_is_chosen(self) -> bool:
        """Whether the user selects fragments by size. The default only guards against mates aligned far apart."""
        return self.max_fragment != MAX_FRAGMENT


class Dropped(Struct):
    """The reads that each filter dropped, so a pair counts twice. A read counts under one reason alone."""

    unmapped: int = 0
    secondary: int = 0  # or supplementary
    failed_qc: int = 0
    excluded: int = 0  # with a spike-in's, and in ATAC-seq the organelles'
    orphan: int = 0
    long_pair: int = 0
    improper_pair: int = 0
    low_mapq: int = 0
    unused_mate: int = 0  # of a pair that is used as one single-end read
    duplicate: int = 0
    short_pair: int = 0

    def __add__(self, other: "Dropped") -> "Dropped":
        return Dropped(*(a + b for a, b in zip(structs.astuple(self), structs.astuple(other), strict=True)))

    def mapped(self, total: int) -> int:
        """The primary alignments on chromosomes that are wanted."""
        return total - self.unmapped - self.secondary - self.failed_qc - self.excluded

    def left_after(self, total: int) -> dict[str, int]:
        kept = total - sum(structs.astuple(self))
        passing = kept + self.duplicate + self.unused_mate
        return {"total": total, "flags": passing + self.low_mapq, "mapq": passing, "duplicates": kept}


class Fragment(Struct, frozen=True, omit_defaults=True):
    length: int
    origin: str
    command: str | None = None  # that estimated it


class Complexity(Struct, frozen=True):
    nrf: float
    pbc1: float
    pbc2: float | None  # None where no location was seen twice


class SampleReads(Struct, kw_only=True):
    sample: str
    paired: bool
    read_length: int
    fragment: Fragment | None = None  # None where nothing needs it
    left_after: dict[str, int]  # each filter, in reads, so a pair counts twice
    dropped: Dropped | None = None  # the first release did not record it
    complexity: Complexity | None  # None where duplicates had already been removed
    notices: list[Notice]
    filters: Filters
    sources: list[SourceRecord]
    chromosomes: dict[str, int]  # the reads, or pairs, on each
    cross_correlation: CrossCorrelation | None = None  # None for too few reads, and from the first release
    spike_in_reads: int | None = None  # usable fragments, counted as the sample's own are; None without a spike-in
    organelles_dropped: list[str] = []  # their names
    covered_bp: int | None = None  # of the genome, by where the reads lie. None from earlier releases

    @property
    def fragments(self) -> int:
        """The usable fragments, where a single read stands for one."""
        return sum(self.chromosomes.values())
