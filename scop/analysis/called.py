"""The selected loci as their lists called them: whole peaks, with their enrichment, p and q."""

import numpy as np
import pandas as pd

from scop.loci.table import Loci
from scop.model.ranks import quantiles
from scop.results.comparison import Comparison
from scop.results.selections import AS_CALLED


def called_peaks(result: Comparison, loci: Loci) -> pd.DataFrame:
    """Each selected locus as the list that ranks it best gave it. A measure that the file lacks is −1."""
    rows, lists = result.selected.index.to_numpy(), range(1, len(result.summary.lists) + 1)
    starts, ends, summits = (
        result.loci[[f"{edge}_{j}" for j in lists]].to_numpy(dtype=float, na_value=np.nan)[rows]
        for edge in ("start", "end", "summit")
    )
    measures = [loci.measure(name)[rows] for name in ("signal", "p", "q")]
    trusted = np.array([entry.in_fit and not entry.failed for entry in result.summary.lists])
    # A failed list speaks only where no other holds the locus.
    ranks = quantiles(loci.scores)[rows] + np.where(trusted, 0, 1)
    # A tie goes to the leftmost peak, so that the order of the lists decides nothing.
    best = np.lexsort([*(-each for each in measures), summits, ends, starts, ranks])[:, 0]

    def of_best(values: np.ndarray) -> np.ndarray:
        return values[np.arange(len(rows)), best]

    peaks = pd.DataFrame({"chrom": result.selected["chrom"]})
    peaks["start"], peaks["end"] = of_best(starts).astype(int), of_best(ends).astype(int)
    for column, values in zip(AS_CALLED, measures, strict=True):
        peaks[column] = np.nan_to_num(of_best(values), nan=-1)
    return peaks.assign(offset=np.nan_to_num(of_best(summits - starts), nan=-1).astype(int))
