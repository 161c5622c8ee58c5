"""Where the lists of a screen lie, taken together: which places are crowded, and which lists are strangers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from scop.lists.read import RankedList
from scop.loci.intervals import along_genome, chains
from scop.loci.placing import numbered, rule_for, with_intervals
from scop.model.ranks import Flags, Ints
from scop.settings import Settings

_FEWEST_OTHERS = 8
_CROWD = 0.25
_SHIFTS = np.array([-9, -7, -5, -3, 3, 5, 7, 9]) * 1000  # for narrow peaks; they grow with the width past 500 bp
_WITNESSES = 12  # the lists of a group that another is tried against
_FEWEST_TO_JUDGE = 100


@dataclass(frozen=True)
class _Footprint:
    """The places that a list holds, on one line for the whole genome."""

    centres: Ints
    starts: Ints
    ends: Ints

    def holds(self, places: Ints) -> Flags:
        return np.searchsorted(self.starts, places, side="right") > np.searchsorted(self.ends, places, side="right")

    def meets(self, other: "_Footprint") -> bool:
        """Whether the two overlap clearly more than they do once shifted, as lists of one assembly nearly always do."""
        short, long = sorted((self, other), key=lambda each: len(each.centres))
        scale = max(max((each.ends - each.starts).mean() for each in (self, other)) / 500, 1)
        chance = np.mean([long.holds(short.centres + round(shift * scale)).sum() for shift in _SHIFTS])
        return bool(long.holds(short.centres).sum() > 3 * chance + 3 * np.sqrt(chance) + 1)


class Crowd:
    def __init__(self, lists: Sequence[RankedList], settings: Settings) -> None:
        """Each list's rows gain `offset`, the place of their chromosome on the line that all lists share."""
        self._footprints = {}
        for ranked, peaks in zip(lists, numbered(lists, None)[0], strict=True):
            ranked.rows["offset"] = along_genome(peaks, "start") - peaks["start"].to_numpy()
            # Two windows overlap when their centres are under a window apart.
            reach = 2 * settings.window - 1 if rule_for([ranked], settings).has_windows else None
            peaks = with_intervals(peaks, reach)
            self._footprints[ranked.name] = _Footprint(np.sort(along_genome(peaks, "centre")), *chains([peaks]))
        self._count()

    def _count(self) -> None:
        self._starts = np.sort(np.concatenate([each.starts for each in self._footprints.values()]))
        self._ends = np.sort(np.concatenate([each.ends for each in self._footprints.values()]))

    def expel_strangers(self) -> list[str]:
        """The lists that meet none of the majority, and so seem to be of another assembly."""
        prints = self._footprints
        groups: list[list[str]] = []
        for name in sorted(prints, key=lambda name: (-len(prints[name].centres), name)):
            met = [group for group in groups if any(prints[name].meets(prints[other]) for other in _spread(group))]
            groups = [group for group in groups if group not in met] + [
                [*(each for group in met for each in group), name]
            ]
        majority = max(groups, key=len)
        if len(majority) < max(3, len(prints) // 2 + 1):
            return []
        strangers = [n for n in prints if n not in majority and len(prints[n].centres) >= _FEWEST_TO_JUDGE]
        # A factor that keeps to itself may meet just one or two lists, so these few are tried against them all.
        strangers = [name for name in strangers if not any(prints[name].meets(prints[other]) for other in majority)]
        if strangers:
            self._footprints = {name: prints[name] for name in prints if name not in strangers}
            self._count()
        return strangers

    def crowded(self, names: Sequence[str], first: pd.DataFrame, second: pd.DataFrame) -> float:
        """The part of a pair's matched rows that over a quarter of the other lists hold too."""
        others = len(self._footprints) - 2
        if others < _FEWEST_OTHERS or first.empty:
            return np.nan
        start, end = (np.column_stack([first[edge], second[edge]]) for edge in ("start", "end"))
        places = first["offset"].to_numpy() + (start.max(axis=1) + end.min(axis=1)) // 2
        holding = np.searchsorted(self._starts, places, side="right") - np.searchsorted(
            self._ends, places, side="right"
        )
        for name in names:
            holding -= self._footprints[name].holds(places)
        return float(np.mean(holding > _CROWD * others))


def _spread(group: list[str]) -> list[str]:
    return group[:: -(-len(group) // _WITNESSES)]
