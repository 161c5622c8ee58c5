"""A replicate whose peaks are far wider than the others', and which must not set the extent of the loci."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from scop.genome.intervals import chains, overlaps_any
from scop.records.notices import Notice

_TIMES_WIDER = 3
_FEWEST_PEAKS = 20


class WideList(NamedTuple):
    place: int  # among the lists
    times: float  # its bases over those of all the others, counting only the peaks in which they meet

    def notice(self, names: Sequence[str]) -> Notice:
        name = names[self.place]
        others = f"those of {names[1 - self.place]}" if len(names) == 2 else "those of all the other lists together"
        return Notice(
            "wide_list",
            f"Where they meet, the peaks of {name} cover {self.times:.0f} times as many bases as {others}. So {name} "
            "was not allowed to widen the loci that it shares. Check that every list was called with the same "
            "settings, and that the libraries are of similar depth.",
        )


def wide_list(peaks: Sequence[pd.DataFrame]) -> WideList | None:
    """The list, if there is one, that is several times wider than all the others together."""
    for j, own in enumerate(peaks):
        mine, theirs = chains([own]), chains([*peaks[:j], *peaks[j + 1 :]])
        my_widths, their_widths = ((a[1] - a[0])[overlaps_any(a, b)] for a, b in ((mine, theirs), (theirs, mine)))
        if len(their_widths) >= _FEWEST_PEAKS and my_widths.sum() >= _TIMES_WIDER * their_widths.sum():
            return WideList(j, my_widths.sum() / their_widths.sum())
    return None
