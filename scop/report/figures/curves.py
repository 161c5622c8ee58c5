"""Curves down one list, for a comparison of any number of lists. They are thinned, so their size is bounded."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scop.model.curves import Ranking
from scop.model.ranks import Floats
from scop.report.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    LISTS,
    ORANGE,
    VERMILION,
    by_rank,
    legend,
    panel,
    style,
    wrapped,
)
from scop.results.comparison import Comparison

_POINTS = 400
_RANK = "Rank, strongest first"
_SIDE_BY_SIDE = 3


def thinned_curve(result: Comparison, j: int) -> pd.DataFrame:
    """A few hundred points of the curve of list j. Here and below, lists are numbered from 1."""
    rows = result.curve(j)
    if len(rows) <= _POINTS:
        return rows
    ranks = np.r_[np.geomspace(1, len(rows), _POINTS // 4), np.linspace(1, len(rows), _POINTS)]
    return rows.iloc[np.unique(ranks.astype(int)) - 1]


def of_replicate(result: Comparison, j: int) -> Axes:
    """The chance of a repeat, beside the other estimates of how much of the list's top is reproduced."""
    axes, curve, summary = _panel(result, j), thinned_curve(result, j), result.summary
    has_repeat = summary.repeat_parameters is not None
    if has_repeat:
        _line_with_band(axes, curve, "p_repeat", BLUE, "A repeat should find")
    if summary.is_pair or not has_repeat:  # in a joint fit, the two are one number
        _line_with_band(axes, curve, "cop", ORANGE, "SCOP's COP")
    axes.plot(curve["rank"], 1 - curve["naive_venn"], ":", color=GREEN, label="Seen in another list")
    if summary.li_parameters:
        axes.plot(curve["rank"], 1 - _li_idr(result, j, curve), "--", color=VERMILION, label="1 − the classic IDR")
    return _finished(axes, result, j)


def of_factor(result: Comparison, j: int) -> Axes:
    axes = _panel(result, j)
    _draw_cop(axes, result, j)
    return axes


def check_of_fit(result: Comparison, j: int) -> Axes:
    axes, curve = panel(_RANK, "Share that no other list holds", result.summary.names[j - 1]), thinned_curve(result, j)
    axes.plot(curve["rank"], curve["naive_venn"], color=GREEN, linewidth=2, label="Seen")
    axes.plot(curve["rank"], curve["fitted_venn"], "--", color="black", label="Expected by the fit")
    return _finished(axes, result, j)


def side_by_side(result: Comparison) -> Figure:
    """The paper's curves for every list: IDR for replicates, and COP for factors."""
    names, cobinding = result.summary.names, result.summary.kind == "cobinding"
    rows, columns = math.ceil(len(names) / _SIDE_BY_SIDE), min(len(names), _SIDE_BY_SIDE)
    with style():
        figure = Figure(figsize=(4.5 * columns, 4.2 * rows), layout="constrained")
        for j, name in enumerate(names, 1):
            axes = figure.add_subplot(rows, columns, j, title=wrapped(name), xlabel=_RANK)
            axes.set_ylabel("Share in both, top down" if cobinding else "Share not reproduced, top down")
            (_draw_cop if cobinding else _draw_idr)(axes, result, j)
    return figure


def _panel(result: Comparison, j: int) -> Axes:
    return panel(_RANK, f"Share of the {result.summary.things} down to this rank", result.summary.names[j - 1])


def _draw_cop(axes: Axes, result: Comparison, j: int) -> None:
    curve = thinned_curve(result, j)
    _line_with_band(axes, curve, "cop", LISTS[j - 1], "SCOP's COP")
    axes.plot(curve["rank"], 1 - curve["naive_venn"], ":", color="black", label="Plain overlap")
    _finished(axes, result, j)


def _draw_idr(axes: Axes, result: Comparison, j: int) -> None:
    curve, summary = thinned_curve(result, j), result.summary
    axes.plot(curve["rank"], curve["idr"], color=BLUE, linewidth=2, label="SCOP's IDR")
    axes.fill_between(curve["rank"], 1 - curve["cop_high"], 1 - curve["cop_low"], color=BLUE, alpha=0.2, lw=0)
    axes.plot(curve["rank"], curve["naive_venn"], ":", color=GREEN, label="In no other list")
    if summary.is_pair and summary.repeat_parameters:
        axes.plot(curve["rank"], 1 - curve["p_repeat"], color=ORANGE, label="A repeat would miss")
    if summary.li_parameters:
        axes.plot(curve["rank"], _li_idr(result, j, curve), "--", color=VERMILION, label="The classic IDR")
    axes.axhline(summary.settings.threshold, color=GREY, linewidth=0.8, label="Threshold")
    _finished(axes, result, j)


def _li_idr(result: Comparison, j: int, curve: pd.DataFrame) -> Floats:
    """At each rank k, Li's global IDR for a selection the size of the shared loci among the top k."""
    li = result.loci["li_idr"].to_numpy()
    order = Ranking(result.loci[f"score_{j}"].to_numpy()).order
    shared_so_far = np.cumsum(~np.isnan(li[order]))[curve["rank"] - 1]
    return np.r_[np.nan, np.sort(li)][shared_so_far]


def _line_with_band(axes: Axes, curve: pd.DataFrame, column: str, colour: str, label: str) -> None:
    axes.plot(curve["rank"], curve[column], color=colour, linewidth=2, label=label)
    axes.fill_between(curve["rank"], curve[f"{column}_low"], curve[f"{column}_high"], color=colour, alpha=0.2, lw=0)


def _finished(axes: Axes, result: Comparison, j: int) -> Axes:
    by_rank(axes, result.summary.lists[j - 1].entries)
    legend(axes)
    return axes
