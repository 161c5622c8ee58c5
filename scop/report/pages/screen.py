"""index.html for a screen."""

import shlex
from collections import defaultdict
from dataclasses import dataclass
from math import isnan
from pathlib import Path

import numpy as np
from msgspec import structs

from scop.findings.words import span
from scop.records.notices import Notice, by_code
from scop.records.summaries.screen import ScreenedPair, ScreenSummary
from scop.report.methods import citations
from scop.report.methods.screen import screening
from scop.report.rendering import Picture, picture, render
from scop.results.screen import Screen
from scop.settings import DEFAULTS

_FLAGS = ("model", "window", "pairing")
_PLACES = ["Best", "Second", "Third"]
_CLOSE = 0.25  # the score under which two lists share little


@dataclass(frozen=True)
class CloserLook:
    """How to get the full report of one pair."""

    first: list[str]  # what to do before the command
    command: str


@dataclass(frozen=True)
class Partner:
    """A pair, as its first list sees it."""

    pair: ScreenedPair
    closer_look: CloserLook | None

    @property
    def name(self) -> str:
        return self.pair.names[1]

    @property
    def is_close(self) -> bool:
        return self.pair.score >= _CLOSE

    @property
    def shares(self) -> list[str]:
        """For either list, the range between the overlap seen beyond chance and the model's estimate."""
        beyond_chance = max(self.pair.shared - self.pair.chance, 0)
        seen = (beyond_chance / max(entries, 1) for entries in self.pair.entries)
        return [
            span([share] if isnan(estimate) else [share, estimate]).replace(" ", "\N{NO-BREAK SPACE}")
            for share, estimate in zip(seen, self.pair.cop, strict=True)
        ]

    @property
    def lines(self) -> list[str]:
        """Each curve as the points of an SVG line, in a box of 100 by 30."""
        return [
            " ".join(f"{100 * step / (len(curve) - 1):.0f},{30 * (1 - cop):.1f}" for step, cop in enumerate(curve))
            for curve in self.pair.curves
            if not isnan(curve[0])
        ]


def write_screen_page(screen: Screen, folder: Path, reading: list[str]) -> None:
    """`reading` holds the flags with which the lists were read."""
    summary = screen.summary
    queries = [entry.name for entry in summary.lists if entry.query]
    partners = defaultdict(list)
    for pair in screen.pairs:
        partners[pair.names[0]].append(Partner(pair, _closer_look(pair, summary, reading) if queries else None))
        if not queries:
            partners[pair.names[1]].append(Partner(_swapped(pair), None))
    notices = [notice for entry in summary.lists for notice in entry.notices]
    notices += [
        Notice(notice.code, f"{' against '.join(pair.names)}: {notice.text}")
        for pair in screen.pairs
        for notice in pair.notices
    ]
    render(
        "screen_queries.html" if queries else "screen_pairs.html",
        folder / "index.html",
        summary=summary,
        pairs=screen.pairs,
        places=_PLACES[: len(summary.lists) - 1],
        partners={name: partners[name] for name in queries or sorted(partners, key=str.casefold) if partners[name]},
        has_crowds=any(not isnan(pair.crowded) for pair in screen.pairs),
        picture=None if queries else _scores(screen, folder),
        best_look=_closer_look(screen.pairs[0], summary, reading),
        warnings=by_code(notices),
        methods=screening(summary),
        versions=summary.versions,
        citations=citations.CITATIONS[:1],
    )


def _swapped(pair: ScreenedPair) -> ScreenedPair:
    sided = ("names", "entries", "cop", "top_cop", "curves")
    return structs.replace(pair, **{name: getattr(pair, name)[::-1] for name in sided})


def _closer_look(pair: ScreenedPair, summary: ScreenSummary, reading: list[str]) -> CloserLook:
    entries, settings = {entry.name: entry for entry in summary.lists}, summary.settings
    first, words = [], []
    for entry in (entries[name] for name in pair.names):
        path = entry.source or ""
        if entry.factor:
            path = f"{_as_file_name(entry.name)}.bed"
            first.append(f"Save the rows of {entry.factor} in {entry.source} as {path}.")
        words.append(f"./{path}" if path.startswith("-") else path)
    words += ["--kind", "cobinding", *reading]
    for flag in _FLAGS:
        if getattr(settings, flag) != getattr(DEFAULTS, flag):
            words += [f"--{flag}", str(getattr(settings, flag))]
    if settings.blacklist:
        words.append(f"--blacklist={settings.blacklist.source}")
    return CloserLook(first, shlex.join(["scop", "compare", *words, "-o", _as_file_name("_vs_".join(pair.names))]))


def _as_file_name(name: str) -> str:
    return name.replace("/", "_").lstrip("-")


def _scores(screen: Screen, folder: Path) -> Picture:
    from scop.report.figures.drawing import style
    from scop.report.figures.matrix import SCORE_HOW_TO_READ, matrix

    place = {entry.name: i for i, entry in enumerate(screen.summary.lists)}
    scores = np.full((len(place), len(place)), np.nan)
    for pair in screen.pairs:
        i, j = (place[name] for name in pair.names)
        scores[i, j] = scores[j, i] = pair.score
    with style():
        return picture(matrix(scores, list(place), "Score"), folder, "pairs", "All pairs", SCORE_HOW_TO_READ)
