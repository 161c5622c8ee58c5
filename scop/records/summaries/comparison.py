"""A comparison of two lists, but for its tables. docs/results.md describes each field."""

from collections.abc import Sequence
from typing import Any, Literal

from msgspec import Struct

from scop.records.lists import Reading
from scop.records.notices import Notice
from scop.records.sources import Origin

# A pair of replicates, all of a group's together, two factors, a sample's two halves, or a pooled group's.
type Role = Literal["replicates", "joint", "cobinding", "self", "pooled"]


class Counts(Struct):
    loci: int
    shared: int
    only_1: int
    only_2: int
    selected: int
    li_selected: int | None
    shared_by_chance: float | None
    shared_by_local_chance: float | None


class ListSummary(Reading, kw_only=True):
    name: str
    left_after: dict[str, int]
    entries: int
    # The model's estimates, all None where it was not fitted.
    cop: float | None
    depth: int | None
    true_sites: int | None
    true_sites_shared: float | None
    top_cop: float | None = None


class Parameters(Struct):
    pi: list[float]
    mu: list[float]
    sigma: list[float]
    cutoff: list[float]
    rho: float


class SettingsUsed(Struct):
    kind: str
    model: str
    window: int
    threshold: float
    bootstrap: int
    seed: int
    cutoff: float
    pairing: str
    blacklist: Origin | None
    select: str = "cop"
    lone_peaks: bool = True
    at_least: int = 2


class PlaceInStudy(Struct):
    role: Role
    label: str | None = None
    assays: list[str] = []  # of its one or two groups


class Finding(Struct, frozen=True):
    word: str
    tone: str  # good, fair or bad
    headline: str


class Described:
    """What any result's summary can tell, whether of a pair or of a joint fit."""

    __slots__ = ()
    pairing: str
    lists: Sequence[Any]
    notices: list[Notice]

    @property
    def names(self) -> list[str]:
        return [entry.name for entry in self.lists]

    @property
    def things(self) -> str:
        """What the lists hold, as a word for sentences."""
        return "genes" if self.pairing.startswith("id") else "domains" if self.pairing == "domains" else "peaks"

    def warns_of(self, code: str) -> bool:
        return any(notice.code == code for notice in self.notices)


class Summary(Struct, Described, omit_defaults=True):
    fitted: bool
    converged: bool
    pairing: str
    counts: Counts
    lists: list[ListSummary]
    parameters: Parameters | None
    li_parameters: dict[str, float] | None
    notices: list[Notice]
    settings: SettingsUsed
    versions: dict[str, str]
    study: PlaceInStudy | None = None

    @property
    def cobinding(self) -> bool:
        return self.settings.kind == "cobinding"
