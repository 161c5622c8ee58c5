"""The fraction of reads in peaks, as ENCODE defines it."""

import numpy as np
import pandas as pd

from scop.genome.chromosomes import shared_names
from scop.genome.intervals import overlaps_any
from scop.reads.library import REVERSE, Library, lengths, starts


def frip(library: Library, peaks: pd.DataFrame, fragment_length: int) -> float:
    """The share of reads that touch a peak once moved downstream by half a fragment."""
    spelling = shared_names([library.reads, pd.unique(peaks["chrom"])])
    by_chromosome = {spelling[name]: rows for name, rows in peaks.groupby("chrom")}
    touching = 0
    for name, reads in library.reads.items():
        if (rows := by_chromosome.get(spelling[name])) is None:
            continue
        start, length, shift = starts(reads), lengths(reads), fragment_length // 2
        if library.paired:
            mate = np.minimum(length, library.read_length)
            start, length = np.append(start + shift, start + length - mate - shift), np.tile(mate, 2)
        else:
            start = start + np.where(reads & REVERSE, -shift, shift)
        in_order = np.sort(rows["start"]), np.sort(rows["end"])  # a peak with several summits has several rows
        touching += int(np.count_nonzero(overlaps_any((start, start + length), in_order)))
    return touching / (len(library) * library.reads_per_fragment)
