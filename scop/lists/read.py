"""Any file or DataFrame to one ranked list of peaks or of genes."""

import os
import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.io.text import read_document
from scop.io.workbook import table_lines
from scop.lists import delimited, formats, scores
from scop.lists.table import MISSING, Table, plain
from scop.model.ranks import Floats
from scop.records.lists import Origin, Reading
from scop.records.notices import Notice

type Source = str | os.PathLike[str] | pd.DataFrame

NO_SUMMIT = -1
_NO_CHROMOSOME = MISSING | {"total", "totals", "sum", "mean", "average"}  # of a spreadsheet's last row
_MONTH = "(?:jan|feb|mar|mär|mrz|apr|may|jun|jul|aug|sep|oct|okt|nov|dec|dez)"
_DATE = rf"(?i)\d\d?[-./ ]+{_MONTH}.*|{_MONTH}[- ]\d\d(?:\d\d)?|\d{{4}}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{{2,4}}"


@dataclass
class RankedList:
    """`rows` has chrom, start, end, summit, name and score; or, for genes, id, direction, p and score."""

    name: str
    rows: pd.DataFrame
    about: Reading
    warnings: list[Notice] = field(default_factory=list)

    @property
    def holds_genes(self) -> bool:
        return "id" in self.rows


def read_table(source: Source, name: str) -> tuple[Table, Origin, list[Notice]]:
    """The cells, where they came from, and any doubts about reading them."""
    if isinstance(source, str | os.PathLike):
        document = read_document(os.fspath(source))
        table = delimited.parse(table_lines(document), document.name)
        return table, Origin(document.name, document.md5), document.warnings
    frame = source if isinstance(source, pd.DataFrame) else getattr(source, "df", None)  # PyRanges 0.x
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{name} is a {type(source).__name__}; give a path, a DataFrame or a PyRanges.")
    return Table.of_frame(pd.DataFrame(frame), name), Origin(None, None), []


def read_list(
    source: Source, name: str, rank: str | int | None = None, better: str | None = None, allow_empty: bool = False
) -> RankedList:
    table, origin, warnings = read_table(source, name)
    if not len(table):
        if not allow_empty:
            raise InputError(f"{table.name} has no rows of data. Check that the step that made it finished.")
        types = {"chrom": object, "start": int, "end": int, "summit": int, "name": object, "score": float}
        about = Reading(origin.source, origin.md5, format="empty", rank=None, better=None, rows=0)
        return RankedList(name, pd.DataFrame(columns=list(types)).astype(types), about)

    layout = formats.recognise(table)
    column = scores.choose(table, layout.scores, rank, better)
    score = column.scores(table)
    about = Reading(
        origin.source, origin.md5, format=layout.format, rank=column.name, better=column.better, rows=len(table)
    )
    if isinstance(layout, formats.GeneLayout):
        rows = _genes(table, layout, column).assign(score=score)
        warnings += _about_dates(table, rows["id"])
    else:
        cure = "so this peak has no score. Remove the row, or choose another column with --rank."
        table.refuse(np.isnan(score), column.index, cure)
        rows = peaks(table, layout).assign(score=score)
    if better is None and column.better == "high" and np.nanmin(score) >= 0 and np.nanmax(score) <= 1:
        warnings.append(
            Notice(
                "score_direction",
                f"{table.name}: {column.name} lies between 0 and 1 and was read with high as better. "
                "If these are raw p-values, add --better low.",
            )
        )
    return RankedList(name, rows, about, warnings)


def peaks(table: Table, layout: formats.PeakLayout) -> pd.DataFrame:
    """0-based, half-open intervals with absolute summits."""
    chrom = table.text(layout.chrom)
    unnamed = [name for name in pd.unique(chrom) if name.lower() in _NO_CHROMOSOME or " " in name]
    table.refuse(np.isin(chrom, unnamed), layout.chrom, "not the name of a chromosome. Correct or remove the row.")
    start, end = table.positions(layout.start), table.positions(layout.end)
    table.refuse(end < start, layout.end, "which is before the start. Swap the two, or remove the row.")
    negative = (end < 0) | ((start < 0) & (not layout.may_overhang))
    table.refuse(negative, layout.start, "before the start of the chromosome. Correct or remove the row.")
    start = start + layout.start_shift
    end = np.maximum(end + layout.end_shift, np.maximum(start, 0) + 1)  # a point is one base wide
    return pd.DataFrame(
        {
            "chrom": pd.Series(chrom, dtype=object),
            "start": np.maximum(start, 0).astype(np.int64),
            "end": end.astype(np.int64),
            "summit": _summits(table, layout, start, end).astype(np.int64),
            "name": pd.Series(_names(table, layout.name), dtype=object),
        }
    )


def _names(table: Table, column: int | None) -> np.ndarray:
    names = np.full(len(table), "", dtype=object) if column is None else table.text(column)
    return np.where(names == "", ".", names)


def _summits(table: Table, layout: formats.PeakLayout, start: Floats, end: Floats) -> Floats:
    if layout.summit is None:
        return np.maximum((start + end) // 2, 0) if layout.centred else np.full(len(table), NO_SUMMIT)
    given = table.positions(layout.summit, optional=True)
    absent = np.isnan(given) | (given == -1)
    summit = given + (start if layout.summit_is_offset else layout.start_shift)
    if layout.may_overhang:  # ENCODE moves a negative start to 0 and leaves the offset as it was
        summit = np.where((start == 0) & (summit > end) & (summit < 2 * end), end - 1, summit)
    hint = "an offset from the start" if layout.summit_is_offset else "a position"
    cure = f"which puts the summit outside its peak. Give {hint} within the peak, or -1 for none."
    # SPP puts some summits on the end itself.
    table.refuse(~absent & ((summit < start) | (summit > end)), layout.summit, cure)
    return np.where(absent, NO_SUMMIT, np.maximum(summit, 0))


def _genes(table: Table, layout: formats.GeneLayout, ranked_by: scores.ScoreColumn) -> pd.DataFrame:
    rows = pd.DataFrame({"id": pd.Series(table.text(layout.id), dtype=object)})
    if layout.effect is not None and table.is_numeric(layout.effect):
        effect = table.numbers(layout.effect)
        rows["direction"] = np.select([effect > 0, effect < 0], ["up", "down"], "none")
    # A table is cut where it is ranked; if that column is no probability, then at its raw p-values.
    raw = [column for column in layout.scores if re.fullmatch(scores.RAW_P, plain(column.name))]
    for column in [ranked_by, *raw]:
        if column.scale == "probability" and not ((p := column.raw(table)) > 1).any():
            return rows.assign(p=p)
    return rows.assign(p=np.nan)


def _about_dates(table: Table, ids: pd.Series) -> list[Notice]:
    dates = np.flatnonzero(ids.str.fullmatch(_DATE))
    if not len(dates):
        return []
    return [
        Notice(
            "dates_for_ids",
            f"{table.name}, {table.unit} {table.lines[dates[0]]}: '{ids[dates[0]]}' looks like a gene name that a "
            f"spreadsheet turned into a date ({len(dates)} in all). Such names won't pair; restore them from the "
            "original table.",
        )
    ]
