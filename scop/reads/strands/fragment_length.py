"""Choosing the fragment length of single-end reads, between MACS3's model and strand cross-correlation."""

from scop.reads.strands.cross_correlation import PHANTOM_REACH
from scop.records.cross_correlation import CrossCorrelation

FALLBACK = 200
_SHORTEST = 50  # below this, the shift model has found the read length


def choose_fragment_length(modelled: int | None, read_length: int, strands: CrossCorrelation | None) -> tuple[int, str]:
    """A fragment length and its origin. MACS3 can be misled by repeats, which make a peak at the read length."""
    if modelled and modelled >= _SHORTEST:
        suspect = abs(modelled - read_length) <= PHANTOM_REACH
        if not suspect or (strands and strands.fragments_as_long_as_reads):
            return modelled, "MACS3's shift model"
    if strands and strands.clear and strands.fragment_length:
        return strands.fragment_length, "cross-correlation"
    return FALLBACK, "fallback"
