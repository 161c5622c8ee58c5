"""Figures 2 and 3 of the paper, drawn again from fresh simulations and with both estimators."""

import logging
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from scop.io.files import staged, write_text
from scop.model import li
from scop.model.curves import Ranking, global_idr
from scop.model.pair.fitting import fit
from scop.model.ranks import Floats
from scop.report.figures.drawing import BLUE, GREEN, LISTS, VERMILION, as_svg, style
from scop.simulate.cases import PAPER_CASES

_log = logging.getLogger(__name__)


def draw_figures(folder: Path, seed: int) -> None:
    for name, cases in (("figure-2", ("I", "II")), ("figure-3", ("III",))):
        with style():
            figure = Figure(figsize=(13, 3.3 * len(cases) + 0.4), layout="constrained")
            for row, case in zip(figure.subplots(len(cases), 4, squeeze=False), cases, strict=True):
                _log.info("Fitting Case %s", case)
                _draw_case(list(row), case, seed)
            figure.legend(*figure.axes[2].get_legend_handles_labels(), loc="outside lower center", ncols=4)
            write_text(folder / f"{name}.svg", as_svg(figure))
            with staged(folder / f"{name}.png") as partial:
                figure.savefig(partial, format="png", dpi=110)


def _draw_case(row: list[Axes], case: str, seed: int) -> None:
    scores, classes = PAPER_CASES[case].draw(seed)
    shared = ~np.isnan(scores).any(axis=1)
    _draw_venn(row[0], scores, f"Case {case} (simulated)")

    local, _ = li.local_idr(scores[shared])
    ranking = Ranking(-local)
    ranks = np.arange(1, len(ranking) + 1)
    row[1].plot(ranks, ranking.running_mean(classes[shared] != 3), color="black", label="Truth")
    row[1].plot(ranks, global_idr(local)[ranking.order], "--", color=VERMILION, label="Li's IDR")
    row[1].set(title="Li's IDR, on shared loci", xlabel="Loci selected", ylabel="IDR", ylim=(-0.02, 1))
    row[1].legend(loc="upper left")

    default, paper = fit(scores, bootstrap=0), fit(scores, model="paper", bootstrap=0)
    for j, axes in enumerate(row[2:]):
        ranking = Ranking(scores[:, j])
        ranks = np.arange(1, len(ranking) + 1)
        axes.plot(ranks, ranking.running_mean(classes != 3), color="black", linewidth=2.5, label="Truth")
        axes.plot(ranks, 1 - default.curves[j]["cop"], color=BLUE, label="SCOP, correlated")
        axes.plot(ranks, 1 - paper.curves[j]["cop"], "--", color=VERMILION, label="SCOP, paper")
        axes.plot(ranks, default.curves[j]["naive_venn"], ":", color=GREEN, label="NaiveVenn")
        axes.set(title=f"IDR_{j + 1}", xlabel=f"Rank in list {j + 1}", ylabel="IDR", ylim=(-0.02, 1))


def _draw_venn(axes: Axes, scores: Floats, title: str) -> None:
    absent = np.isnan(scores)
    for j, centre in enumerate((-0.5, 0.5)):
        axes.add_patch(Circle((centre, 0), 1, color=LISTS[j], alpha=0.35))
        axes.text(centre * 1.6, 1.1, f"List {j + 1}", ha="center")
    for x, count in ((-1, absent[:, 1].sum()), (0, (~absent.any(axis=1)).sum()), (1, absent[:, 0].sum())):
        axes.text(x, 0, f"{count:,}", ha="center", va="center")
    axes.set(title=title, xlim=(-1.6, 1.6), ylim=(-1.2, 1.4), aspect="equal")
    axes.set_axis_off()
