"""What a study counts, and how its samples relate by those counts."""

from msgspec import Struct

from scop.records.notices import Notice
from scop.records.study import PlannedComparison
from scop.settings import Final

SITE_WIDTH = 400  # bp around each summit
FEWEST_SITES_TO_RELATE = 50


class CountedSample(Struct, frozen=True):
    name: str
    group: str
    batch: str = ""


class PlannedTable(Struct):
    """The table of one assay."""

    assay: str
    samples: list[CountedSample]  # its columns: the ChIP samples that have reads
    comparisons: list[PlannedComparison]  # within its groups, whose final sets give its sites


class CountingPlan(Struct):
    tables: list[PlannedTable]
    final: Final  # the setting
    fragment_length: int | None = None  # the setting; None where it is estimated


class Misplaced(Struct):
    """A sample that is clearly closer to another group than to its own. Each distance is a median over samples."""

    sample: str
    group: str
    closer_to: str
    own_distance: float
    other_distance: float


class Relations(Struct, kw_only=True):
    """The samples of one table. The matrices follow `samples`, and are empty where there was too little to compare."""

    assay: str
    sites: int
    samples: list[CountedSample]
    fragment_length: int | None = None  # to which single-end reads were extended
    distances: list[list[float]] = []
    correlations: list[list[float | None]] = []  # None for a sample whose counts are all alike
    components: list[list[float]] = []  # each sample's place on the first two principal components
    explained: list[float] = []  # the share of the variance along each of those
    misplaced: list[Misplaced] = []
    notices: list[Notice] = []


class StudyCounts(Struct):
    """results/counts/relations.json"""

    tables: list[Relations]

    @property
    def misplaced(self) -> list[Misplaced]:
        return [each for table in self.tables for each in table.misplaced]
