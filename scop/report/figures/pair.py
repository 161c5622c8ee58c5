"""The figures that only two lists have. Each is thinned, so that its size doesn't grow with the lists."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import PercentFormatter

from scop.model.curves import shared_by_tenth
from scop.model.ranks import Floats, quantiles
from scop.report.figures.curves import check_of_fit, thinned_curve
from scop.report.figures.drawing import (
    BLUE,
    GREEN,
    LISTS,
    ORANGE,
    Drawn,
    by_rank,
    legend,
    panel,
    wrapped,
)
from scop.results.comparison import Comparison

_DOTS = 15_000


def _name(result: Comparison, j: int) -> str:
    return result.summary.lists[j - 1].name


def _longest(result: Comparison) -> int:
    return max(entry.entries for entry in result.summary.lists)


def overlap_and_ranks(result: Comparison) -> Iterator[Drawn]:
    things = result.summary.things
    how = f"Each bar is one list. Its green part is also in the other list, however strong or weak the {things} are."
    yield Drawn(_overlap(result), "overlap", "Overlap", how)
    if result.summary.fitted:
        how = (
            f"Agreement is a cloud along the diagonal, tightest at the lower left. The grey margins hold the {things} "
            "that one list lacks. Long lists are sampled."
        )
        yield Drawn(_rank_against_rank(result), "ranks", "Rank against rank", how)


def checks_of_fit(result: Comparison) -> Iterator[Drawn]:
    how = "The two lines should run together. Where they part, SCOP's curve describes these lists badly."
    for j in (1, 2):
        yield Drawn(check_of_fit(result, j), f"fit-{j}", f"Check of fit, list {j}", how)


def _overlap(result: Comparison) -> Axes:
    counts, axes = result.summary.counts, panel("Number of loci", "List")
    alone = [entry.entries - counts.shared for entry in result.summary.lists]
    axes.barh([0, 1], counts.shared, 0.5, color=GREEN, label=f"In both: {counts.shared:,}")
    axes.barh([0, 1], alone, 0.5, left=counts.shared, color="#cccccc", label="In this list alone")
    for row, count in enumerate(alone):
        axes.text(0, row - 0.3, wrapped(f" {_name(result, row + 1)}: {count + counts.shared:,}"), va="bottom")
    by_rank(axes, _longest(result))
    axes.set(ylim=(1.45, -0.7), yticks=[0, 1], yticklabels=["1", "2"])
    legend(axes)
    return axes


def _rank_against_rank(result: Comparison) -> Axes:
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
    axes = panel("Length k of the two top lists", "Share common to both top k")
    shorter = min((1, 2), key=lambda j: result.summary.lists[j - 1].entries)
    curve = thinned_curve(result, shorter)
    axes.plot(curve["rank"], curve["cat"], color=BLUE, label="Correspondence at the top")
    by_rank(axes, result.summary.lists[shorter - 1].entries)
    legend(axes)
    return axes


def naive_venn(result: Comparison, j: int) -> Floats:
    return result.curve(j)["naive_venn"].to_numpy()


def deciles(result: Comparison) -> Axes:
    axes, tenth = panel("Tenth of the list, strongest first", "Share that the other list holds"), np.arange(1, 11)
    for j in (1, 2):
        shares = shared_by_tenth(naive_venn(result, j))
        axes.bar(tenth + 0.4 * j - 0.6, shares, 0.4, color=LISTS[j - 1], label=_name(result, j))
    axes.set(xticks=tenth, ylim=(0, 1.02))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    legend(axes)
    return axes


def summit_distances(result: Comparison) -> Floats:
    if not result.summary.pairing.has_windows:
        return np.empty(0)
    return (result.loci["summit_2"] - result.loci["summit_1"]).dropna().to_numpy(dtype=float)


def distances(result: Comparison) -> Axes:
    axes, window = (panel("Second summit minus first (bp)", "Shared loci"), result.summary.settings.window)
    step = max(window // 30, 1) | 1  # odd, so that every bin holds as many whole numbers
    reach = (window // step + 1.5) * step
    axes.stairs(*np.histogram(summit_distances(result), np.arange(-reach, reach + 1, step)), fill=True, color=GREEN)
    return axes
