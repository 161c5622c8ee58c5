"""The signal of some tracks around a result's loci: all that its heat maps are drawn from."""

from typing import Literal

from msgspec import Struct

TRACK_UNITS = {"fold": "fold change", "pvalue": "−log10 p", "coverage": "coverage"}  # the best for heat maps first
BINS = 60
REACH = 1500  # bp on each side of a summit

type GroupKind = Literal["selected", "rejected", "shared", "near_miss", "own", "named"]


class Around(Struct):
    """One track at one group of loci. None stands where every locus lies off the track."""

    centre: float | None  # the mean within 100 bp of the summits, or over the domains
    flanks: float | None  # the mean over the outer sixth on each side
    off_track: int  # of the loci measured
    profile: list[float | None]
    rows: list[list[float]]  # strongest first; each is the mean of a few loci


class LociGroup(Struct):
    kind: GroupKind
    called_by: int | None = None  # for near_miss and own, the list that holds them, from 1
    loci: int = 0
    measured: int = 0  # spread evenly over the ranks
    tracks: list[Around] = []
    label: str | None = None  # of a named group, such as a pattern or the gained sites


class Track(Struct):
    of_list: int  # from 1
    source: str
    unit: str


class Signal(Struct):
    whole_loci: bool  # each locus is stretched over the middle third, and not centred on its summit
    tracks: list[Track]
    groups: list[LociGroup]
