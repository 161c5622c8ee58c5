"""The figures of patterns. Most are a grid with a row for each list and a column for each pattern."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from scop.findings.patterns import ExactSet
from scop.model.ranks import Floats
from scop.records.summaries.patterns import HeldOut, PatternsSummary
from scop.records.summaries.signal import BINS, Signal
from scop.report.figures.drawing import BLUE, GREY, ORANGE, legend, panel
from scop.report.figures.upset import axes_over_sets
from scop.results.patterns import by_name

_WIDTH, _ROW, _NARROWEST_COLUMN, _LETTER, _LINE = 4.8, 0.2, 0.23, 0.07, 0.14  # inches
_LONGEST_LIST_NAME, _LONGEST_PATTERN_NAME = 26, 42
_MOST_ROWS_IN_VIEW = 30  # under a taller grid, the patterns' numbers are repeated
_LEAST_GAIN_AXIS = 0.5  # so that noise is not magnified into a trend
LEAST_PRINTED = 0.05  # smaller shares would fill the grid with numbers


def shares_of_patterns(summary: PatternsSummary) -> Axes:
    """How much of each pattern each list holds."""
    names = _like_beside_like(summary)
    shares = np.array([[each.held[name] / each.loci for each in summary.patterns] for name in names])
    axes = _grid(summary, names, _row_height(names))
    _fill(axes, shares, "Blues")
    return axes


def shares_of_lists(summary: PatternsSummary) -> Axes:
    """How much of each list falls in each pattern, or stands alone."""
    names, lists = _like_beside_like(summary), {entry.name: entry for entry in summary.lists}
    counts = np.array([[*(each.held[name] for each in summary.patterns), lists[name].alone] for name in names])
    axes = _grid(summary, names, _row_height(names), last=["Alone"])
    _fill(axes, counts / counts.sum(axis=1, keepdims=True), "Purples")
    axes.axvline(len(summary.patterns) - 0.5, color=GREY, linewidth=1)
    return axes


def signal_by_pattern(summary: PatternsSummary, signal: Signal) -> Axes:
    """Each track's mean profile at each pattern's sites. A row has one scale."""
    track_of = {summary.names[track.of_list - 1]: k for k, track in enumerate(signal.tracks)}
    names = [name for name in _like_beside_like(summary) if name in track_of]
    axes = _grid(summary, names, row_height=2 * _ROW)
    across, lines = np.linspace(-0.44, 0.44, BINS), []
    for row, name in enumerate(names):
        profiles = np.array([group.tracks[track_of[name]].profile for group in signal.groups], dtype=float)
        known = profiles[np.isfinite(profiles)]
        low, high = known.min(initial=0), known.max(initial=0)
        heights = 0.84 * (profiles - low) / ((high - low) or 1)
        lines += [np.column_stack([column + across, row + 0.42 - each]) for column, each in enumerate(heights)]
        axes.annotate(f" {high:.3g}", (1, row - 0.3), xycoords=("axes fraction", "data"), size=7, va="center")
    axes.set_facecolor("#f0f3f6")
    axes.add_collection(LineCollection(lines, color=BLUE, linewidth=1), autolim=False)
    return axes


def upset(sets: Sequence[ExactSet]) -> Axes:
    """Only the lists that are in some set get a row."""
    names = list(dict.fromkeys(name for each in sets for name in each.lists))
    held = np.array([[name in each.lists for each in sets] for name in names])
    axes = axes_over_sets(held, [_shortened(name, 18) for name in names], sets[0].loci)
    bars = axes.bar(range(len(sets)), [each.loci for each in sets], color=BLUE)
    axes.bar_label(bars, fmt="{:,.0f}", fontsize=8, padding=2, rotation=90 if len(sets) > 7 else 0)
    axes.set_ylabel("Number of sites")
    axes.tick_params(bottom=False)
    return axes


def held_out_gain(held_out: HeldOut) -> Axes:
    axes = panel("Number of patterns", "Gain in log likelihood per site")
    axes.plot(range(1, len(held_out.gains) + 1), held_out.gains, ".-", color=BLUE, label="At held-out sites")
    axes.plot(held_out.chosen, held_out.gains[held_out.chosen - 1], "o", color=ORANGE, markersize=9, label="Chosen")
    highest = max(*held_out.gains, _LEAST_GAIN_AXIS)
    axes.set_ylim(min(held_out.gains) - 0.05 * highest, 1.05 * highest)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    legend(axes)
    return axes


def _like_beside_like(summary: PatternsSummary) -> list[str]:
    """The lists, by the pattern that holds most of each one's shared sites, and then by how much of it they hold."""

    def place(name: str) -> tuple[int, int]:
        held = [each.held[name] for each in summary.patterns]
        return int(np.argmax(held)) if any(held) else len(held), -max(held, default=0)

    return sorted(by_name(summary.names), key=place)


