"""Strand cross-correlation in a study's index."""

from collections.abc import Mapping, Sequence
from itertools import batched
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from scop.records.cross_correlation import SHIFTS, CrossCorrelation
from scop.records.study import SampleRow
from scop.report.figures.drawing import COLOURS, legend, panel, style
from scop.report.rendering import Picture, picture

MOST_FIGURES = 40


def curves(samples: Sequence[SampleRow], folder: Path) -> list[Picture]:
    """A figure for each group, as long as the page stays small."""
    by_group: dict[tuple[str, str], dict[str, CrossCorrelation]] = {}
    for row in samples:
        if row.cross_correlation:
            by_group.setdefault((row.group, row.label), {})[row.sample] = row.cross_correlation
    parts = [(label, dict(part)) for (_, label), of in by_group.items() for part in batched(of.items(), len(COLOURS))]
    how = (
        "A clear peak at the fragment length (●) is signal. A spike at the read length (○) comes from repeats, "
        "and should be the lower of the two in a ChIP with sharp peaks."
    )
    with style():
        return [
            picture(_curves(part), folder, f"strands-{number}", label, how)
            for number, (label, part) in enumerate(parts[:MOST_FIGURES], 1)
        ]


def _curves(samples: Mapping[str, CrossCorrelation]) -> Axes:
    axes = panel("Shift between the strands (bp)", "Correlation above that at 1,500 bp")
    for (name, strands), colour in zip(samples.items(), COLOURS, strict=False):
        above = np.array(strands.curve) - strands.curve[-1]
        axes.plot(SHIFTS, above, color=colour, linewidth=1.1, label=name)
        for shift, face in ((strands.fragment_length, colour), (strands.phantom_length, "white")):
            if shift is not None:
                axes.plot(shift, above[SHIFTS.index(shift)], "o", color=colour, markerfacecolor=face, markersize=5)
    axes.set_xlim(SHIFTS[0], SHIFTS[-1])
    axes.ticklabel_format(axis="y", scilimits=(-3, 3))
    legend(axes)
    return axes
