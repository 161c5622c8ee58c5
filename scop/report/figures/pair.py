"""The figures of one comparison. Each is thinned, so that its size doesn't grow with the lists."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from scop.model.curves import Ranking, shared_by_tenth
from scop.model.ranks import Floats, quantiles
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
from scop.results.comparison import Comparison, Tables

_POINTS, _DOTS = 400, 15_000


def _name(result: Comparison, j: int) -> str:
    return result.summary.lists[j - 1].name


def _thin(length: int) -> np.ndarray:
    if length <= _POINTS:
        return np.arange(length)
    return np.unique(np.r_[np.geomspace(1, length, _POINTS // 4), np.linspace(1, length, _POINTS)].astype(int)) - 1


def thinned_curve(result: Tables, j: int) -> pd.DataFrame:
    rows = result.curves[result.curves["list"] == j]
    return rows.iloc[_thin(len(rows))]


def _ranking(result: Comparison, j: int) -> Ranking:
    return Ranking(result.loci[f"score_{j}"].to_numpy())


def _longest(result: Comparison) -> int:
    return max(entry.entries for entry in result.summary.lists)


def overlap(result: Comparison) -> Axes:
    counts, axes = result.summary.counts, panel("Number of loci", "List")
    alone = [counts.only_1, counts.only_2]
    axes.barh([0, 1], counts.shared, 0.5, color=GREEN, label=f"In both: {counts.shared:,}")
    axes.barh([0, 1], alone, 0.5, left=counts.shared, color="#cccccc", label="In this list alone")
    for row, count in enumerate(alone):
        axes.text(0, row - 0.3, wrapped(f" {_name(result, row + 1)}: {count + counts.shared:,}"), va="bottom")
    by_rank(axes, _longest(result))
    axes.set(ylim=(1.45, -0.7), yticks=[0, 1], yticklabels=["1", "2"])
    legend(axes)
    return axes


def _draw_idr(axes: Axes, result: Comparison, j: int) -> None:
    curve = thinned_curve(result, j)
    axes.plot(curve["rank"], curve["idr"], color=BLUE, linewidth=2, label=f"SCOP's IDR_{j}")
    axes.fill_between(curve["rank"], 1 - curve["cop_high"], 1 - curve["cop_low"], color=BLUE, alpha=0.2, lw=0)
    axes.plot(curve["rank"], curve["naive_venn"], ":", color=GREEN, label="NaiveVenn")
    li = result.loci["li_idr"].to_numpy()
    if not np.isnan(li).all():
        # At rank k: Li's global IDR for a selection the size of the shared loci among the top k.
        shared_so_far = np.cumsum(~np.isnan(li[_ranking(result, j).order]))[curve["rank"] - 1]
        axes.plot(curve["rank"], np.r_[np.nan, np.sort(li)][shared_so_far], "--", color=VERMILION, label="Li's IDR")
    axes.axhline(result.summary.settings.threshold, color=GREY, linewidth=0.8, label="Threshold")
    by_rank(axes, result.summary.lists[j - 1].entries)
    legend(axes)


def idr(result: Comparison, j: int) -> Axes:
    axes = panel("Rank, strongest first", "Share not reproduced, top down", _name(result, j))
    _draw_idr(axes, result, j)
    return axes


def _draw_cop(axes: Axes, result: Comparison, j: int) -> None:
    curve = thinned_curve(result, j)
    axes.plot(curve["rank"], curve["cop"], color=LISTS[j - 1], linewidth=2, label=f"SCOP's COP_{j}")
    axes.fill_between(curve["rank"], curve["cop_low"], curve["cop_high"], color=LISTS[j - 1], alpha=0.25, lw=0)
    axes.plot(curve["rank"], 1 - curve["naive_venn"], ":", color="black", label="Plain overlap")
    by_rank(axes, result.summary.lists[j - 1].entries)
    legend(axes)


def cop(result: Comparison, j: int) -> Axes:
    axes = panel("Rank, strongest first", "Share in both, top down", _name(result, j))
    _draw_cop(axes, result, j)
    return axes


def curves_side_by_side(result: Comparison) -> Figure:
    cobinding = result.summary.settings.kind == "cobinding"
    with style():
        figure = Figure(figsize=(9, 4.2), layout="constrained")
        for j in (1, 2):
            axes = figure.add_subplot(1, 2, j, title=wrapped(_name(result, j)), xlabel="Rank, strongest first")
            axes.set_ylabel("Share in both, top down" if cobinding else "Share not reproduced, top down")
            (_draw_cop if cobinding else _draw_idr)(axes, result, j)
    return figure


def rank_against_rank(result: Comparison) -> Axes:
    axes = panel(*(wrapped(f"Rank in {_name(result, j)}", 36) for j in (1, 2)))
    rng = np.random.default_rng(0)
    rows = rng.permutation(len(result.loci))[:_DOTS]
    u = quantiles(result.loci[["score_1", "score_2"]].to_numpy())[rows]
    u = np.where(np.isnan(u), rng.uniform(1.04, 1.14, u.shape), u)
    selected = (result.loci["global_idr"] <= result.summary.settings.threshold).to_numpy()[rows]
    size = float(np.clip(8000 / len(rows), 1.2, 12))
    for chosen, colour, label in ((~selected, ORANGE, "Not selected"), (selected, BLUE, "Selected")):
        axes.scatter(u[chosen, 0], u[chosen, 1], s=size, color=colour, alpha=0.6, linewidths=0, rasterized=True)
        axes.plot([], [], "o", color=colour, label=label)
    for corner, width, height in (((1.02, 0), 0.14, 1), ((0, 1.02), 1, 0.14)):
        axes.add_patch(Rectangle(corner, width, height, color="#eeeeee", zorder=0))
    for axis, entry in zip((axes.xaxis, axes.yaxis), result.summary.lists, strict=True):
        axis.set_ticks([0, 0.5, 1.09], ["1", f"{entry.entries // 2:,}", "absent"])
    axes.set(xlim=(-0.01, 1.17), ylim=(-0.01, 1.17))
    legend(axes)
    return axes


def cat(result: Comparison) -> Axes:
    axes, shorter = (
        panel("k", "Share common to both top k"),
        1 + (result.summary.counts.only_2 < result.summary.counts.only_1),
    )
    curve = thinned_curve(result, shorter)
    axes.plot(curve["rank"], curve["cat"], color=BLUE, label="Correspondence at the top")
    axes.set_xlabel("Length k of the two top lists")
    by_rank(axes, result.summary.lists[shorter - 1].entries)
    legend(axes)
    return axes


def check_of_fit(result: Comparison, j: int) -> Axes:
    axes, curve = (
        panel("Rank, strongest first", "Share missing from the other list", _name(result, j)),
        thinned_curve(result, j),
    )
    axes.plot(curve["rank"], curve["naive_venn"], color=GREEN, linewidth=2, label="Seen")
    axes.plot(curve["rank"], curve["fitted_venn"], "--", color="black", label="Expected by the fit")
    by_rank(axes, result.summary.lists[j - 1].entries)
    legend(axes)
    return axes


def naive_venn(result: Comparison, j: int) -> Floats:
    return result.curves.loc[result.curves["list"] == j, "naive_venn"].to_numpy()


def deciles(result: Comparison) -> Axes:
    axes, tenth = (panel("Tenth of the list, strongest first", "Share that the other list holds"), np.arange(1, 11))
    for j in (1, 2):
        shares = shared_by_tenth(naive_venn(result, j))
        axes.bar(tenth + 0.4 * j - 0.6, shares, 0.4, color=LISTS[j - 1], label=_name(result, j))
    axes.set(xticks=tenth, ylim=(0, 1.02))
    legend(axes)
    return axes


def summit_distances(result: Comparison) -> Floats:
    if result.summary.pairing != "summit windows":
        return np.empty(0)
    return (result.loci["summit_2"] - result.loci["summit_1"]).dropna().to_numpy(dtype=float)


def distances(result: Comparison) -> Axes:
    axes, window = (panel("Second summit minus first (bp)", "Shared loci"), result.summary.settings.window)
    step = max(window // 30, 1) | 1  # odd, so that every bin holds as many whole numbers
    reach = (window // step + 1.5) * step
    axes.stairs(*np.histogram(summit_distances(result), np.arange(-reach, reach + 1, step)), fill=True, color=GREEN)
    return axes
