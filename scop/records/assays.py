"""The kinds of experiment, and what each one changes. docs/assays.md gives the reasons."""

from msgspec import Struct


class Assay(Struct, frozen=True):
    domains: bool = False  # its peaks are compared as whole stretches, since their summits wander
    shortest_fragment: int = 50  # that strand cross-correlation may report
    broad: bool = False
    cut_sites: bool = False  # each read marks a cut, and not one end of a bound fragment


ASSAYS = {
    "tf": Assay(),
    "histone": Assay(domains=True, shortest_fragment=100),
    "broad": Assay(domains=True, shortest_fragment=100, broad=True),
    "atac": Assay(cut_sites=True),
}
DEFAULT_ASSAY = "tf"
CUT_SITE_WIDTH = 150  # of the window that is centred on each cut
BROAD_CUTOFF = 0.1  # for the weaker stretches that link a broad region
