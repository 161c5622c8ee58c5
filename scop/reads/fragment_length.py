"""Choosing the fragment length of single-end reads, between MACS3's model and strand cross-correlation."""

from scop.reads.cross_correlation import PHANTOM_REACH
from scop.records.cross_correlation import SHIFTS, CrossCorrelation

FALLBACK = 200
_SHORTEST = 50  # below this, the shift model has found the read length


def choose_fragment_length(modelled: int | None, read_length: int, strands: CrossCorrelation | None) -> tuple[int, str]:
    """The length and its origin. Repeats make the strands agree at the read length, and MACS3 can mistake that."""
    if modelled and modelled >= _SHORTEST:
        suspect = abs(modelled - read_length) <= PHANTOM_REACH
        if not suspect or (strands and _fragments_as_long_as_reads(strands)):
            return modelled, "MACS3's shift model"
    if strands and strands.clear and strands.fragment_length:
        return strands.fragment_length, "cross-correlation"
    return FALLBACK, "fallback"


def _fragments_as_long_as_reads(strands: CrossCorrelation) -> bool:
    """A phantom is a spike. Fragments vary in length, so theirs is a hill, whose slope holds any next peak."""
    top, fragment = strands.phantom_length, strands.fragment_length
    if not strands.clear or not fragment or top + 20 > SHIFTS[-1]:
        return False
    height, *shoulders = (strands.at(top + step) - strands.curve[-1] for step in (0, -15, 15, -20, 20))
    return sum(shoulders) / 4 > 0.75 * height >= 0.75 * (strands.at(fragment) - strands.curve[-1])
