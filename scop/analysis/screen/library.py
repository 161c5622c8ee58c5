"""The lists of a screen: found in their folders, named, and read."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from scop.analysis.inputs import labels_for
from scop.errors import InputError
from scop.lists.read import ListSource, RankedList, read_list
from scop.lists.score_columns import MEASURES
from scop.loci.blacklist import Blacklist
from scop.loci.placing import numbered, place, rule_for
from scop.model.pair.fitting import MIN_ENTRIES
from scop.records.summaries.screen import Skipped
from scop.settings import Settings

type Sources = ListSource | Iterable[ListSource]

# What a folder of lists tends to hold beside them.
_NO_LIST = (
    r"(?i)\..*|(readme|licen[cs]e|md5sum|checksum)s?\b.*|.*\.(md|html?|json|ya?ml|md5|tbi|csi|log|pdf|png|svg|sh|py|r)"
)


@dataclass(frozen=True)
class Member:
    source: ListSource
    name: str
    query: bool
    in_library: bool

    def skipped(self, code: str, text: str) -> Skipped:
        return Skipped(self.name, os.fspath(self.source) if _is_path(self.source) else None, code, text)


def gather(queries: Sources, against: Sources | None) -> list[Member]:
    """With nothing to be screened against, the lists are a library alone. A file given twice is one list."""
    asked, library = (
        _by_identity(queries if against is not None else []),
        _by_identity(against if against is not None else queries),
    )
    sources = library | asked
    if len(sources) < 2 or not library or (against is not None and not asked):
        raise InputError("A screen needs two different lists or more. Give files, or folders that hold them.")
    labels = labels_for(list(sources.values()))
    return [
        Member(sources[key], label, key in asked, key in library) for key, label in zip(sources, labels, strict=True)
    ]


def _is_path(source: ListSource) -> bool:
    return isinstance(source, str | os.PathLike)


def _by_identity(sources: Sources) -> dict[object, ListSource]:
    return {os.path.realpath(each) if _is_path(each) else id(each): each for each in _unfolded(sources)}


def _unfolded(sources: Sources) -> Iterator[ListSource]:
    given: Iterable[ListSource] = [sources] if isinstance(sources, str | os.PathLike | pd.DataFrame) else sources
    for source in given:
        if _is_path(source) and Path(source).is_dir():
            inside = sorted(Path(source).iterdir())
            yield from (path for path in inside if not path.is_dir() and not re.fullmatch(_NO_LIST, path.name))
        else:
            yield source


def read(
    member: Member, settings: Settings, blacklist: Blacklist | None, rank: str | int | None, better: str | None
) -> RankedList | Skipped:
    """Outside the blacklist and without its peaks' names and measures, so that hundreds fit in memory."""
    try:
        ranked = read_list(member.source, member.name, rank, better)
    except InputError as error:
        return member.skipped("unreadable", str(error))
    where = ranked.about.source or member.name
    if ranked.holds_genes:
        return member.skipped("unreadable", f"{where} lists genes, and a screen needs peaks. Use `scop compare`.")
    if blacklist:
        ranked.warnings += blacklist.warnings(ranked.rows)
        ranked.rows = blacklist.remove_from(ranked.rows)
    no_names = pd.Categorical.from_codes(np.zeros(len(ranked.rows), dtype=int), ["."])
    rows = ranked.rows.drop(columns=list(MEASURES))
    ranked.rows = rows.assign(chrom=rows["chrom"].astype("category"), name=no_names)
    (entries,) = place(numbered([ranked], None)[0], rule_for([ranked], settings), settings.window)
    if len(entries) < MIN_ENTRIES:
        cure = "A more relaxed cutoff would give more."
        return member.skipped("too_short", f"{where} has {len(entries)} peaks, and a fit needs {MIN_ENTRIES}. {cure}")
    return ranked
