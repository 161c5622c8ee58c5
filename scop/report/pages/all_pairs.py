"""What several comparisons say together: a heat map, and the odd one out."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scop.report.figures.drawing import style
from scop.report.figures.matrix import SCORE_HOW_TO_READ, matrix
from scop.report.rendering import Picture, picture
from scop.results import findings
from scop.results.final import Compared


@dataclass(frozen=True)
class AllPairs:
    title: str
    lists: int
    picture: Picture
    odd_one: str | None
    sentence: str


def all_pairs(comparisons: list[Compared], title: str, folder: Path, file: str) -> AllPairs | None:
    """For three lists or more."""
    names = list(dict.fromkeys(name for each in comparisons for name in each.names))
    if len(names) < 3:
        return None
    cobinding, values = comparisons[0].summary.cobinding, np.full((len(names), len(names)), np.nan)
    for each in comparisons:
        i, j = map(names.index, each.names)
        values[i, j], values[j, i] = [each.score] * 2 if cobinding else each.agreement
    with style():
        if cobinding:  # factors are expected to differ, so none is the odd one out
            drawn = picture(matrix(values, names, "Score"), folder, file, "Strong sites shared", SCORE_HOW_TO_READ)
            return AllPairs(title, len(names), drawn, None, "")
        how_to_read = "Each cell is the share of the row's list that is shared with the column's. Look for a pale row."
        drawn = picture(matrix(values, names, "Share"), folder, file, "Agreement of all pairs", how_to_read)
    return AllPairs(title, len(names), drawn, *_odd_one(comparisons, names))


def _odd_one(comparisons: list[Compared], names: list[str]) -> tuple[str | None, str]:
    """Each pair agrees as far as its shorter list does, so that a shallow replicate is not taken for a stranger."""
    mutual = np.full((len(names), len(names)), np.nan)
    for each in comparisons:
        i, j = map(names.index, each.names)
        mutual[i, j] = mutual[j, i] = each.agreement[findings.shorter(each.summary)]
    least = int(np.argmin(np.nanmean(mutual, axis=1)))
    rest = np.delete(np.delete(mutual, least, 0), least, 1)
    name, own, others = names[least], np.nanmean(mutual[least]), np.nanmean(rest) if np.isfinite(rest).any() else 0.0
    if own < min(0.75 * others, others - 0.1):
        agreement = f"it agrees with the others at {own:.0%}, and they with each other at {others:.0%}"
        return name, f"{name} is the odd one out: {agreement}."
    return None, f"None is clearly the odd one out. {name} agrees least with the others, at {own:.0%}."