def _row_height(rows: Sequence[str]) -> float:
    return float(np.clip(2 / len(rows), _ROW, 2 * _ROW))


def _fill(axes: Axes, shares: Floats, colours: str) -> None:
    size = 7 if shares.shape[1] > 8 else 9
    axes.imshow(shares, colours, vmin=0, vmax=1, aspect="auto", interpolation="none")
    for row, column in np.argwhere(shares >= LEAST_PRINTED):
        share = shares[row, column]
        percent = 100 if share == 1 else min(round(100 * share), 99)  # never rounded up to all
        colour = "white" if share > 0.6 else "black"
        axes.text(column, row, str(percent), ha="center", va="center", color=colour, size=size)


def _grid(summary: PatternsSummary, rows: Sequence[str], row_height: float, last: Sequence[str] = ()) -> Axes:
    """Empty axes with a column for each pattern, and then for `last`. The figure grows, so names keep their size."""
    columns = [*(f"{each.number}. {each.name}" for each in summary.patterns), *last]
    rows = [_shortened(name, _LONGEST_LIST_NAME) for name in rows]
    left, right = 0.15 + _LETTER * max(map(len, rows)), 0.45
    across = max(_WIDTH - left - right, _NARROWEST_COLUMN * (len(summary.patterns) + 1))
    letters_in_column = int(across / len(columns) / _LETTER) - 1
    upright = all(len(word) <= letters_in_column for label in columns for word in label.split())
    if upright:
        columns = [textwrap.fill(label, letters_in_column) for label in columns]
        top = 0.15 + _LINE * max(len(label.splitlines()) for label in columns)
    else:
        columns = [textwrap.shorten(label, _LONGEST_PATTERN_NAME, placeholder=" …") for label in columns]
        top = 0.15 + _LETTER * max(map(len, columns))
    down = row_height * len(rows)
    width, height = left + across + right, top + down + 0.25
    axes = Figure(figsize=(width, height)).add_axes((left / width, 0.25 / height, across / width, down / height))
    axes.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    axes.set_yticks(range(len(rows)), rows)
    axes.set_xticks(range(len(columns)), columns, rotation=0 if upright else 90)
    axes.tick_params(labelsize=8, length=0, labeltop=True, labelbottom=False)
    axes.hlines(np.arange(len(rows)) + 0.5, -0.5, len(columns) - 0.5, color="white", linewidth=0.8)
    axes.vlines(np.arange(len(columns)) + 0.5, -0.5, len(rows) - 0.5, color="white", linewidth=0.8)
    axes.spines[:].set_visible(False)
    if len(rows) > _MOST_ROWS_IN_VIEW:
        for column, pattern in enumerate(summary.patterns):
            axes.text(column, len(rows), str(pattern.number), ha="center", va="center", size=8)
    return axes


def _shortened(name: str, most: int) -> str:
    """A long name loses its middle: public files tend to differ at their ends."""
    return name if len(name) <= most else f"{name[: most // 2]}…{name[most // 2 + 1 - most :]}"
