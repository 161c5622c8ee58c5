"""The figures of a test between two conditions."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from scop.records.summaries.conditions import ConditionsSummary
from scop.records.summaries.signal import BINS, LociGroup, Signal
from scop.report.figures.drawing import BLUE, GREEN, GREY, PURPLE, VERMILION, legend, panel, wrapped
from scop.report.figures.signal import mark_positions
from scop.results.conditions import gained_and_lost

_GROUP_MARKS = ((PURPLE, "o"), (GREEN, "s"))
_MOST_NAMED = 40  # samples


def ma_plot(sites: pd.DataFrame, summary: ConditionsSummary) -> Axes:
    """Each site's change against its mean count, with the shift and its interval."""
    shift = summary.shift
    axes = panel("Mean count", "log2 fold change", " over ".join(summary.labels))
    sites = sites[sites["mean"] > 0]
    gained, lost = gained_and_lost(sites, summary.settings.fdr)
    up, down = ("Gained", "Lost") if shift.low is not None else ("Rose", "Fell")
    size = float(np.clip(20_000 / len(sites), 3, 14))
    for flags, colour, label in (
        (~gained & ~lost, "#909090", "Not clear"),
        (lost, BLUE, down),
        (gained, VERMILION, up),
    ):
        points = sites[flags]
        label = f"{label}: {len(points):,}"
        axes.scatter(points["mean"], points["log2_fold"], size, colour, lw=0, alpha=0.7, label=label, rasterized=True)
    axes.axhline(0, color="black", linewidth=0.7)
    if shift.log2 is not None and shift.low is not None and shift.high is not None:
        axes.axhline(shift.log2, color="black", linestyle="--", linewidth=1.4, label="Overall shift")
        axes.axhspan(shift.low, shift.high, color=GREY, alpha=0.18, linewidth=0, zorder=0)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    if sites["mean"].max() > 10 * sites["mean"].min():
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.xaxis.set_minor_formatter(StrMethodFormatter("{x:,g}"))
    legend(axes)
    for handle in axes.get_legend().findobj(PathCollection):  # type: ignore[union-attr]
        handle.set_sizes([30])
    return axes


def sample_levels(summary: ConditionsSummary) -> Axes:
    """Each sample's binding by the reference, in a row of its own."""
    samples = sorted(summary.samples, key=lambda sample: summary.groups.index(sample.group))
    height = max(4.1, 1.6 + 0.2 * min(len(samples), _MOST_NAMED))
    axes = Figure(figsize=(4.8, height), layout="constrained").add_subplot()
    for group, label, (colour, marker) in zip(summary.groups, summary.labels, _GROUP_MARKS, strict=True):
        rows = [row for row, sample in enumerate(samples) if sample.group == group]
        levels = np.array([samples[row].level for row in rows], dtype=float)
        axes.plot(levels, rows, marker, color=colour, label=label)
        axes.plot([levels.mean()] * 2, [rows[0] - 0.4, rows[-1] + 0.4], color=colour, linewidth=1)
    named = samples if len(samples) <= _MOST_NAMED else []
    axes.set_yticks(range(len(named)), [wrapped(sample.name, 22) for sample in named], fontsize=9)
    axes.set(ylim=(len(samples) - 0.4, -0.6), xlabel="Binding level (log2)")
    axes.grid(axis="y", color="#eeeeee")
    handles = axes.lines[::2]
    axes.figure.legend(handles, [wrapped(label, 26) for label in summary.labels], loc="outside lower center", ncols=2)
    return axes


def signal_side_by_side(signal: Signal, group: LociGroup, labels: list[str]) -> Axes:
    """The two conditions at one group of sites: their means, and under those their heat maps on one colour scale."""
    figure = Figure(figsize=(4.8, 5.4), layout="constrained")
    means, maps = figure.subplots(2, 2, sharex=True, sharey="row", height_ratios=(1, 3))
    unit = signal.tracks[0].unit
    # A few towers must not leave the rest blank.
    top = max(*(np.percentile(around.rows, 98) for around in group.tracks), 1e-6)
    for above, axes, around, label, (colour, _) in zip(means, maps, group.tracks, labels, _GROUP_MARKS, strict=True):
        above.plot(np.arange(BINS) + 0.5, np.array(around.profile, dtype=float), color=colour)
        above.set_title(wrapped(label, 20))
        extent = (0, BINS, 1, 0)
        image = axes.imshow(around.rows, "Blues", vmin=0, vmax=top, aspect="auto", interpolation="none", extent=extent)
        axes.spines[:].set(visible=True, color=GREY, linewidth=0.5)
        mark_positions(axes, signal)
        axes.tick_params(labelsize=9)
    means[0].set(ylabel="Mean", ylim=(0, None))
    maps[0].set(ylabel=f"{group.loci:,} sites", yticks=[])
    figure.colorbar(image, ax=maps, location="bottom", shrink=0.6, extend="max", label=unit)
    return maps[0]
