"""A whole screen."""

import logging
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from itertools import combinations, product
from numbers import Integral

import numpy as np
from msgspec import structs

from scop.analysis.pair import versions
from scop.analysis.screen import library
from scop.analysis.screen.crowd import Crowd
from scop.analysis.screen.workers import mapped
from scop.errors import FitError, InputError
from scop.lists.read import RankedList
from scop.loci.blacklist import Blacklist
from scop.loci.peaks import match_peaks
from scop.model.curves import TOP, at_share, screening_score
from scop.model.pair.fitting import fit_lists
from scop.records.notices import Notice
from scop.records.summaries.comparison import SettingsUsed
from scop.records.summaries.screen import ScreenedList, ScreenedPair, ScreenSummary, Skipped
from scop.results.screen import Screen
from scop.settings import Settings, within

type Progress = Callable[[str, int, int], None]  # a stage's title, how much of it is done, and its total

_log = logging.getLogger(__name__)
_CURVE = np.linspace(0.05, 1, 20)


def screen_lists(
    queries: library.Sources,
    against: library.Sources | None,
    settings: Settings,
    blacklist: Blacklist | None = None,
    rank: str | int | None = None,
    better: str | None = None,
    cores: int = 1,
    progress: Progress = lambda *_: None,
) -> Screen:
    if not within(cores, Integral, 1, 10**4):
        raise InputError(f"cores is {cores!r}; it must be a whole number, 1 or more.")
    members = {member.name: member for member in library.gather(queries, against)}
    read = partial(library.read, settings=settings, blacklist=blacklist, rank=rank, better=better)
    outcomes = list(mapped(read, list(members.values()), cores, partial(progress, "Reading lists")))
    lists = {each.name: each for each in outcomes if isinstance(each, RankedList)}
    skipped = [each for each in outcomes if isinstance(each, Skipped)]
    _require_pairs(_pairs(members, lists), skipped)

    crowd = Crowd(list(lists.values()), settings)
    for name in crowd.expel_strangers():
        where = lists.pop(name).about.source or name
        text = (
            f"{where} overlaps most of the lists no more than chance would, so it seems to be of another genome "
            "assembly. Lift it over; or, if its assembly is right, use `scop compare` on it."
        )
        skipped.append(members[name].skipped("other_assembly", text))
    pairs = _require_pairs(_pairs(members, lists), skipped)
    for each in skipped:
        _log.warning("Skipped %s: %s", each.name, each.text)
    fit = partial(_fit_pair, lists=lists, crowd=crowd, settings=settings)
    screened = list(mapped(fit, pairs, cores, partial(progress, "Fitting pairs")))

    about = [
        ScreenedList(name=name, query=members[name].query, notices=ranked.warnings, **structs.asdict(ranked.about))
        for name, ranked in lists.items()
    ]
    used = SettingsUsed(**asdict(settings), blacklist=blacklist.about if blacklist else None)
    screened.sort(key=lambda pair: (-np.nan_to_num(pair.score, nan=-1), pair.names))
    return Screen(screened, ScreenSummary(about, skipped, used, versions()))


def _pairs(members: dict[str, library.Member], lists: dict[str, RankedList]) -> list[tuple[str, str]]:
    if not any(member.query for member in members.values()):
        return list(combinations(lists, 2))
    return [(a, b) for a, b in product(lists, lists) if a != b and members[a].query and members[b].in_library]


def _require_pairs(pairs: list[tuple[str, str]], skipped: list[Skipped]) -> list[tuple[str, str]]:
    if not pairs:
        raise InputError("No pair of lists is left to screen:" + "".join(f"\n  - {each.text}" for each in skipped))
    return pairs


def _fit_pair(names: tuple[str, str], lists: dict[str, RankedList], crowd: Crowd, settings: Settings) -> ScreenedPair:
    """The steps of `scop compare`, without its tables."""
    matched = match_peaks([lists[name] for name in names], settings)
    matching = matched.matching
    chance = float(matching.local_chance[0, 1])
    try:
        fitted = fit_lists(matching.values("score"), settings, names, chance)
        (first, second), notices = (curve["cop"] for curve in fitted.curves), fitted.notices
    except FitError as error:
        first = second = np.full(1, np.nan)
        notices = [Notice("not_fitted", str(error))]
    (a, b), (i, j) = matching.sides, matching.in_all.T
    top_cop = float(at_share(first, TOP)), float(at_share(second, TOP))
    return ScreenedPair(
        names=names,
        entries=(len(a), len(b)),
        shared=len(i),
        chance=chance,
        cop=(float(first[-1]), float(second[-1])),
        top_cop=top_cop,
        score=screening_score(*top_cop),
        crowded=crowd.crowded(names, a.iloc[i], b.iloc[j]),
        notices=matched.notices + notices,
        curves=(at_share(first, _CURVE).tolist(), at_share(second, _CURVE).tolist()),
    )
