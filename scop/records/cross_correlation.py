"""How a library's two strands correlate as one is shifted along the other."""

from msgspec import Struct

SHIFTS = range(-500, 1501, 5)


class CrossCorrelation(Struct):
    reads: int
    read_length: int
    curve: list[float]  # at each of SHIFTS
    fragment_length: int | None  # None where the curve has no peak for the fragments
    phantom_length: int
    nsc: float | None
    rsc: float | None
    clear: bool  # whether the fragment's peak stands out from the curve's noise
    fragments_as_long_as_reads: bool = False  # their peak then covers the phantom, and there is no RSC

    def at(self, shift: int) -> float:
        return self.curve[SHIFTS.index(shift)]
