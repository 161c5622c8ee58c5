"""The kinds of experiment, and what each one changes. docs/assays.md gives the reasons."""

from collections.abc import Iterable

from msgspec import Struct


class Assay(Struct, frozen=True):
    title: str
    pairing: str
    shortest_fragment: int = 50  # that strand cross-correlation may report
    broad: bool = False
    cut_sites: bool = False  # each read marks a cut, and not one end of a bound fragment


ASSAYS = {
    "tf": Assay("transcription factor", "summits"),
    "histone": Assay("histone mark", "domains", shortest_fragment=100),
    "broad": Assay("broad mark", "domains", shortest_fragment=100, broad=True),
    "atac": Assay("ATAC-seq", "summits", cut_sites=True),
}
DEFAULT_ASSAY = "tf"
CUT_SITE_WIDTH = 150  # of the window that is centred on each cut


def pairing_for(assays: Iterable[str]) -> str:
    """A domain has no summit to pair by, so one list of domains decides."""
    return "domains" if any(ASSAYS[name].pairing == "domains" for name in assays) else "summits"
