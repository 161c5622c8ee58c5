"""The lists of a screen: found in their folders, named, and read."""

import logging
import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import TypeGuard

import numpy as np
import pandas as pd
from msgspec import structs

from scop.analysis.inputs import labels_for
from scop.analysis.screen.crowd import Crowd
from scop.analysis.screen.workers import mapped
from scop.errors import InputError
from scop.lists.read import ListSource, RankedList, read_list
from scop.lists.score_columns import MEASURES
from scop.loci.blacklist import Blacklist
from scop.loci.placing import numbered, place, rule_for
from scop.model.ranks import MIN_ENTRIES
from scop.records.summaries.screen import Skipped
from scop.settings import Settings

type Sources = ListSource | Iterable[ListSource]
type Progress = Callable[[str, int, int], None]  # a stage's title, how much of it is done, and its total

_log = logging.getLogger(__name__)

# What a folder of lists tends to hold beside them.
_NO_LIST = (
    r"(?i)\..*|(readme|licen[cs]e|md5sum|checksum)s?\b.*|.*\.(md|html?|json|ya?ml|md5|tbi|csi|log|pdf|png|svg|sh|py|r)"
)


@dataclass(frozen=True)
class Member:
    """A file or table that was given, which holds one list or, if it is a catalogue, many."""

    source: ListSource
    name: str
    query: bool
    in_library: bool


@dataclass
class Library:
    lists: dict[str, RankedList]
    members: dict[str, Member]  # where each list came from
    factors: dict[str, str]  # for the lists that are part of a catalogue, what its name column calls them
    skipped: list[Skipped]
    crowd: Crowd


def read_library(
    queries: Sources,
    against: Sources | None,
    settings: Settings,
    blacklist: Blacklist | None = None,
    rank: str | int | None = None,
    better: str | None = None,
    cores: int = 1,
    progress: Progress = lambda *_: None,
) -> Library:
    """The lists that can be used, however few, and why the others can't."""
    given = gather(queries, against)
    read_one = partial(read, settings=settings, blacklist=blacklist, rank=rank, better=better)
    outcomes = list(mapped(read_one, given, cores, partial(progress, "Reading lists")))
    taken = {member.name for member in given}
    lists, members, factors, skipped = {}, {}, {}, []
    for member, parts in zip(given, outcomes, strict=True):
        if None not in parts:
            _log.info("%s holds %d factors, and was split by its name column", member.name, len(parts))
        for factor, outcome in parts.items():
            if factor is not None:
                outcome.name = _free_name(factor, member.name, taken)
                taken.add(outcome.name)
                factors[outcome.name] = factor
            if isinstance(outcome, Skipped):
                skipped.append(outcome)
            else:
                lists[outcome.name], members[outcome.name] = outcome, member

    crowd = Crowd(list(lists.values()), settings)
    for name in crowd.drop_other_assemblies():
        stranger = lists.pop(name)
        text = (
            f"{_where(stranger, factors.get(name))} overlaps most of the lists no more than chance would, so it seems "
            "to be of another genome assembly. Lift it over; or, if its assembly is right, use `scop compare` on it."
        )
        skipped.append(Skipped(name, stranger.about.source, "other_assembly", text))
    return Library(lists, members, factors, skipped, crowd)


def _free_name(factor: str, catalogue: str, taken: set[str]) -> str:
    names = chain([factor, f"{factor} ({catalogue})"], (f"{factor} ({catalogue}) {n}" for n in count(2)))
    return next(name for name in names if name not in taken)


def _where(ranked: RankedList, factor: str | None = None) -> str:
    whole = ranked.about.source or ranked.name
    return whole if factor is None else f"{factor} in {whole}"


def gather(queries: Sources, against: Sources | None) -> list[Member]:
    """With nothing to be screened against, the lists are a library alone. A file given twice is one list."""
    if against is None:
        asked, library = {}, _by_identity(queries)
    else:
        asked, library = _by_identity(queries), _by_identity(against)
    if not library or (against is not None and not asked):
        raise InputError("No list was found. Give files of peaks, or folders that hold them.")
    sources = library | asked
    labels = labels_for(list(sources.values()))
    return [
        Member(sources[key], label, key in asked, key in library) for key, label in zip(sources, labels, strict=True)
    ]


def _is_path(source: ListSource) -> TypeGuard[str | os.PathLike[str]]:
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
) -> dict[str | None, RankedList | Skipped]:
    """A catalogue's lists by their factors; or any other file's one list, under None.

    They lie outside the blacklist, and lack their peaks' names and measures so that hundreds fit in memory.
    """
    source = os.fspath(member.source) if _is_path(member.source) else None
    try:
        ranked = read_list(member.source, member.name, rank, better)
    except InputError as error:
        return {None: Skipped(member.name, source, "unreadable", str(error))}
    if ranked.holds_genes:
        text = f"{_where(ranked)} lists genes, and peaks are needed. For genes, use `scop compare`."
        return {None: Skipped(member.name, source, "unreadable", text)}
    if blacklist:
        ranked.warnings += blacklist.warnings(ranked.rows)
    parts: dict[str | None, RankedList] = dict(_split(ranked)) if "factor" in ranked.rows else {None: ranked}
    for part in parts.values():
        rows = (blacklist.remove_from(part.rows) if blacklist else part.rows).drop(columns=list(MEASURES))
        no_names = pd.Categorical.from_codes(np.zeros(len(rows), dtype=int), ["."])
        part.rows = rows.assign(chrom=rows["chrom"].astype("category"), name=no_names)
    return {factor: too_short(part, settings, factor) or part for factor, part in parts.items()}


def _split(catalogue: RankedList) -> Iterator[tuple[str | None, RankedList]]:
    warnings = [notice for notice in catalogue.warnings if notice.code != "catalogue"]
    for factor, rows in catalogue.rows.groupby("factor", observed=True):
        about = structs.replace(catalogue.about, rows=len(rows))
        rows = rows.drop(columns="factor").reset_index(drop=True)
        yield factor, replace(catalogue, rows=rows, about=about, warnings=warnings, unscored=0)


def too_short(ranked: RankedList, settings: Settings, factor: str | None = None) -> Skipped | None:
    """Why a list is skipped, if it has too few peaks for a fit."""
    (entries,) = place(numbered([ranked], None)[0], rule_for([ranked], settings), settings.window)
    if len(entries) >= MIN_ENTRIES:
        return None
    text = f"{_where(ranked, factor)} has {len(entries)} peaks, and a fit needs {MIN_ENTRIES}."
    return Skipped(ranked.name, ranked.about.source, "too_short", f"{text} A more relaxed cutoff would give more.")
