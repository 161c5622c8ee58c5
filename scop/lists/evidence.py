"""Whether a column's values can be what its name or its place says, and what else they can be."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from scop.lists.layouts import GeneLayout, Layout, PeakLayout
from scop.lists.score_columns import Scale, ScoreColumn
from scop.lists.table import Table, is_whole, rank_correlation
from scop.model.ranks import MIN_ENTRIES, Floats

_CLEAR = 0.3  # a rank correlation that shows which way a column runs


@dataclass(frozen=True)
class Evidence:
    scale: Scale | None  # None if the values allow no reading, or several
    because: str = ""  # follows the column's name; empty if the values are as expected
    check: str = ""  # the other direction that it might have, where the user should look
    directable: bool = True  # whether a direction would make a score of it


def weigh(table: Table, layout: Layout, column: ScoreColumn) -> Evidence:
    """The column must hold some value."""
    values = column.raw(table)
    values = values[~np.isnan(values)]
    if column.scale in ("-log10", "log"):
        return _logarithms(table, layout, column, values)
    if column.scale == "probability":
        return _probabilities(values)
    if column.scale == "rank":
        return _ranks(layout, values)
    if column.scale in ("score", "signal", "fold"):
        return _amounts(table, layout, column, values)
    return Evidence(column.scale)


def _logarithms(table: Table, layout: Layout, column: ScoreColumn, values: Floats) -> Evidence:
    expected: Scale = "high" if column.scale == "log" else "-log10"
    if values.max() <= 0:
        return Evidence("low", "" if column.scale == "log" else "is never above 0, so it was read as log p")
    if (values < 0).mean() > 0.1 and values.min() < -1:
        signed_genes = isinstance(layout, GeneLayout)
        return _signed(layout) if signed_genes else Evidence(None, "has both signs, which a −log10 p can't have")
    if values.max() > 1 or values.min() < 0:
        return Evidence(expected)
    agreement, small = _agreement(table, layout, column), np.median(values) <= 0.05
    if agreement > _CLEAR and np.median(values[values > 0]) > 1e-6:  # no −log10 is as small as that
        return Evidence(expected, "never passes 1, but rises with the other scores, so it was read as −log10")
    if agreement > -_CLEAR and not small and column.scale == "log":
        return Evidence(expected, "never passes 1, and was read as −log10 for its name alone", check="low")
    sure = small or agreement < -_CLEAR
    return Evidence("probability", "never passes 1, so it was read as raw p-values, not −log10", "" if sure else "high")


def _probabilities(values: Floats) -> Evidence:
    if (values > 1).mean() > 0.5:
        return Evidence("-log10", "is mostly above 1, so it was read as −log10")
    if values.max() <= 0 and (values < 0).mean() > 0.5:
        return Evidence("low", "is never above 0, so it was read as log p")
    return Evidence("probability")  # a stray value is reported with its line


def _ranks(layout: Layout, values: Floats) -> Evidence:
    if values.min() < 0 < values.max():
        return _signed(layout)
    if values.min() < 0 or not is_whole(2 * values):  # ties may take their mid-rank
        return Evidence(None, "holds no ranks, which count up from 1")
    return Evidence("low")


def _signed(layout: Layout) -> Evidence:
    if isinstance(layout, PeakLayout):
        return Evidence(None, "has both signs")
    return Evidence("absolute", "has both signs, so far from 0 was read as better, with the sign as direction")


def _amounts(table: Table, layout: Layout, column: ScoreColumn, values: Floats) -> Evidence:
    """A score, signal or fold, in which high should be better."""
    by_place = bool(column.role) and column.scale == "score"  # a BED's fifth column may hold anything
    if column.name.lower() == "b":  # limma's log-odds, which are mostly negative
        return Evidence("high")
    if values.max() <= 0:
        return Evidence(None, "is never above 0, so it may be a log p")
    if isinstance(layout, PeakLayout) and (echo := _echo_of_coordinates(table, layout, column)):
        return Evidence(None, echo, directable=False)
    if column.scale == "score" and _counts_up(table, layout, column):
        reason = "counts up with the rows or the coordinates, as an id or a rank would"
        return Evidence(None, reason) if by_place else Evidence("high", f"{reason}, but was read as a score", "low")
    if column.scale == "fold" and (values < 1).mean() > 0.1:
        return Evidence(None, "holds losses as well as gains")

    negative = values < 0
    if negative.any() and column.scale == "score" and isinstance(layout, GeneLayout):
        return _signed(layout)
    if negative.mean() > 0.1 and column.scale == "score":
        return Evidence("high", "has both signs, and was read with high as better", "far" if by_place else "")
    if not negative.any() and values.max() <= 1:
        cut_off = column.scale == "score" and values.min() * 100 < values.max() <= 0.1
        if cut_off or (values.max() <= 0.25 and np.quantile(values, 0.25) < 1e-4):
            return Evidence("probability", "is as small as raw p-values, and was read as such", check="high")
        if column.scale != "signal" or _agreement(table, layout, column) < -_CLEAR:
            return Evidence("high", "lies between 0 and 1, as raw p-values do, but was read as a score", check="low")
    if column.doubt:
        return Evidence("high", f"was read as a score, though {column.doubt}", check="low")
    return Evidence("high")


def _echo_of_coordinates(table: Table, layout: PeakLayout, column: ScoreColumn) -> str:
    if layout.locus is not None:
        return ""
    start, end = (table.sampled_numbers(i, grouped=True) for i in (layout.start, layout.end))
    values, width = table.sampled_numbers(column.index, grouped=True), end - start
    far_in = start > 4 * width  # near the start of a chromosome, any small number would do
    if far_in.mean() > 0.5 and ((start - width <= values) & (values <= end + width))[far_in].mean() > 0.9:
        return "follows the coordinates, so it holds positions"
    if len(table) >= MIN_ENTRIES and column.scale == "score" and np.isin(values - width, (0, 1)).mean() > 0.9:
        return "follows the coordinates, so it holds widths"
    return ""


def _counts_up(table: Table, layout: Layout, column: ScoreColumn) -> bool:
    values = table.numbers(column.index)
    if len(table) < MIN_ENTRIES or not is_whole(values):
        return False
    if (np.diff(values) == 1).all():
        return True
    if isinstance(layout, GeneLayout) or layout.locus is not None:
        return False
    chrom = pd.factorize(table.columns[layout.chrom])[0]
    fullest = chrom == np.bincount(chrom).argmax()
    return fullest.sum() >= 10 and rank_correlation(table.positions(layout.start)[fullest], values[fullest]) > 0.999


def _agreement(table: Table, layout: Layout, column: ScoreColumn) -> float:
    """The column's strongest rank correlation with one that plainly rises with the signal; 0 if within chance."""
    rising = (
        table.sampled_numbers(other.index)
        for other in layout.scores
        if other.index != column.index and other.better == "high" and other.scale != "rank"
    )
    values = table.sampled_numbers(column.index)
    strongest = max((rank_correlation(values, other) for other in rising if (other > 1).any()), key=abs, default=0.0)
    return strongest if abs(strongest) > 3 / np.sqrt(len(values)) else 0.0
