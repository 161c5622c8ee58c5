"""A whole screen."""

import logging
from dataclasses import asdict, replace
from functools import partial
from itertools import combinations, product
from numbers import Integral

import numpy as np
from msgspec import structs

from scop.analysis.inputs import versions
from scop.analysis.screen.crowd import Crowd
from scop.analysis.screen.library import Library, Progress, Sources, read_library
from scop.analysis.screen.workers import mapped
from scop.errors import FitError, InputError
from scop.lists.read import RankedList
from scop.loci.blacklist import Blacklist
from scop.loci.peaks import match_peaks
from scop.model.curves import TOP, at_share, screening_score
from scop.model.pair.fitting import fit_lists
from scop.records.notices import Notice
from scop.records.summaries.comparison import SettingsUsed
from scop.records.summaries.screen import ScreenedList, ScreenedPair, ScreenSummary
from scop.results.screen import Screen
from scop.results.stored import SCHEMA_VERSION
from scop.settings import Settings, within

_log = logging.getLogger(__name__)
_CURVE = np.linspace(0.05, 1, 20)


def screen_lists(
    queries: Sources,
    against: Sources | None,
    settings: Settings,
    blacklist: Blacklist | None = None,
    rank: str | int | None = None,
    better: str | None = None,
    cores: int = 1,
    progress: Progress = lambda *_: None,
) -> Screen:
    if not within(cores, Integral, 1, 10**4):
        raise InputError(f"cores is {cores!r}; it must be a whole number, 1 or more.")
    library = read_library(queries, against, settings, blacklist, rank, better, cores, progress)
    lists, skipped = library.lists, library.skipped
    pairs = _pairs(library, every_pair=against is None)
    if not pairs and skipped:
        raise InputError("No pair of lists is left to screen:" + "".join(f"\n  - {each.text}" for each in skipped))
    if not pairs:
        raise InputError("A screen needs two different lists or more. Give files, or folders that hold them.")
    for each in skipped:
        _log.warning("Skipped %s: %s", each.name, each.text)
    fit = partial(_fit_pair, lists=lists, crowd=library.crowd, settings=settings)
    screened = list(mapped(fit, pairs, cores, partial(progress, "Fitting pairs")))

    about = [
        ScreenedList(
            name=name,
            query=library.members[name].query,
            factor=library.factors.get(name),
            notices=ranked.warnings,
            **structs.asdict(ranked.about),
        )
        for name, ranked in lists.items()
    ]
    used = SettingsUsed(**asdict(replace(settings, select="cop")), blacklist=blacklist.about if blacklist else None)
    screened.sort(key=lambda pair: (-np.nan_to_num(pair.score, nan=-1), pair.names))
    return Screen(screened, ScreenSummary(about, skipped, used, versions(), SCHEMA_VERSION))


def _pairs(library: Library, every_pair: bool) -> list[tuple[str, str]]:
    names, members = library.lists, library.members
    if every_pair:
        return list(combinations(names, 2))
    return [(a, b) for a, b in product(names, names) if a != b and members[a].query and members[b].in_library]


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
