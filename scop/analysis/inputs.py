"""A user's lists, read and named."""

import logging
import os
import platform
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy
from msgspec.structs import replace

from scop import __version__
from scop.analysis.bigwigs import users_tracks
from scop.errors import InputError
from scop.lists.read import ListSource, RankedList, no_rows, read_list
from scop.loci.blacklist import Blacklist
from scop.records.notices import Notice
from scop.records.summaries.signal import Track

_log = logging.getLogger(__name__)
_SUFFIXES = r"(?i)(_peaks|_summits|_peak)?(\.(\w+peak|bed|xlsx?|cod|rnk|bb|bigbed|gff3?|tsv|csv|txt|tab))*(\.b?gz)?$"


@dataclass(frozen=True)
class Inputs:
    """All that an analysis reads."""

    lists: Sequence[RankedList]
    blacklist: Blacklist | None = None
    tracks: Sequence[Track] = field(default_factory=list)  # for heat maps. A list may have none

    def only(self, names: Sequence[str]) -> "Inputs":
        """The lists of these names, with their tracks."""
        numbers = {ranked.name: j for j, ranked in enumerate(self.lists, 1)}
        renumbered = {numbers[name]: j for j, name in enumerate(names, 1)}
        tracks = [replace(each, of_list=renumbered[each.of_list]) for each in self.tracks if each.of_list in renumbered]
        return Inputs([self.lists[j - 1] for j in renumbered], self.blacklist, tracks)


@dataclass(frozen=True)
class ByList:
    """What a user said of each list. All but `bigwigs` may also be one value for every list."""

    names: str | Sequence[str] | None = None
    rank: str | int | Sequence[str | int | None] | None = None
    better: str | Sequence[str | None] | None = None
    bigwigs: Sequence[str | os.PathLike[str]] | None = None


def read_inputs(
    sources: Sequence[ListSource], said: ByList, blacklist: ListSource | None = None, holds: str | None = None
) -> Inputs:
    lists = read_lists(sources, said.names, said.rank, said.better, holds=holds)
    return Inputs(lists, None if blacklist is None else Blacklist(blacklist), users_tracks(said.bigwigs, lists))


def read_lists(
    sources: Sequence[ListSource], names: Any = None, rank: Any = None, better: Any = None, **more: Any
) -> list[RankedList]:
    """Read and name each list, and log how it was read. `more` gives the other fields of a `Request`.

    Among three or more, a list may be empty, as long as two are not.
    """
    ranks, betters = _each(rank, "rank", sources), _each(better, "better", sources)
    read = partial(read_list, allow_empty=len(sources) > 2, **more)
    lists = list(map(read, sources, labels_for(sources, names), ranks, betters))
    filled = [ranked for ranked in lists if ranked.about.rows]
    for ranked in lists:
        about = ranked.about
        if not about.rows:
            text = f"{about.source or ranked.name} is empty. Check that the step that made it finished."
            if len(filled) < 2:
                raise InputError(text)
            ranked.rows = no_rows(genes=filled[0].holds_genes)
            ranked.warnings.append(Notice("empty_list", text))
            _log.info("%s: empty", ranked.name)
            continue
        how = f"{about.format}, {about.rows:,} rows, ranked by {about.rank} ({about.better} is better)"
        _log.info("%s: %s", ranked.name, how)
        for note in about.notes:
            _log.info("  %s", note.text)
    return lists


def labels_for(sources: Sequence[ListSource], names: Any = None) -> list[str]:
    """A name for each list, given or taken from its file. No two are the same."""
    labels = _names_of(sources) if names is None else [" ".join(str(n).split()) for n in _each(names, "names", sources)]
    return [
        f"{label} {i}".strip() if labels.count(label) > 1 or not label else label for i, label in enumerate(labels, 1)
    ]


def _each(value: Any, setting: str, sources: Sequence[ListSource]) -> list[Any]:
    values = list(value) if isinstance(value, list | tuple | np.ndarray) else [value]
    if len(values) not in (1, len(sources)):
        raise InputError(f"{setting} has {len(values)} values for {len(sources)} lists. Give one, or one each.")
    return values * (len(sources) // len(values))


def _names_of(sources: Sequence[ListSource]) -> list[str]:
    paths = [Path(source) if isinstance(source, str | os.PathLike) else Path("list") for source in sources]
    stems = [re.sub(_SUFFIXES, "", path.name, count=1) or path.name for path in paths]
    if len(set(stems)) < len(stems) and len({path.parent.name for path in paths}) == len(paths):
        return [path.absolute().parent.name for path in paths]  # rep1/peaks.bed and rep2/peaks.bed
    return stems


def versions() -> dict[str, str]:
    """Of the software behind an analysis."""
    libraries = {module.__name__: module.__version__ for module in (np, scipy, pd)}
    return {"scop": __version__, "python": platform.python_version(), **libraries}
