"""Which of three lists or more hold each locus."""

import numpy as np
from matplotlib.axes import Axes

from scop.records.summaries.comparison import Summary
from scop.report.figures.drawing import BLUE, GREEN, ORANGE
from scop.report.figures.upset import axes_over_sets


def upset(summary: Summary) -> Axes:
    axes, x = _over_sets_of_lists(summary), np.arange(len(summary.overlaps))
    seen, selected = (np.array([getattr(each, name) for each in summary.overlaps]) for name in ("seen", "selected"))
    axes.bar(x, selected, 0.7, color=BLUE, label="Selected")
    bars = axes.bar(x, seen - selected, 0.7, selected, color=ORANGE, label="Not selected")
    axes.bar_label(bars, [f"{count:,}" for count in seen], fontsize=8, rotation=90 if len(x) > 8 else 0, padding=2)
    return _finished(axes)


def seen_against_fitted(summary: Summary) -> Axes:
    axes, x = _over_sets_of_lists(summary), np.arange(len(summary.overlaps))
    seen, fitted = [each.seen for each in summary.overlaps], [each.fitted or 0 for each in summary.overlaps]
    axes.bar(x, seen, 0.7, color=GREEN, alpha=0.6, label="Seen")
    axes.hlines(fitted, x - 0.42, x + 0.42, color="black", linewidth=2, label="Expected by the fit")
    return _finished(axes)


def _over_sets_of_lists(summary: Summary) -> Axes:
    shown = sorted({j for each in summary.overlaps for j in each.lists})
    held = np.array([[j in each.lists for each in summary.overlaps] for j in shown])
    tallest = max(max(each.seen, each.fitted or 0) for each in summary.overlaps)
    return axes_over_sets(held, [summary.names[j - 1] for j in shown], tallest)


def _finished(axes: Axes) -> Axes:
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    return axes
