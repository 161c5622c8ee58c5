"""Gene tables as `Pairs`. New code uses `scop.loci.table.match_loci`."""

from collections.abc import Sequence

from scop.lists.read import RankedList
from scop.loci.genes import match_genes
from scop.loci.pairs import Pairs


def pair_genes(lists: Sequence[RankedList], cutoff: float) -> Pairs:
    matched = match_genes(lists, cutoff)
    return Pairs(matched.table, matched.paired_on.value, matched.left_after, matched.notices)
