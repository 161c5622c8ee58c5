"""idr's --peak-list: each peak of a third list is a locus, scored by each replicate's best overlapping peak."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.lists import formats
from scop.lists.intervals import overlaps
from scop.lists.pairs import Pairs
from scop.lists.read import NO_SUMMIT, RankedList, peaks, read_table
from scop.lists.table import plain

INTERVAL = ["chrom", "start", "end"]


def read_oracle(path: str) -> pd.DataFrame:
    """Its peaks, with their signal, p and q, or −1 for any that it lacks."""
    table, _, _ = read_table(path, path)
    layout = formats.recognise(table) if len(table) else None
    if not isinstance(layout, formats.PeakLayout):
        raise InputError(f"{path} holds no peaks. Give --peak-list a peak file, such as the pooled narrowPeak.")
    columns = {plain(column.name): column.index for column in layout.scores}
    measures = {
        name: np.nan_to_num(table.numbers(columns[label]), nan=-1) if label in columns else -1.0
        for name, label in (("signal", "signalvalue"), ("p", "pvalue"), ("q", "qvalue"))
    }
    return peaks(table, layout).assign(**measures)


def pair_on_oracle(oracle: pd.DataFrame, lists: Sequence[RankedList]) -> Pairs:
    """Rows that repeat an interval for its sub-summits are one locus, so that it counts once in the fit."""
    loci = oracle[INTERVAL].drop_duplicates().sort_values(INTERVAL, ignore_index=True)
    loci["summit"] = (loci["start"] + loci["end"]) // 2
    for j, ranked in enumerate(lists, 1):
        locus, row = overlaps(loci, ranked.rows)
        hits = ranked.rows.iloc[row].assign(locus=locus).sort_values(["score", "start", "end", "summit"])
        best = hits.drop_duplicates("locus", keep="last").set_index("locus").reindex(loci.index)
        best["summit"] = best["summit"].mask(best["summit"] == NO_SUMMIT)
        for column in ("name", "start", "end", "summit", "score"):
            loci[f"{column}_{j}"] = best[column]
    loci = loci.dropna(subset=["score_1", "score_2"], how="all").reset_index(drop=True)
    left_after = [{"read": len(ranked.rows)} for ranked in lists]
    return Pairs(loci, "whole intervals", left_after, [])
