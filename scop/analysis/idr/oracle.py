"""idr's --peak-list: each peak of a third list is a locus, scored by one overlapping peak of each replicate."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.genome.intervals import overlaps
from scop.lists import formats
from scop.lists.peak_rows import NO_SUMMIT, peaks
from scop.lists.read import RankedList, read_table
from scop.lists.table import plain
from scop.loci.table import Loci

INTERVAL = ["chrom", "start", "end"]
LOCUS = [*INTERVAL, "row_1", "row_2"]
_PLACE = ["start", "end", "summit"]


def read_oracle(path: str) -> pd.DataFrame:
    """Its peaks, with their signal, p and q, or −1 for any that it lacks."""
    table, _, _ = read_table(path, path)
    layout = formats.recognise(table, "peaks") if len(table) else None
    if not isinstance(layout, formats.PeakLayout):
        raise InputError(f"{path} holds no peaks. Give --peak-list a peak file, such as the pooled narrowPeak.")
    columns = {plain(column.role or column.name): column.index for column in layout.scores}
    measures = {
        name: np.nan_to_num(table.numbers(columns[label]), nan=-1) if label in columns else -1.0
        for name, label in (("signal", "signalvalue"), ("p", "pvalue"), ("q", "qvalue"))
    }
    return peaks(table, layout).assign(**measures)


def with_replicate_peaks(oracle: pd.DataFrame, lists: Sequence[RankedList]) -> pd.DataFrame:
    """Adds `row_j`, the overlapping peak of list j that each row takes, or −1.

    As in idr: the nearest summit, then the largest overlap, then the best score.
    """
    for j, ranked in enumerate(lists, 1):
        at, row = overlaps(oracle, ranked.rows)
        ours, theirs = oracle[_PLACE].to_numpy()[at].T, ranked.rows[_PLACE].to_numpy()[row].T
        distance = np.where((ours[2] == NO_SUMMIT) | (theirs[2] == NO_SUMMIT), np.inf, np.abs(ours[2] - theirs[2]))
        overlap = np.minimum(ours[1], theirs[1]) - np.maximum(ours[0], theirs[0])
        order = np.lexsort([*theirs, -ranked.rows["score"].to_numpy()[row], -overlap, distance, at])
        takers, first = np.unique(at[order], return_index=True)
        taken = np.full(len(oracle), -1)
        taken[takers] = row[order][first]
        oracle = oracle.assign(**{f"row_{j}": taken})
    return oracle


def on_oracle(oracle: pd.DataFrame, lists: Sequence[RankedList], matched: Loci) -> Loci:
    """The oracle's peaks as the loci. They meet by chance as often as those of the lists `matched` by themselves.

    Sub-summits of one interval that take the same two peaks are one locus, so that it counts once in the fit.
    """
    loci = oracle.sort_values([*INTERVAL, "summit"])[LOCUS].drop_duplicates().reset_index(drop=True)
    loci["summit"] = (loci["start"] + loci["end"]) // 2
    for j, ranked in enumerate(lists, 1):
        taken = ranked.rows.reindex(loci[f"row_{j}"]).reset_index(drop=True)
        taken["summit"] = taken["summit"].mask(taken["summit"] == NO_SUMMIT)
        for column in ("name", "start", "end", "summit", "score"):
            loci[f"{column}_{j}"] = taken[column]
    loci = loci.dropna(subset=["score_1", "score_2"], how="all").reset_index(drop=True)
    left_after = [{"read": len(ranked.rows)} for ranked in lists]
    return Loci(loci, matched.paired_on, left_after, [], None, matched.chance, matched.crowding)
