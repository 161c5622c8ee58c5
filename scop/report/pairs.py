"""What several comparisons say together: a heat map, the odd one out, and a final set."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scop.io.files import staged
from scop.model.curves import screening_score
from scop.records.study import FinalSet
from scop.records.summary import Finding, Summary
from scop.report.drawing import style
from scop.report.matrix import SCORE_HOW_TO_READ, matrix
from scop.report.pages import Picture, picture
from scop.results import findings


@dataclass(frozen=True)
class Compared:
    folder: str  # relative to the index
    summary: Summary
    role: str

    @property
    def names(self) -> list[str]:
        return self.summary.names

    @property
    def selected(self) -> int:
        return self.summary.counts.selected

    @property
    def verdict(self) -> Finding:
        return findings.verdict(self.summary)

    @property
    def agreement(self) -> list[float]:
        return findings.agreement(self.summary)

    @property
    def score(self) -> float:
        """As in a screen."""
        return screening_score(*(np.nan if entry.top_cop is None else entry.top_cop for entry in self.summary.lists))

    @property
    def weaker(self) -> str | None:
        entry = None if self.summary.cobinding else findings.weaker(self.summary)
        return entry.name if entry else None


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


def write_final_set(comparisons: list[Compared], folder: Path, file: str) -> FinalSet:
    """ENCODE's conservative set: the selection of the pair that selects most."""
    best = max(comparisons, key=lambda each: each.selected)
    with staged(folder / file) as partial:
        shutil.copyfile(folder / best.folder / f"selected{Path(file).suffix}", partial)
    return FinalSet(file, best.selected, " against ".join(best.names))
