"""Three or more lists of peaks as `Pairs`. New code uses `scop.loci.table.match_loci`."""

from scop.loci.pair_peaks import pair_peaks as group_peaks

__all__ = ["group_peaks"]
