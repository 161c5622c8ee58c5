"""A heat map of the comparisons of every two lists."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scop.findings import cobinding
from scop.findings.groups import Compared
from scop.report.figures.drawing import style
from scop.report.figures.matrix import SCORE_HOW_TO_READ, matrix
from scop.report.rendering import Picture, picture

_FITS_BESIDE_ANOTHER = 8  # lists
_AGREEMENT_HOW_TO_READ = (
    "Each cell is the agreement of two replicates, as in the table. "
    "A grey cell is a list with itself, or a pair with too few peaks to judge."
)


@dataclass(frozen=True)
class AllPairs:
    lists: int
    picture: Picture

    @property
    def wide(self) -> bool:
        return self.lists > _FITS_BESIDE_ANOTHER


def all_pairs(pairs: Sequence[Compared], title: str, folder: Path, file: str) -> AllPairs | None:
    """The heat map of these pairs, if two or more of them could be fitted."""
    names = list(dict.fromkeys(name for each in pairs for name in each.summary.names))
    fitted = [each.summary for each in pairs if each.summary.fitted]
    if len(fitted) < 2:
        return None
    of_factors, values = fitted[0].kind == "cobinding", np.full((len(names), len(names)), np.nan)
    for summary in fitted:
        i, j = map(names.index, summary.names)
        values[i, j] = values[j, i] = cobinding.score(summary) if of_factors else summary.agreement[0].share
    with style():
        if of_factors:
            return AllPairs(len(names), picture(matrix(values, names, "Score"), folder, file, title, SCORE_HOW_TO_READ))
        axes = matrix(values, names, "Agreement", shares=True)
        return AllPairs(len(names), picture(axes, folder, file, title, _AGREEMENT_HOW_TO_READ))
