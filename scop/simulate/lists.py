"""Simulated cases as the tables and files that `scop compare` reads."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import log_ndtr

from scop.io.files import staged
from scop.io.tsv import write_tsv
from scop.model.ranks import Floats
from scop.simulate.cases import CLASSES, Case
from scop.simulate.joint_cases import JointCase

# Every locus has a slot of two windows, reported or not. So peaks meet by chance as often as the model says.
_PER_CHROMOSOME, _SPACING, _WIDTH = 10_000, 300, 200


def peak_tables(case: Case, seed: int) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Two narrowPeak tables, scored by one-sided p-values as in the paper, and each locus's true class."""
    scores, classes = case.draw_all(seed)
    (first, second), loci = _as_peaks(scores)
    return first, second, loci.assign(**{"class": np.array(CLASSES)[classes[loci.index]]}).reset_index(drop=True)


def replicate_tables(case: JointCase, seed: int) -> tuple[list[pd.DataFrame], pd.DataFrame]:
    """A narrowPeak table for each list, and the number of lists in which each locus is signal."""
    scores, signal = case.draw_all(seed)
    tables, loci = _as_peaks(scores)
    return tables, loci.assign(signal_in=signal.sum(axis=1)[loci.index])


def _as_peaks(scores: Floats) -> tuple[list[pd.DataFrame], pd.DataFrame]:
    """Each list's peaks, and the loci that some list reports, indexed by their rows of `scores`."""
    reported = np.flatnonzero(~np.isnan(scores).all(axis=1))
    chromosome, slot = np.divmod(reported, _PER_CHROMOSOME)
    loci = pd.DataFrame({"chrom": "chr" + pd.Series(chromosome + 1).astype(str)})
    loci["start"] = (slot + 1) * _SPACING
    loci["end"] = loci["start"] + _WIDTH
    loci["name"] = "simulated_" + pd.Series(loci.index + 1).astype(str)
    tables = [
        loci.assign(
            score=0, strand=".", signalValue=z, pValue=-log_ndtr(-z) / np.log(10), qValue=-1, peak=_WIDTH // 2
        ).dropna()
        for z in scores[reported].T
    ]
    return tables, loci.set_index(reported)


def write_case(case: Case, seed: int, folder: Path) -> None:
    names = ("list_1.narrowPeak", "list_2.narrowPeak", "truth.tsv")
    for name, table in zip(names, peak_tables(case, seed), strict=True):
        _write(table, folder / name)


def write_replicates(tables: list[pd.DataFrame], folder: Path) -> list[Path]:
    return [_write(table, folder / f"rep{j}.narrowPeak") for j, table in enumerate(tables, 1)]


def _write(table: pd.DataFrame, path: Path) -> Path:
    with staged(path) as partial:
        write_tsv(table, partial, {"signalValue": "%.10g", "pValue": "%.10g"}, header=path.suffix == ".tsv")
    return path
