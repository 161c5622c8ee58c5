"""Two lists of peaks as `Pairs`. New code uses `scop.loci.table.match_loci`."""

from collections.abc import Sequence

from scop.lists.read import RankedList
from scop.loci.blacklist import Blacklist
from scop.loci.pairs import Pairs
from scop.loci.table import match_loci
from scop.settings import Pairing, Settings


def pair_peaks(
    lists: Sequence[RankedList], window: int | None, blacklist: Blacklist | None = None, pairing: Pairing = "auto"
) -> Pairs:
    settings = Settings(kind="cobinding", window=window, pairing=pairing) if window else Settings(pairing="intervals")
    loci = match_loci(lists, settings, blacklist, suggest_rules=bool(window))
    local = float(loci.chance[0, 1]) if len(lists) == 2 else None
    return Pairs(loci.table, loci.paired_on.value, loci.left_after, loci.notices, loci.genome_wide_chance, local)
