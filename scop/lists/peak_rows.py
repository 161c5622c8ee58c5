"""A table's peaks as 0-based, half-open intervals with absolute summits."""

from dataclasses import replace

import numpy as np
import pandas as pd

from scop.lists.layouts import LOCUS, PeakLayout
from scop.lists.table import MISSING, Table
from scop.model.ranks import Flags, Floats
from scop.records.notices import Notice

NO_SUMMIT = -1
_MOST_CLIPPED = 0.1  # the share of summits that may lie outside their peaks; with more, the column is something else
_NO_CHROMOSOME = MISSING | {"total", "totals", "sum", "mean", "average"}  # of a spreadsheet's last row
_KEEP_WHOLE = "If bedtools clipped these peaks, keep or drop whole peaks instead, with `intersect -u` or `subtract -A`."


def peaks(table: Table, layout: PeakLayout) -> pd.DataFrame:
    return peaks_with_warnings(table, layout, lenient=False)[0]


def peaks_with_warnings(table: Table, layout: PeakLayout, lenient: bool) -> tuple[pd.DataFrame, list[Notice]]:
    """If `lenient`, a summit that can't be one is missing, and no error."""
    places, at = (table, layout) if layout.locus is None else (_split(table, layout.locus), PeakLayout("BED", []))
    chrom = places.text(at.chrom)
    unnamed = [name for name in pd.unique(chrom) if name.lower() in _NO_CHROMOSOME or " " in name]
    places.refuse(np.isin(chrom, unnamed), at.chrom, "not the name of a chromosome. Correct or remove the row.")
    start, end = places.positions(at.start), places.positions(at.end)
    places.refuse(end < start, at.end, "which is before the start. Swap the two, or remove the row.")
    negative = (end < 0) | ((start < 0) & (not layout.may_overhang))
    places.refuse(negative, at.start, "before the start of the chromosome. Correct or remove the row.")
    start = start + layout.start_shift
    end = np.maximum(end + layout.end_shift, np.maximum(start, 0) + 1)  # a point is one base wide
    summits, warnings = _summits(table, layout, start, end, lenient)
    rows = pd.DataFrame(
        {
            "chrom": pd.Series(chrom, dtype=object),
            "start": np.maximum(start, 0).astype(np.int64),
            "end": end.astype(np.int64),
            "summit": summits.astype(np.int64),
            "name": pd.Series(_names(table, layout.name), dtype=object),
        }
    )
    return rows, warnings


def _parts(table: Table, column: int) -> pd.DataFrame:
    parts = pd.Series(table.text(column), dtype=object).str.extract(f"^{LOCUS}$")
    return parts.assign(end=parts["end"].fillna(parts["start"]))


def _split(table: Table, column: int) -> Table:
    """A column of loci as BED's first three."""
    parts = _parts(table, column)
    table.refuse(parts["start"].isna().to_numpy(), column, "not a place such as chr1:100-200. Correct the row.")
    cells = [parts[part].to_numpy(dtype=object) for part in parts]
    return replace(table, header=[f"the {part} in {table.label(column)}" for part in parts], columns=cells)


def _names(table: Table, column: int | None) -> np.ndarray:
    names = np.full(len(table), "", dtype=object) if column is None else table.text(column)
    return np.where(names == "", ".", names)


def _summits(
    table: Table, layout: PeakLayout, start: Floats, end: Floats, lenient: bool
) -> tuple[Floats, list[Notice]]:
    if layout.summit is None:
        return (np.maximum((start + end) // 2, 0) if layout.centred else np.full(len(table), NO_SUMMIT)), []
    if layout.summit_is == "span":
        edges = _parts(table, layout.summit)[["start", "end"]].replace(",", "", regex=True).to_numpy(dtype=float)
        given = edges.sum(axis=1) // 2
    else:
        given = table.positions(layout.summit, optional=True, lenient=lenient)
    summit = given
    if layout.summit_is == "offset":
        summit = given + start
    elif layout.summit_is == "position":
        summit = given + layout.start_shift
    if layout.may_overhang:  # ENCODE moves a negative start to 0 and leaves the offset as it was
        summit = np.where((start == 0) & (summit > end) & (summit < 2 * end), end - 1, summit)
    absent = np.isnan(given) | (given == -1)
    outside = ~absent & ((summit < start) | (summit > end))  # SPP puts some summits on the end itself
    if not lenient:
        hint = "an offset from the start" if layout.summit_is == "offset" else "a position"
        cure = f"which puts the summit outside its peak. Give {hint} within the peak, or -1 for none."
        table.refuse(outside & (given < 0), layout.summit, cure)
        if outside.mean() > _MOST_CLIPPED:
            many = f"{outside.sum():,} of {len(table):,} rows are like this. {_KEEP_WHOLE}"
            table.refuse(outside, layout.summit, f"{cure} {many}" if outside.sum() > 1 else cure)
    warnings = [_about_clipped(table, outside)] if outside.any() else []
    return np.where(absent | outside, NO_SUMMIT, np.maximum(summit, 0)), warnings


def _about_clipped(table: Table, outside: Flags) -> Notice:
    first = f"{table.unit} {table.lines[outside.argmax()]}"
    return Notice(
        "summits_outside",
        f"{table.name}: in {outside.sum():,} of {len(table):,} rows the summit lies outside its peak (the first is "
        f"{first}), so the midpoint stands in for it. {_KEEP_WHOLE}",
    )
