"""What lists share, as counted and with no model. A verdict rests on these counts.

A relaxed cutoff adds a long tail of noise that no two replicates share. So that the verdict does not follow the
cutoff, such a list is judged on the entries that a strict call would have kept.
"""

from itertools import combinations
from math import log10
from typing import NamedTuple

import numpy as np

from scop.loci.table import Loci
from scop.model.ranks import Flags, Floats
from scop.records.summaries.comparison import Agreement, Counts, Cut, Relaxed

_USUAL_FDR, _MOST_FAILING = 0.05, 0.2  # a list is relaxed when over this share of it fails that rate,
_USUAL_P = 0.001  # or, lacking q-values, when its p-values run past this
_CUTS_BY_Q = (Cut("q", 0.001), Cut("q", 0.01), Cut("q", 0.05))  # in the order tried
_CUTS_BY_P = (Cut("p", 1e-6),)
_FEWEST_JUDGED = 100
_ROUNDING = 1e-4  # files print −log10 values to a few digits


class CountedOverlap(NamedTuple):
    counts: Counts
    relaxed: list[Relaxed | None]  # for each list
    agreement: list[Agreement]


def count_overlap(loci: Loci, judge_strictly: bool) -> CountedOverlap:
    listed = ~np.isnan(loci.scores)
    lists, holders = listed.shape[1], listed.sum(axis=1)
    counts = Counts(loci=len(listed), shared=int((holders > 1).sum()), in_all=int((holders == lists).sum()))
    if lists == 2:
        counts.only_1, counts.only_2 = (int((~listed[:, other]).sum()) for other in (1, 0))
        counts.shared_by_chance = loci.genome_wide_chance
        counts.shared_by_local_chance = None if loci.paired_on.of_genes else float(loci.chance[0, 1])

    judged = listed.copy()
    relaxed: list[Relaxed | None] = [None] * lists
    if judge_strictly and not loci.paired_on.of_genes:  # a gene table has a cutoff of its own
        p, q = loci.measure("p"), loci.measure("q")
        for j, rows in enumerate(listed.T):
            relaxed[j], judged[rows, j] = _strict_part(p[rows, j], q[rows, j])
    return CountedOverlap(counts, relaxed, _agreement(loci, listed, judged))


def _strict_part(p: Floats, q: Floats) -> tuple[Relaxed | None, Flags]:
    """Whether one list is relaxed, and the entries by which it is judged. `p` and `q` are −log10, or NaN."""
    whole = np.ones(len(p), dtype=bool)
    cuts: tuple[Cut, ...]
    if np.isfinite(q).any():
        values, cuts, failing = q, _CUTS_BY_Q, _fails(q, _USUAL_FDR)
        is_relaxed = failing.mean() > _MOST_FAILING
    else:
        values, cuts, failing = p, _CUTS_BY_P, _fails(p, _USUAL_P)
        is_relaxed = failing.any()
    if not is_relaxed:
        return None, whole
    significant = int((~failing).sum())
    for cut in cuts:
        passing = ~_fails(values, cut.level)
        if passing.sum() >= _FEWEST_JUDGED:
            return Relaxed(cut, int(passing.sum()), significant), passing
    return Relaxed(None, len(whole), significant), whole


def _fails(minus_log10: Floats, level: float) -> Flags:
    return minus_log10 < -log10(level) - _ROUNDING


def _agreement(loci: Loci, listed: Flags, judged: Flags) -> list[Agreement]:
    in_both = judged.T.astype(float) @ judged
    entries = np.diag(in_both).astype(int)
    kept = entries / np.maximum(listed.sum(axis=0), 1)
    return [
        Agreement(
            lists=(j + 1, k + 1),
            entries=(int(entries[j]), int(entries[k])),
            shared=int(in_both[j, k]),
            chance=round(float(loci.chance[j, k] * kept[j] * kept[k]), 2),
        )
        for j, k in combinations(range(len(entries)), 2)
    ]
