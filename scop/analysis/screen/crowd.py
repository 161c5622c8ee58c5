"""Where the lists of a screen lie, taken together: which places are crowded, and which lists lie apart."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pandas as pd

from scop.genome.intervals import along_genome, chains
from scop.lists.read import RankedList
from scop.loci.placing import numbered, rule_for, with_intervals
from scop.model.ranks import Flags, Ints
from scop.settings import Settings

_FEWEST_OTHERS = 8
_CROWD = 0.25
_SHIFTS = np.array([-9, -7, -5, -3, 3, 5, 7, 9]) * 1000  # for narrow peaks; they grow with the width past 500 bp
_TRIED_PER_GROUP = 12  # the lists of a group that another is tried against
_FEWEST_TO_JUDGE = 100
_NOWHERE = np.empty(0, dtype=np.int64)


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
        self._starts = np.sort(np.concatenate([_NOWHERE, *(each.starts for each in self._footprints.values())]))
        self._ends = np.sort(np.concatenate([_NOWHERE, *(each.ends for each in self._footprints.values())]))

    def drop_other_assemblies(self) -> list[str]:
        """Forget and name the lists that meet none of the majority, and so seem to be of another assembly."""
        footprints = self._footprints
        majority = max(self._groups(), key=len, default=[])
        if len(majority) < max(3, len(footprints) // 2 + 1):
            return []
        # A factor that keeps to itself may meet just one or two lists, so these few are tried against them all.
        dropped = [
            name
            for name, footprint in footprints.items()
            if name not in majority and len(footprint.centres) >= _FEWEST_TO_JUDGE and not self._meets(name, majority)
        ]
        if dropped:
            self._footprints = {name: footprints[name] for name in footprints if name not in dropped}
            self._count()
        return dropped

    def _groups(self) -> list[list[str]]:
        """Each list, longest first, joins every group that it meets into one."""
        groups: list[list[str]] = []
        for name in sorted(self._footprints, key=lambda name: (-len(self._footprints[name].centres), name)):
            met = [group for group in groups if self._meets(name, _evenly_sampled(group))]
            groups = [group for group in groups if group not in met]
            groups.append([*chain.from_iterable(met), name])
        return groups

    def _meets(self, name: str, others: list[str]) -> bool:
        return any(self._footprints[name].meets(self._footprints[other]) for other in others)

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


def _evenly_sampled(group: list[str]) -> list[str]:
    step = math.ceil(len(group) / _TRIED_PER_GROUP)
    return group[::step]
