"""A study as a whole: what was planned, and the rows of its tables of quality."""

from typing import Any

from msgspec import Struct

from scop.records.assays import DEFAULT_ASSAY
from scop.records.cross_correlation import CrossCorrelation
from scop.records.diagnosis import Cause, Diagnosis
from scop.records.notices import Notice
from scop.records.peaks import PeakCall
from scop.records.sources import Origin
from scop.records.summaries.comparison import ROLES_OF_HALVES, Finding, Role
from scop.settings import Kind


class PlannedSample(Struct):
    name: str
    group: str
    type: str  # reads or peaks
    is_control: bool


class PlannedComparison(Struct, frozen=True):
    """One comparison that a study, or `scop compare`, is to make."""

    folder: str  # relative to the index
    role: Role
    lists: list[str]  # in a study their keys, and otherwise their names
    groups: list[str] = []
    sample: str | None = None  # whose two halves are compared
    brief: bool = False  # it gets no figures and no bands

    @property
    def kind(self) -> Kind:
        return "cobinding" if self.role in ("cobinding", "patterns") else "replicates"

    @property
    def of_halves(self) -> bool:
        """Whether its lists are pseudoreplicates, which are a check on the true replicates."""
        return self.role in ROLES_OF_HALVES


class Outline(Struct, kw_only=True):
    """The part of a study's plan that its index needs."""

    samples: list[PlannedSample]
    labels: dict[str, str]  # by group
    comparisons: list[PlannedComparison]
    calls: list[str]  # under results/peaks/
    tracks: dict[str, str] = {}  # the label of each file
    config: dict[str, Any]
    notes: list[str]
    counted: bool = False  # whether there is a matrix of counts
    differential: list[str] = []  # folders under results/


class SampleQuality(Struct, kw_only=True):
    """The columns of qc/samples.tsv, in order."""

    sample: str
    group: str
    layout: str = "peak list"
    reads_total: int | None = None
    reads_after_flags: int | None = None
    reads_after_mapq: int | None = None
    reads_after_duplicates: int | None = None
    fragment_length: int | None = None
    fragment_origin: str | None = None
    peaks: int | None = None
    frip: float | None = None
    nrf: float | None = None
    pbc1: float | None = None
    pbc2: float | None = None
    dropped_unmapped: int | None = None
    dropped_secondary: int | None = None
    dropped_failed_qc: int | None = None
    dropped_excluded: int | None = None
    dropped_orphan: int | None = None
    dropped_long_pair: int | None = None
    dropped_improper_pair: int | None = None
    dropped_low_mapq: int | None = None
    dropped_unused_mate: int | None = None
    dropped_duplicate: int | None = None
    nsc: float | None = None
    rsc: float | None = None
    xcor_fragment_length: int | None = None
    dropped_short_pair: int | None = None
    spike_in_reads: int | None = None


class SampleRow(SampleQuality, kw_only=True):
    """A sample's measures of quality, with what only the index and the provenance show."""

    label: str
    assay: str = DEFAULT_ASSAY
    cross_correlation: CrossCorrelation | None = None
    weak: list[str] = []  # those of NSC, RSC and FRiP that are low for its assay
    grades: dict[str, str] = {}  # by measure of complexity
    sources: list[Origin] = []
    command: str | None = None  # that estimated the fragment length
    notices: list[Notice] = []  # about its reads, or its ready list
    call: PeakCall | None = None  # of its own peaks


class GroupQuality(Struct, kw_only=True):
    """The columns of qc/groups.tsv, in order."""

    group: str
    samples: int
    n_true: int | None = None
    n_pooled: int | None = None
    n_self_min: int | None = None
    n_self_max: int | None = None
    rescue_ratio: float | None = None
    self_consistency_ratio: float | None = None
    verdict: str | None = None
    diagnosis: Cause | None = None


class FinalSet(Struct):
    file: str  # relative to the index
    count: int
    selected_by: str
    expected_in_repeat: int | None
    called_file: str | None = None


class GroupRow(GroupQuality, kw_only=True):
    """A group's counts in ENCODE's check, with those of each sample."""

    halves: dict[str, int] = {}  # the loci selected between each sample's halves


class Provenance(Struct, kw_only=True):
    schema_version: int
    versions: dict[str, str]
    settings: dict[str, Any]
    sources: dict[str, list[Origin]]  # by sample
    commands: dict[str, str]


class AboutStudy(Struct):
    """What the index tells of a study, beside its rows and comparisons."""

    calls: list[PeakCall]
    versions: dict[str, str]
    notes: list[str]
    tracks: list[str] = []  # their kinds


class Verdict(Struct):
    title: str
    finding: Finding
    selected: int | None  # None for an analysis that selects nothing
    graded: bool = True  # or else it is a finding, whose word and tone are not shown


class Overview(Struct):
    """What a run ends by saying."""

    verdicts: list[Verdict]
    notices: list[Notice]  # but for those that a diagnosis explains
    notes: list[str]
    diagnoses: dict[str, Diagnosis] = {}  # by group
    labels: dict[str, str] = {}  # by group
