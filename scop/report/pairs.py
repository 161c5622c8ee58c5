"""What several comparisons say together: a heat map, the odd one out, and a final set."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from scop.io.files import staged
from scop.records.study import FinalSet
from scop.records.summary import Finding, Summary
from scop.report.drawing import style, wrapped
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
    def weaker(self) -> str | None:
        entry = None if self.summary.cobinding else findings.weaker(self.summary)
        return entry.name if entry else None


@dataclass(frozen=True)
class AllPairs:
    title: str
    picture: Picture
    odd_one: str | None
    sentence: str


def all_pairs(comparisons: list[Compared], title: str, folder: Path, file: str) -> AllPairs | None:
    """For three lists or more."""
    names = list(dict.fromkeys(name for each in comparisons for name in each.names))
    if len(names) < 3:
        return None
    shares, mutual = np.full((2, len(names), len(names)), np.nan)
    for each in comparisons:
        i, j = map(names.index, each.names)
        shares[i, j], shares[j, i] = each.agreement
        mutual[i, j] = mutual[j, i] = min(shares[i, j], shares[j, i])
    least = int(np.argmin(np.nanmean(mutual, axis=1)))
    rest = np.delete(np.delete(mutual, least, 0), least, 1)
    own, others = np.nanmean(mutual[least]), np.nanmean(rest) if np.isfinite(rest).any() else 0.0
    is_odd = own < min(0.75 * others, others - 0.1)
    sentence = (
        f"{names[least]} is the odd one out: it agrees with the others at {own:.0%}, "
        f"and they with each other at {others:.0%}."
        if is_odd
        else f"None is clearly the odd one out. {names[least]} agrees least with the others, at {own:.0%}."
    )
    if comparisons[0].summary.cobinding:  # factors are expected to differ
        is_odd, sentence = False, "The overlap seen beyond chance."
    how_to_read = (
        "Each cell is the share of the row's list that is shared with the column's. Look for a pale row or column."
    )
    with style():
        drawn = picture(_heat_map(shares, names), folder, file, "Agreement of all pairs", how_to_read)
    return AllPairs(title, drawn, names[least] if is_odd else None, sentence)


def _heat_map(shares: np.ndarray, names: list[str]) -> Any:
    side = min(4.2 + 0.25 * len(names), 14)
    figure = Figure(figsize=(side + 0.6, side - 0.6), layout="constrained")
    axes, labels = (
        figure.add_subplot(xlabel="… shared with this list", ylabel="Share of this list …"),
        [wrapped(name, 24) for name in names],
    )
    figure.colorbar(axes.imshow(shares, cmap="Blues", vmin=0, vmax=1), shrink=0.7, label="Share")
    axes.set_xticks(range(len(names)), labels, rotation=35, ha="right", rotation_mode="anchor")
    axes.set_yticks(range(len(names)), labels)
    for i, j in np.argwhere(np.isfinite(shares)) if len(names) <= 12 else ():
        axes.text(
            j, i, f"{shares[i, j]:.2f}", ha="center", va="center", color="white" if shares[i, j] > 0.6 else "black"
        )
    return axes


def write_final_set(comparisons: list[Compared], folder: Path, file: str) -> FinalSet:
    """ENCODE's conservative set: the selection of the pair that selects most."""
    best = max(comparisons, key=lambda each: each.selected)
    with staged(folder / file) as partial:
        shutil.copyfile(folder / best.folder / f"selected{Path(file).suffix}", partial)
    return FinalSet(file, best.selected, " against ".join(best.names))
