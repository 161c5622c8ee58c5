"""Overlaps between tables of intervals. Touching is not overlapping, and strand is ignored."""

import logging

import numpy as np
import pandas as pd

from scop.genome.chromosomes import identity
from scop.model.ranks import Ints

# Importing pyranges1 switches on INFO logging for the caller's whole program, unless a handler is in place.
logging.root.addHandler(_placeholder := logging.NullHandler())
import pyranges1  # noqa: E402

logging.root.removeHandler(_placeholder)


def overlaps(a: pd.DataFrame, b: pd.DataFrame) -> tuple[Ints, Ints]:
    """The row numbers of every overlapping pair, however each table spells its chromosomes."""
    if a.empty or b.empty:
        return np.empty(0, dtype=int), np.empty(0, dtype=int)
    codes, names = pd.factorize(np.concatenate([a["chrom"], b["chrom"]]))
    codes = pd.factorize(np.array([identity(str(name)) for name in names]))[0][codes]
    left, right = (
        pyranges1.PyRanges(
            {
                "Chromosome": chrom,
                "Start": table["start"].to_numpy(),
                "End": table["end"].to_numpy(),
                "row": np.arange(len(table)),
            }
        )
        for table, chrom in ((a, codes[: len(a)]), (b, codes[len(a) :]))
    )
    joined = left.join_overlaps(right, strand_behavior="ignore")
    return joined["row"].to_numpy(dtype=int), joined["row_b"].to_numpy(dtype=int)


def chromosomes_of(table: pd.DataFrame) -> set[str]:
    return {identity(name) for name in pd.unique(table["chrom"])}
