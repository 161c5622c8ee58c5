"""A simulated case as the files that `scop compare` reads."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import log_ndtr

from scop.io.files import staged
from scop.io.tsv import write_tsv
from scop.simulate.cases import CLASSES, Case

# Every locus has a slot of two windows, reported or not. So peaks meet by chance as often as the model says.
_PER_CHROMOSOME, _SPACING, _WIDTH = 10_000, 300, 200


def peak_tables(case: Case, seed: int) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Two narrowPeak tables, scored by one-sided p-values as in the paper, and each locus's true class."""
    scores, classes = case.draw_all(seed)
    reported = np.flatnonzero(~np.isnan(scores).all(axis=1))
    scores, classes = scores[reported], classes[reported]
    chromosome, slot = np.divmod(reported, _PER_CHROMOSOME)
    truth = pd.DataFrame({"chrom": "chr" + pd.Series(chromosome + 1).astype(str)})
    truth["start"] = (slot + 1) * _SPACING
    truth["end"] = truth["start"] + _WIDTH
    truth["name"] = "simulated_" + pd.Series(truth.index + 1).astype(str)
    first, second = (
        truth.assign(
            score=0, strand=".", signalValue=z, pValue=-log_ndtr(-z) / np.log(10), qValue=-1, peak=_WIDTH // 2
        ).dropna()
        for z in scores.T
    )
    return first, second, truth.assign(**{"class": np.array(CLASSES)[classes]})


def write_case(case: Case, seed: int, folder: Path) -> None:
    names = ("list_1.narrowPeak", "list_2.narrowPeak", "truth.tsv")
    for name, table in zip(names, peak_tables(case, seed), strict=True):
        with staged(folder / name) as partial:
            write_tsv(table, partial, {"signalValue": "%.10g", "pValue": "%.10g"}, header=name.endswith(".tsv"))
