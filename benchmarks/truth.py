"""Scoring a fit against the truth of a simulation, or against further replicates. The tests use these too."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from scop import Fit
from scop.genome.intervals import overlaps
from scop.lists.read import read_list
from scop.model.curves import Ranking, curve_gap
from scop.model.ranks import Flags, Floats

CONFIRMED_WITHIN = 150  # bp between summits


def true_curves(scores: Floats, both: Flags) -> list[Floats]:
    return [Ranking(column).running_mean(both) for column in scores.T]


def curve_error(fit: Fit, scores: Floats, both: Flags) -> float:
    """The mean gap to the true share of "both" past rank 100, in the worse list."""
    return max(map(curve_gap, (curve["cop"] for curve in fit.curves), true_curves(scores, both)))


def false_share(selected: Flags, true: Flags) -> float:
    return int((selected & ~true).sum()) / max(int(selected.sum()), 1)


def band_coverage(fit: Fit, scores: Floats, both: Flags) -> float:
    """The share of ranks past 100, in both lists, at which the band holds the true curve."""
    pairs = zip(fit.curves, true_curves(scores, both), strict=True)
    inside = [((curve["cop_low"] <= true) & (true <= curve["cop_high"]))[100:] for curve, true in pairs]
    return float(np.concatenate(inside).mean())


def holds_true_site(loci: pd.DataFrame, study: Path, groups: list[str]) -> Flags:
    """Whether each window holds a true site of every one of these factors."""
    holds = np.ones(len(loci), dtype=bool)
    for group in groups:
        sites = pd.read_csv(study / f"truth/{group}.bed", sep="\t", usecols=[0, 1, 2], names=["chrom", "start", "end"])
        holds &= among(loci, sites)
    return holds


def among(loci: pd.DataFrame, regions: pd.DataFrame) -> Flags:
    """Whether each locus overlaps any of the regions."""
    return np.isin(np.arange(len(loci)), overlaps(loci, regions)[0])


@cache
def read_peaks(file: Path) -> pd.DataFrame:
    return read_list(file, file.name).rows


def confirmed(loci: pd.DataFrame, judges: Sequence[Path]) -> Flags:
    """Whether any of these lists has a summit near each locus's summit, or a peak over it."""
    peaks = pd.concat(map(read_peaks, judges), ignore_index=True)
    reach = peaks.assign(
        start=np.minimum(peaks["start"], peaks["summit"] - CONFIRMED_WITHIN),
        end=np.maximum(peaks["end"], peaks["summit"] + CONFIRMED_WITHIN + 1),
    )
    return among(loci.assign(start=loci["summit"], end=loci["summit"] + 1), reach)
