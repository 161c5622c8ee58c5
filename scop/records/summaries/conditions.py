"""A test between two conditions, but for its table of sites. docs/conditions.md describes each field."""

from typing import Literal

from msgspec import Struct

from scop.records.notices import Notice
from scop.records.sources import Origin
from scop.records.summaries.comparison import Finding

# What the samples are scaled by. The last two measure no shift: `sites` assumes that there is none, and with `none`
# there was nothing to measure it by.
type Reference = Literal["reads", "spike_in", "table", "sites", "none"]

REFERENCE_NAMES: dict[Reference, str] = {
    "reads": "usable reads",
    "spike_in": "spike-in reads",
    "table": "reference counts",
    "sites": "the sites themselves",
    "none": "the sites themselves",
}
FEWEST_SITES_TO_TEST = 20


class ChangeCounts(Struct):
    sites: int
    tested: int = 0  # those with a read in some sample
    gained: int = 0
    lost: int = 0
    above_rest: int = 0  # whose change is clearly above the shift
    below_rest: int = 0


class Shift(Struct):
    """The log2 fold change of the typical site by one reference, with its 95% interval where it was measured."""

    reference: Reference
    log2: float | None = None
    low: float | None = None
    high: float | None = None
    gained: int = 0
    lost: int = 0


class ScaledSample(Struct):
    name: str
    group: str
    batch: str
    in_sites: int  # the sum of its counts
    size_factor: float | None = None
    reference: float | None = None  # its reads, or its factor from the reference counts
    level: float | None = None  # log2 of size factor over reference, less the mean of the second group


class DiffSettings(Struct):
    scale_by: str
    fdr: float
    counts: Origin
    samples: Origin
    reference: Origin | None


class ConditionsSummary(Struct, kw_only=True):
    kind: Literal["conditions"] = "conditions"
    finding: Finding
    groups: list[str]  # changes are the first over the second
    labels: list[str]
    counts: ChangeCounts
    shift: Shift
    other_shifts: list[Shift] = []  # by the references that were given but not chosen
    samples: list[ScaledSample]
    notices: list[Notice]
    settings: DiffSettings
    versions: dict[str, str]
    assay: str | None = None  # in a study

    @property
    def has_batches(self) -> bool:
        return len({sample.batch for sample in self.samples}) > 1
