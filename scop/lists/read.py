"""Any file or DataFrame to one ranked list of peaks or of genes."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.io.alignments import looks_like_reads
from scop.io.bigbed import read_bigbed
from scop.io.text import read_document
from scop.io.workbook import table_lines
from scop.lists import catalogue, delimited, formats, scores
from scop.lists.layouts import GeneLayout, PeakLayout
from scop.lists.measures import measures
from scop.lists.peak_rows import NO_SUMMIT, peaks_with_warnings
from scop.lists.request import Request
from scop.lists.score_columns import MEASURES, RAW_P, ScoreColumn
from scop.lists.table import Table, plain, some_of
from scop.model.ranks import Floats
from scop.records.lists import Origin, Reading
from scop.records.notices import Notice

type ListSource = str | os.PathLike[str] | pd.DataFrame

_MONTH = "(?:jan|feb|mar|mär|mrz|apr|may|jun|jul|aug|sep|oct|okt|nov|dec|dez)"
_DATE = rf"(?i)\d\d?[-./ ]+{_MONTH}.*|{_MONTH}[- ]\d\d(?:\d\d)?|\d{{4}}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{{2,4}}"


@dataclass
class RankedList:
    """A list as it was read. In its `rows` a larger `score` is better.

    Peaks have chrom, start, end, summit and name; and `factor`, if the file holds many. Genes have id, perhaps
    direction, and the `probability` at which a complete table is cut. Both have `signal`, and `p` and `q` as −log10,
    which are NaN where the file has none.
    """

    name: str
    rows: pd.DataFrame
    about: Reading
    warnings: list[Notice] = field(default_factory=list)
    unscored: int = 0  # peaks that were left out of `rows`
    chromosome_lengths: dict[str, int] = field(default_factory=dict)  # where known; loci stop there
    request: Request = field(default_factory=Request)

    @property
    def holds_genes(self) -> bool:
        return "id" in self.rows


def read_table(source: ListSource, name: str) -> tuple[Table, Origin, list[Notice]]:
    """The cells, where they came from, and any doubts about reading them."""
    if isinstance(source, str | os.PathLike):
        document = read_document(os.fspath(source))
        lines, lengths = read_bigbed(document) if document.is_bigbed else (table_lines(document), {})
        table = delimited.parse(lines, document.name)
        table.chromosome_lengths = lengths
        return table, Origin(document.name, document.md5), document.warnings
    frame = source if isinstance(source, pd.DataFrame) else getattr(source, "df", None)  # PyRanges 0.x
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{name} is a {type(source).__name__}; give a path, a DataFrame or a PyRanges.")
    return Table.of_frame(pd.DataFrame(frame), name), Origin(None, None), []


def read_list(
    source: ListSource,
    name: str,
    rank: str | int | None = None,
    better: str | None = None,
    allow_empty: bool = False,
    **more: Any,
) -> RankedList:
    """`more` gives the other fields of a `Request`."""
    request = Request(rank, better, **more)
    table, origin, warnings = read_table(source, name)
    if not len(table):
        if not allow_empty:
            raise InputError(f"{table.name} has no rows of data. Check that the step that made it finished.")
        about = Reading(origin.source, origin.md5, format="empty", rank=None, better=None, rows=0)
        return RankedList(name, no_rows(genes=False), about, request=request)

    layout = formats.recognise_in_study(table) if request.in_sheet else formats.recognise(table, request.holds)
    choice = scores.choose(table, layout, request)
    column = choice.column
    about = Reading(
        origin.source, origin.md5, format=layout.format, rank=column.name, better=column.better, rows=len(table)
    )
    if isinstance(layout, GeneLayout):
        rows = _genes(table, layout, column, request)
        notes: list[Notice] = []
        doubts = _about_dates(table, rows["id"])
    else:
        rows, notes, doubts = _scored_peaks(table, layout, column, request)
        if layout.format == "scored BED" and not request.in_sheet:  # a study asks before it starts
            doubts += _about_reads(origin.source)
    about.notes = [*layout.notes, *choice.notes, *notes]
    warnings = [*warnings, *layout.warnings, *choice.warnings, *doubts]
    return RankedList(name, rows, about, warnings, len(table) - len(rows), table.chromosome_lengths, request)


def no_rows(genes: bool) -> pd.DataFrame:
    of_peaks = {"chrom": object, "start": int, "end": int, "summit": int, "name": object}
    types = ({"id": object, "probability": float} if genes else of_peaks) | dict.fromkeys(("score", *MEASURES), float)
    return pd.DataFrame(columns=list(types)).astype(types)


def _scored_peaks(
    table: Table, layout: PeakLayout, column: ScoreColumn, request: Request
) -> tuple[pd.DataFrame, list[Notice], list[Notice]]:
    """The peaks that have a score, with notes and warnings."""
    rows, warnings = peaks_with_warnings(table, layout, lenient=bool(request.rank and request.better))
    rows = rows.assign(score=column.scores(table), **measures(table, layout, column))
    notes, other = [], f"choose another column with {request.flag('rank')}."
    if table.header is None and not request.better:  # BED has no NA, so this is damage
        cure = f"so this peak has no score. Remove the row, or {other}"
        table.refuse(np.isnan(table.numbers(column.index)), column.index, cure)
    if (unscored := rows["score"].isna().to_numpy()).any():
        first = f"{table.unit} {table.lines[unscored.argmax()]}"
        text = (
            f"{unscored.sum():,} of {len(rows):,} rows have no {column.name} (the first is {first}), and were left out"
        )
        warnings.append(Notice("rows_left_out", f"{table.name}: {text}. To keep them, {other}"))
        rows = rows[~unscored].reset_index(drop=True)
    if layout.summit is None and not layout.centred and (rows["end"] - rows["start"] == 1).all():
        rows["summit"] = rows["start"]
        notes.append(Notice("points", "Every peak is one base wide, and was read as a summit."))
    if 0 < (lacking := int((rows["summit"].to_numpy() == NO_SUMMIT).sum())) < len(rows):
        text = f"{lacking:,} of {len(rows):,} peaks have no summit. Where summits pair, their midpoints are used."
        notes.append(Notice("midpoints", text))
    if column.scale == "absolute":
        notes.append(Notice("sign_unused", f"Peaks pair by position, whatever the sign of {column.name}."))
    if (factor := catalogue.factors(rows)) is not None:
        rows["factor"] = factor
        warnings.append(_about_catalogue(table, list(factor.categories)))
    return rows, notes, warnings


def _about_catalogue(table: Table, factors: list[str]) -> Notice:
    return Notice(
        "catalogue",
        f"{table.name} seems to hold the peaks of {len(factors):,} factors or samples ({some_of(factors)}), but was "
        "read as one list. Keep the rows of one, or give the file to `scop screen`, which splits it by name.",
    )


def _genes(table: Table, layout: GeneLayout, ranked_by: ScoreColumn, request: Request) -> pd.DataFrame:
    rows = pd.DataFrame({"id": pd.Series(table.text(layout.id), dtype=object)})
    if rows["id"].iloc[-1].lower() in ("total", "totals", "grand total"):
        table.refuse(np.arange(len(table)) == len(table) - 1, layout.id, "not a gene. Remove the row.")
    signed = layout.effect if layout.effect is not None and table.is_numeric(layout.effect) else None
    if ranked_by.scale == "absolute" and (signed is None or request.better):
        # A likelihood-ratio statistic has no signs to give.
        has_signs = (table.numbers(ranked_by.index) < 0).any() or (signed is None and request.better)
        signed = ranked_by.index if has_signs else signed
    if signed is not None:
        effect = table.numbers(signed, lenient=bool(request.rank and request.better))
        rows["direction"] = np.select([effect > 0, effect < 0], ["up", "down"], "none")
    return rows.assign(
        probability=_p_values(table, layout, ranked_by),
        score=ranked_by.scores(table),
        **measures(table, layout, ranked_by),
    )


def _p_values(table: Table, layout: GeneLayout, ranked_by: ScoreColumn) -> Floats | float:
    """A table is cut where it is ranked; if that column is no probability, then at its raw p-values."""
    if ranked_by.scale == "probability":
        return ranked_by.raw(table)
    for column in layout.scores:
        if column.scale == "probability" and re.fullmatch(RAW_P, plain(column.name)):
            p = table.numbers(column.index, lenient=True)
            if not ((p > 1) | ((p < 0) & (p != -1))).any():
                return np.where(p == -1, np.nan, p)
    return np.nan


def _about_reads(path: str | None) -> list[Notice]:
    if not (path and os.path.isfile(path) and looks_like_reads(Path(path))):
        return []
    cure = "If it does hold reads, call peaks on them with `scop init` and `scop run`."
    return [Notice("reads_as_peaks", f"{path} looks like reads, but was read as peaks. {cure}")]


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
