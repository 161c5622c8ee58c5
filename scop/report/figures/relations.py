"""How the samples of a study relate: their distances, their correlations and their principal components."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.cluster.hierarchy import dendrogram, leaves_list, linkage
from scipy.spatial.distance import squareform

from scop.model.ranks import Floats
from scop.records.counts import Relations
from scop.report.figures.drawing import COLOURS, GREY, wrapped

_MARKERS = "os^DvPX"  # one more than the colours, so that a pair of the two comes again only after 42 groups
_MOST_NUMBERED, _MOST_NAMED, _MOST_IN_LEGEND = 12, 60, 16


def distance_map(relations: Relations) -> Axes:
    distances = np.array(relations.distances)
    axes = _heat_map(relations, distances, "Distance (log2)", "Blues_r", (0, max(distances.max(), 0.01)))
    tree = axes.inset_axes((0, 1.01, 1, 0.14))
    dendrogram(_tree(relations), ax=tree, no_labels=True, link_color_func=lambda _: GREY)
    tree.collections[0].set_linewidth(0.8)
    tree.set_axis_off()
    return axes


def correlation_map(relations: Relations) -> Axes:
    correlations = np.array(relations.correlations, dtype=float)
    return _heat_map(relations, correlations, "Correlation", "Blues", (np.nanmin(np.append(correlations, 0)), 1))


def _tree(relations: Relations) -> Floats:
    condensed = squareform(np.array(relations.distances), checks=False)
    return linkage(condensed, "average", optimal_ordering=len(relations.samples) <= _MOST_NAMED)


def _marks(relations: Relations) -> dict[str, tuple[str, str]]:
    """The colour and the marker of each group."""
    groups = dict.fromkeys(sample.group for sample in relations.samples)
    return dict(zip(groups, zip(cycle(COLOURS), cycle(_MARKERS)), strict=False))


def _heat_map(relations: Relations, values: Floats, measure: str, colours: str, limits: tuple[float, float]) -> Axes:
    """In the order of the tree of distances. Each row has the mark that its group has among the components."""
    order = leaves_list(_tree(relations))
    values, samples = values[np.ix_(order, order)], [relations.samples[i] for i in order]
    names = [_shortened(sample.name) for sample in samples] if len(samples) <= _MOST_NAMED else []
    side = max(4.0, 0.13 * len(names) + 0.07 * max(map(len, names), default=0))
    figure = Figure(figsize=(side + 0.8, side + 0.3), layout="constrained")
    axes = figure.add_subplot(facecolor="#e4e4e4")  # which shows where a cell has no value
    image = axes.imshow(values, colours, vmin=limits[0], vmax=limits[1], interpolation="none")
    figure.colorbar(image, shrink=0.6, label=measure)
    axes.set_xticks(range(len(names)), names, rotation=90)
    axes.set_yticks(range(len(names)), names)
    axes.tick_params(labelsize=9 if len(names) <= 20 else 7, length=0)
    axes.tick_params(axis="y", pad=14)
    axes.spines[:].set_visible(False)
    for group, (colour, marker) in _marks(relations).items():
        rows = [row for row, sample in enumerate(samples) if sample.group == group]
        left, size = [-0.12 / side] * len(rows), min(6, 160 / len(samples))
        axes.plot(
            left, rows, marker, color=colour, markersize=size, transform=axes.get_yaxis_transform(), clip_on=False
        )
    for i, j in np.argwhere(np.isfinite(values)) if len(samples) <= _MOST_NUMBERED else ():
        is_dark = sum(image.to_rgba(values[i, j])[:3]) < 1.6
        size = min(9, 70 / len(samples))
        axes.text(j, i, f"{values[i, j]:.2f}", ha="center", va="center", color="w" if is_dark else "k", size=size)
    return axes


def _shortened(name: str, most: int = 24) -> str:
    return name if len(name) <= most else f"{name[: most // 3]}…{name[most // 3 + 1 - most :]}"


def components(relations: Relations, labels: Mapping[str, str]) -> Axes:
    """Both axes have one scale, so that a component that explains little looks as small as it is."""
    marks, places = _marks(relations), np.array(relations.components)
    figure = Figure(figsize=(4.8, 4.3), layout="constrained")
    axes = figure.add_subplot()
    for group, (colour, marker) in marks.items():
        rows = [row for row, sample in enumerate(relations.samples) if sample.group == group]
        axes.plot(*places[rows].T, marker, color=colour, markersize=7, alpha=0.85)
    strays = {each.sample for each in relations.misplaced}
    for sample, place in zip(relations.samples, places, strict=True):
        if sample.name in strays and len(strays) <= _MOST_NUMBERED:
            to_the_left = place[0] > 0
            axes.annotate(
                _shortened(sample.name),
                place,
                (-16 if to_the_left else 16, 10),
                textcoords="offset points",
                ha="right" if to_the_left else "left",
                size=9,
                arrowprops={"arrowstyle": "-", "linewidth": 0.6},
            )
    x, y = (f"Component {n} ({share:.0%} of the variance)" for n, share in enumerate(relations.explained, 1))
    axes.set(xlabel=x, ylabel=y)
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.1)
    if len(marks) <= _MOST_IN_LEGEND:
        titles = [wrapped(labels[group], 24) for group in marks]
        columns = 3 if max(map(len, titles)) <= 14 else 2
        figure.legend(axes.lines, titles, loc="outside lower center", ncols=columns, labelspacing=0.25)
    return axes
