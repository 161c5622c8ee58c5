"""A user's files to the inputs of a search for patterns. They are read, and skipped, as in a screen."""

import logging
import os
from collections.abc import Sequence
from dataclasses import replace

from msgspec import structs

from scop.analysis.bigwigs import users_tracks
from scop.analysis.inputs import Inputs, labels_for
from scop.analysis.screen.library import Library, Member, Sources, gather, read_library
from scop.errors import InputError
from scop.loci.blacklist import Blacklist
from scop.records.summaries.patterns import FEWEST_LISTS
from scop.records.summaries.screen import Skipped
from scop.settings import Settings

type Bigwigs = Sequence[str | os.PathLike[str]]

_log = logging.getLogger(__name__)


def read_factors(
    sources: Sources,
    settings: Settings,
    blacklist: Blacklist | None,
    rank: str | int | None,
    better: str | None,
    names: Sequence[str] | None,
    bigwigs: Bigwigs | None,
) -> tuple[Inputs, list[Skipped]]:
    """`names` and `bigwigs` have one for each list that was given, even if it is then skipped."""
    given = gather(sources, None)
    names_given, bigwig_of = _one_each("names", names, given), _one_each("bigwigs", bigwigs, given)
    library = read_library([member.source for member in given], None, settings, blacklist, rank, better)
    if library.factors and (names_given or bigwig_of):
        raise InputError("names and bigwigs go file by file, and a file here holds several factors. Leave them out.")
    _require_enough(library)

    lists, skipped = list(library.lists.values()), library.skipped
    tracks = users_tracks([bigwig_of[ranked.name] for ranked in lists] if bigwig_of else None, lists)
    if names_given:
        labels = labels_for([member.source for member in given], list(names_given.values()))
        renamed = dict(zip(names_given, labels, strict=True))
        lists = [replace(ranked, name=renamed[ranked.name]) for ranked in lists]
        skipped = [structs.replace(each, name=renamed[each.name]) for each in skipped]
    for each in skipped:
        _log.warning("Skipped %s: %s", each.name, each.text)
    return Inputs(lists, blacklist, tracks), skipped


def _one_each[T](setting: str, values: Sequence[T] | None, given: Sequence[Member]) -> dict[str, T]:
    """The values by the name of the list that each is for."""
    if values is None:
        return {}
    count = 1 if isinstance(values, str | os.PathLike) else len(values)
    if count != len(given) or count < FEWEST_LISTS:
        raise InputError(
            f"{setting} has {count} for {len(given)} different lists. "
            f"Give {FEWEST_LISTS} lists or more, and one for each, in the same order."
        )
    return {member.name: value for member, value in zip(given, values, strict=True)}


def _require_enough(library: Library) -> None:
    usable = len(library.lists)
    if usable >= FEWEST_LISTS:
        return
    text = f"Patterns need {FEWEST_LISTS} different lists of peaks or more"
    if library.skipped:
        reasons = "".join(f"\n  - {each.text}" for each in library.skipped)
        raise InputError(f"{text}, and {usable} could be used:{reasons}")
    raise InputError(f"{text}, and got {usable}. For two, use `scop compare --kind cobinding`.")
