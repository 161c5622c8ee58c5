"""A sample's reads, once filtered."""

from msgspec import Struct

from scop.records.notices import Notice
from scop.records.sources import SourceRecord


class Filters(Struct, frozen=True):
    min_mapq: int
    duplicates: str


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
    complexity: Complexity | None  # None where duplicates had already been removed
    notices: list[Notice]
    filters: Filters
    sources: list[SourceRecord]
    chromosomes: dict[str, int]  # the reads, or pairs, on each
