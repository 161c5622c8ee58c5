"""A joint fit of three or more replicates, but for its tables. docs/joint.md describes each field."""

from msgspec import Struct

from scop.records.lists import Reading
from scop.records.notices import Notice
from scop.records.summaries.comparison import Described, PlaceInStudy, SettingsUsed


class JointCounts(Struct):
    loci: int
    shared: int  # in two or more lists
    in_all: int
    selected: int


class Without(Struct):
    """The set that the other lists give by themselves."""

    selected: int
    kept: int  # of the loci that all lists select, those in this set too


class Replicate(Reading, kw_only=True):
    name: str
    left_after: dict[str, int]
    entries: int
    shared: int  # its entries that another list in the fit holds
    # The model's estimates, all None for a list that was not in the fit.
    cop: float | None
    depth: int | None
    sensitivity: float | None
    failed: bool
    shallow: bool
    without: Without | None  # for a list that failed or is shallow


class Overlap(Struct):
    """The loci that just these lists hold. They are numbered from 1."""

    lists: list[int]
    seen: int
    selected: int
    fitted: float | None


class JointParameters(Struct):
    """A list that was not in the fit has None."""

    pi_noise: float
    pi_site: float
    pi_own: list[float | None]
    mu: list[float | None]
    sigma: list[float | None]
    cutoff: list[float | None]
    loading: list[float | None]
    sensitivity: list[float | None]


class JointSummary(Struct, Described, omit_defaults=True):
    fitted: bool
    converged: bool
    pairing: str
    counts: JointCounts
    lists: list[Replicate]
    overlaps: list[Overlap]
    parameters: JointParameters | None
    notices: list[Notice]
    settings: SettingsUsed
    versions: dict[str, str]
    study: PlaceInStudy | None = None
