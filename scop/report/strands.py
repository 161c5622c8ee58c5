"""Strand cross-correlation in a study's index: the curves, and ENCODE's guide to them."""

from collections.abc import Mapping
from itertools import batched
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from scop.records.assays import ASSAYS
from scop.records.cross_correlation import SHIFTS, CrossCorrelation
from scop.report.drawing import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION, legend, panel, style
from scop.report.pages import Picture, picture

LEAST_NSC, LEAST_RSC = 1.05, 0.8

_COLOURS = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, GREY)
_CROWDED = 0.4  # a baseline that only far more reads per base than a mammal's library has can reach


def low_measures(strands: CrossCorrelation, assay: str) -> list[str]:
    """The guide is for ChIP with sharp peaks. Where reads crowd a small genome, NSC is near 1 whatever the signal."""
    if ASSAYS[assay].broad or ASSAYS[assay].cut_sites:
        return []
    low_nsc = strands.nsc is not None and strands.nsc < LEAST_NSC and strands.curve[-1] < _CROWDED
    return ["nsc"] * low_nsc + ["rsc"] * (strands.rsc is not None and strands.rsc < LEAST_RSC)


def curves(by_group: Mapping[str, tuple[str, Mapping[str, CrossCorrelation]]], folder: Path) -> list[Picture]:
    """`by_group` gives each group's label and samples. Every curve is saved."""
    how = (
        "A peak at the fragment length (●) is signal. A spike at the read length (○) comes from repeats, "
        "and should be the lower of the two in a ChIP with sharp peaks."
    )
    with style():
        return [
            picture(_curves(dict(part)), folder, f"strands-{group}-{number}", label, how)
            for group, (label, samples) in by_group.items()
            for number, part in enumerate(batched(samples.items(), len(_COLOURS)), 1)
        ]


def _curves(samples: Mapping[str, CrossCorrelation]) -> Axes:
    axes = panel("Shift between the strands (bp)", "Correlation above that at 1,500 bp")
    for (name, strands), colour in zip(samples.items(), _COLOURS, strict=False):
        above = np.array(strands.curve) - strands.curve[-1]
        axes.plot(SHIFTS, above, color=colour, linewidth=1.1, label=name)
        for shift, face in ((strands.fragment_length, colour), (strands.phantom_length, "white")):
            if shift is not None:
                axes.plot(shift, above[SHIFTS.index(shift)], "o", color=colour, markerfacecolor=face, markersize=5)
    axes.set_xlim(SHIFTS[0], SHIFTS[-1])
    axes.ticklabel_format(axis="y", scilimits=(-2, 3))
    legend(axes)
    return axes
