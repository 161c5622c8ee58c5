"""A comparison of two lists or more, but for its tables. docs/results.md describes each field."""

from typing import Any, Literal

from msgspec import Struct

from scop.records.diagnosis import Diagnosis
from scop.records.lists import PairedOn, Reading
from scop.records.notices import Notice
from scop.records.sources import Origin
from scop.settings import Kind, Model, Pairing, Select

# Two replicates, or all of a group's; two factors, or many; the halves of a sample, or of a pooled group.
type Role = Literal["replicates", "joint", "cobinding", "patterns", "self", "pooled"]
ROLES_OF_HALVES = ("self", "pooled")


class Counts(Struct, kw_only=True):
    loci: int
    shared: int  # in two lists or more
    in_all: int
    only_1: int | None = None  # these two are for a pair
    only_2: int | None = None
    selected: int = 0
    li_selected: int | None = None
    shared_by_chance: float | None = None
    shared_by_local_chance: float | None = None
    expected_in_repeat: int | None = None  # of the selected loci


class Without(Struct):
    """The set that the other lists give by themselves."""

    selected: int
    kept: int  # of the loci that all lists select, those in this set too


class Cut(Struct, frozen=True):
    """A level of significance: a false discovery rate (q) or a p-value (p)."""

    measure: Literal["q", "p"]
    level: float


class Relaxed(Struct):
    """How a list that was made with a relaxed cutoff is judged."""

    cut: Cut | None  # None where too few entries pass any, so that the whole list is judged
    judged: int  # the entries that pass it
    significant: int  # those that pass a usual cutoff: FDR 0.05, or p 0.001


class ListSummary(Reading, kw_only=True, omit_defaults=False):
    name: str
    left_after: dict[str, int]
    entries: int
    shared: int  # its entries that another list in the fit holds
    relaxed: Relaxed | None = None
    wide_share: float | None = None  # of its peaks, those that are wide or are pieces of a wider region
    failed: bool = False
    shallow: bool = False
    # The estimates of the models, all None for a list that was not fitted.
    cop: float | None = None
    depth: int | None = None
    p_repeat: float | None = None
    true_sites: int | None = None  # this and the next two come from the two-list model
    true_sites_shared: float | None = None
    top_cop: float | None = None
    sensitivity: float | None = None  # this and the next come from a joint fit
    without: Without | None = None  # for a list that failed or is shallow

    @property
    def in_fit(self) -> bool:
        return self.cop is not None


class Agreement(Struct):
    """What two of the lists have in common, among the entries by which they are judged."""

    lists: tuple[int, int]  # numbered from 1
    entries: tuple[int, int]
    shared: int
    chance: float | None  # the entries that they would share by chance

    @property
    def share(self) -> float:
        """The part of the shorter list that the other holds too. What a longer list adds is no disagreement."""
        return self.shared / max(min(self.entries), 1)

    def beyond_chance(self, entries: int) -> float:
        """The overlap less what chance would give, as a share of so many entries."""
        return max(self.shared - (self.chance or 0), 0) / max(entries, 1)


class Overlap(Struct):
    """The loci that just these lists hold. They are numbered from 1."""

    lists: list[int]
    seen: int
    selected: int
    fitted: float | None


class SettingsUsed(Struct):
    kind: Kind
    model: Model
    window: int
    threshold: float
    bootstrap: int
    seed: int
    cutoff: float
    pairing: Pairing
    blacklist: Origin | None
    select: Select = "cop"  # as the releases before 0.3.0 did
    lone_peaks: bool = True
    at_least: int = 2


class PlaceInStudy(Struct):
    role: Role
    label: str | None = None
    assays: list[str] = []  # of its groups


class Finding(Struct, frozen=True):
    """Programs decide by the word or the tone. The headline is for people, and may be reworded."""

    word: str
    tone: Literal["good", "fair", "bad", "plain"]
    headline: str


NOT_JUDGED = Finding("", "bad", "")


class Summary(Struct, kw_only=True):
    schema_version: int
    kind: Kind
    finding: Finding = NOT_JUDGED
    diagnosis: Diagnosis | None = None  # where these lists are a whole group of replicates, outside a study
    fitted: bool = False
    converged: bool = False
    pairing: PairedOn
    counts: Counts
    selected_at: dict[str, int] = {}  # by threshold
    lists: list[ListSummary]
    agreement: list[Agreement] = []  # of every two lists
    overlaps: list[Overlap] = []  # of a joint fit
    parameters: dict[str, Any] | None = None  # of the model that gives `cop`
    repeat_parameters: dict[str, Any] | None = None  # of the model that gives `p_repeat`
    li_parameters: dict[str, float] | None = None
    notices: list[Notice]
    settings: SettingsUsed
    versions: dict[str, str]
    study: PlaceInStudy | None = None

    @property
    def names(self) -> list[str]:
        return [entry.name for entry in self.lists]

    @property
    def is_pair(self) -> bool:
        """Only a pair has Wei and Ji's four classes, and Li's IDR."""
        return len(self.lists) == 2

    @property
    def of_halves(self) -> bool:
        """Whether its lists are pseudoreplicates."""
        return self.study is not None and self.study.role in ROLES_OF_HALVES

    @property
    def things(self) -> str:
        """What the lists hold, as a word for sentences."""
        if self.pairing.of_genes:
            return "genes"
        return "domains" if self.pairing is PairedOn.DOMAINS else "peaks"

    @property
    def sites(self) -> str:
        """What the loci are, as a word for sentences."""
        return "sites" if self.pairing.has_windows or self.pairing is PairedOn.INTERVALS else self.things

    def warns_of(self, code: str) -> bool:
        return any(notice.code == code for notice in self.notices)
