"""The figures of a joint fit."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scop.records.summaries.joint import JointSummary
from scop.report.figures.drawing import BLUE, GREEN, GREY, ORANGE, by_rank, legend, panel, style, wrapped
from scop.report.figures.pair import thinned_curve
from scop.report.figures.upset import axes_over_sets
from scop.results.comparison import Combination


def upset(summary: JointSummary) -> Axes:
    axes, x = _over_sets_of_lists(summary), np.arange(len(summary.overlaps))
    seen, selected = (np.array([getattr(each, name) for each in summary.overlaps]) for name in ("seen", "selected"))
    axes.bar(x, selected, 0.7, color=BLUE, label="Selected")
    bars = axes.bar(x, seen - selected, 0.7, selected, color=ORANGE, label="Not selected")
    axes.bar_label(bars, [f"{count:,}" for count in seen], fontsize=8, rotation=90 * (len(x) > 8), padding=2)
    return _finished(axes)


def seen_against_fitted(summary: JointSummary) -> Axes:
    axes, x = _over_sets_of_lists(summary), np.arange(len(summary.overlaps))
    seen, fitted = [each.seen for each in summary.overlaps], [each.fitted or 0 for each in summary.overlaps]
    axes.bar(x, seen, 0.7, color=GREEN, alpha=0.6, label="Seen")
    axes.hlines(fitted, x - 0.42, x + 0.42, color="black", linewidth=2, label="Expected by the fit")
    return _finished(axes)


def _over_sets_of_lists(summary: JointSummary) -> Axes:
    shown = sorted({j for each in summary.overlaps for j in each.lists})
    held = np.array([[j in each.lists for each in summary.overlaps] for j in shown])
    tallest = max(max(each.seen, each.fitted or 0) for each in summary.overlaps)
    return axes_over_sets(held, [summary.names[j - 1] for j in shown], tallest)


def _finished(axes: Axes) -> Axes:
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    return axes


def _draw_idr(axes: Axes, result: Combination, j: int) -> None:
    curve = thinned_curve(result, j)
    axes.plot(curve["rank"], curve["idr"], color=BLUE, linewidth=2, label=f"SCOP's IDR_{j}")
    axes.fill_between(curve["rank"], 1 - curve["cop_high"], 1 - curve["cop_low"], color=BLUE, alpha=0.2, lw=0)
    axes.axhline(result.summary.settings.threshold, color=GREY, linewidth=0.8, label="Threshold")
    axes.plot(curve["rank"], curve["naive_venn"], ":", color=GREEN, label="In no other list: seen")
    axes.plot(curve["rank"], curve["fitted_venn"], "--", color="black", linewidth=1, label="In no other list: fitted")
    by_rank(axes, result.summary.lists[j - 1].entries)
    legend(axes)


def idr(result: Combination, j: int) -> Axes:
    axes = panel("Rank, strongest first", "Share not reproduced, top down", result.summary.names[j - 1])
    _draw_idr(axes, result, j)
    return axes


def all_curves(result: Combination) -> Figure:
    names = result.summary.names
    rows = -(-len(names) // 3)
    with style():
        figure = Figure(figsize=(13.5, 4.2 * rows), layout="constrained")
        for j, name in enumerate(names, 1):
            labels = {"xlabel": "Rank, strongest first", "ylabel": "Share not reproduced, top down"}
            _draw_idr(figure.add_subplot(rows, 3, j, title=wrapped(name), **labels), result, j)
    return figure
