"""Overlaps between tables of intervals. Touching is not overlapping, and strand is ignored."""

import logging

import numpy as np
import pandas as pd

from scop.genome.chromosomes import shared_names
from scop.model.ranks import Ints

# Importing pyranges1 switches on INFO logging for the caller's whole program, unless a handler is in place.
logging.root.addHandler(_placeholder := logging.NullHandler())
import pyranges1  # noqa: E402

logging.root.removeHandler(_placeholder)


def overlaps(a: pd.DataFrame, b: pd.DataFrame) -> tuple[Ints, Ints]:
    """The row numbers of every overlapping pair, however each table spells its chromosomes."""
    if a.empty or b.empty:
        return np.empty(0, dtype=int), np.empty(0, dtype=int)
    (codes_a, names_a), (codes_b, names_b) = pd.factorize(a["chrom"]), pd.factorize(b["chrom"])
    spelling = shared_names([map(str, names_a), map(str, names_b)])
    common = pd.factorize(np.array([spelling[str(name)] for name in (*names_a, *names_b)]))[0]
    left, right = (
        pyranges1.PyRanges(
            {
                "Chromosome": chrom,
                "Start": table["start"].to_numpy(),
                "End": table["end"].to_numpy(),
                "row": np.arange(len(table)),
            }
        )
        for table, chrom in ((a, common[codes_a]), (b, common[len(names_a) + codes_b]))
    )
    joined = left.join_overlaps(right, strand_behavior="ignore")
    return joined["row"].to_numpy(dtype=int), joined["row_b"].to_numpy(dtype=int)


def share_a_chromosome(a: pd.DataFrame, b: pd.DataFrame) -> bool:
    names_a, names_b = pd.unique(a["chrom"]), pd.unique(b["chrom"])
    spelling = shared_names([names_a, names_b])
    return not {spelling[name] for name in names_a}.isdisjoint(spelling[name] for name in names_b)
