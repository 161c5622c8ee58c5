"""A value for every pair of lists, as a heat map with like lists side by side."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from scop.findings.words import percent
from scop.model.ranks import Floats, Ints

SCORE_HOW_TO_READ = (
    "The darker a cell, the more the strongest quarter of each of its two lists is shared with the other. "
    "Like lists stand side by side, so a dark block is a set of factors that go together."
)
_NUMBERED_UP_TO = 12


def clustered(values: Floats) -> Ints:
    distance = 1 - np.nan_to_num(np.fmin(values, values.T))
    return leaves_list(linkage(squareform(distance, checks=False), "average", optimal_ordering=True))


def matrix(values: Floats, names: Sequence[str], measure: str, shares: bool = False) -> Axes:
    """The figure grows with the lists, so that every name can be read. `shares` are shown as percentages."""
    order = clustered(values)
    values, labels = values[np.ix_(order, order)], _shortened([names[i] for i in order])
    small = len(names) > 30
    side = max(3, len(names) * (0.125 if small else 0.25)) + (0.06 if small else 0.08) * max(map(len, labels)) + 0.4
    figure = Figure(figsize=(side + (1.3 if shares else 0.9), side), layout="constrained")
    axes = figure.add_subplot()
    axes.set_facecolor("#e4e4e4")  # of the cells that have no value
    image = axes.imshow(values, cmap="Blues", vmin=0, vmax=1, interpolation="none")
    figure.colorbar(
        image, shrink=min(0.7, 3 / side), pad=0.2 / side, label=measure, format=PercentFormatter(1) if shares else None
    )
    axes.set_xticks(range(len(names)), labels, rotation=90)
    axes.set_yticks(range(len(names)), labels)
    axes.tick_params(labelsize=7.5 if small else 10, length=2)
    for i, j in np.argwhere(np.isfinite(values)) if len(names) <= _NUMBERED_UP_TO else ():
        colour = "white" if values[i, j] > 0.6 else "black"
        text = percent(values[i, j]) if shares else f"{values[i, j]:.2f}"
        axes.text(j, i, text, ha="center", va="center", color=colour, size=min(10, 78 / len(names)))
    return axes


def _shortened(names: list[str], most: int = 44) -> list[str]:
    """A long name loses its middle: public files tend to differ at their ends."""
    return [name if len(name) <= most else f"{name[: most // 3]}…{name[most // 3 + 1 - most :]}" for name in names]
