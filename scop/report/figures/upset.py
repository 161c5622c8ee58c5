"""UpSet plots: a bar over each column of dots, which mark a set of lists."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from scop.model.ranks import Flags
from scop.report.figures.drawing import wrapped

_BARS, _ROW, _TOP = 2.3, 0.24, 0.45  # inches: the bars, a list's row of dots, and the legend


def axes_over_sets(held: Flags, names: Sequence[str], tallest: float) -> Axes:
    """Empty axes for bars at x = 0, 1, … up to `tallest`. `held` has a row for each name and a column for each set."""
    labels = [wrapped(name, 18) for name in names]
    rows = _ROW * len(labels) * (1.4 if any("\n" in label for label in labels) else 1)
    height, left = _TOP + _BARS + rows + 0.15, max(0.17, 0.05 + 0.015 * min(max(map(len, labels)), 18))
    figure = Figure(figsize=(4.8, height))
    dots = figure.add_axes((left, 0.1 / height, 0.99 - left, rows / height), frameon=False)
    sets = held.shape[1]
    x, y = np.meshgrid(np.arange(sets), np.arange(len(labels)))
    dots.vlines(x[0], held.argmax(axis=0), len(labels) - 1 - held[::-1].argmax(axis=0), color="#222222", zorder=3)
    dots.scatter(x, y, 55 if sets < 12 else 36, np.where(held, "#222222", "#dddddd").ravel(), zorder=2)
    dots.set(xlim=(-0.6, sets - 0.4), ylim=(len(labels) - 0.5, -0.5), xticks=[])
    dots.set_yticks(range(len(labels)), labels, fontsize=8.5)
    dots.tick_params(length=0)

    bars = figure.add_axes((left, (0.15 + rows) / height, 0.99 - left, _BARS / height), sharex=dots)
    bars.set(ylabel="Number of loci", ylim=(0, 1.22 * tallest))
    bars.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    bars.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    return bars
