"""An Excel workbook as lines of text, so that it then takes the same path as any other table."""

import csv
import io
import warnings
import zipfile
from itertools import islice
from typing import Any

from scop.errors import InputError
from scop.io.text import MAX_BYTES, Document
from scop.records.notices import Notice


def table_lines(document: Document) -> list[str]:
    """The lines of a text file, or the rows of a workbook's first table, tab-separated."""
    if not document.is_workbook:
        return document.lines()
    try:
        return _first_sheet(document)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in as many ways as it has parts
        raise InputError(
            f"{document.name} is a zip file but not a readable .xlsx workbook ({error}). "
            "Unpack it, or save it again as .xlsx or CSV."
        ) from None


def _first_sheet(document: Document) -> list[str]:
    import openpyxl

    stream = io.BytesIO(document.content)
    if sum(part.file_size for part in zipfile.ZipFile(stream).infolist()) > MAX_BYTES:
        raise InputError(f"{document.name} unpacks to more than the limit of 1 GB. Keep only its best rows.")
    with warnings.catch_warnings(action="ignore"):  # about styles, which we don't read
        sheets = openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets
        for sheet in sheets:
            sheet.reset_dimensions()  # some writers record too few rows
        filled = [sheet for sheet in sheets if any(map(any, sheet.values))]
        chosen = next(filter(_holds_table, filled), filled[0] if filled else None)
        rows = list(chosen.values) if chosen else []
    if chosen and len(filled) > 1:
        document.warnings.append(
            Notice(
                "several_sheets",
                f"{document.name} has {len(filled)} sheets, and only '{chosen.title}' was read. "
                "To use another, save it alone.",
            )
        )
    width, text = max(map(len, rows), default=0), io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [*map(_on_one_line, row), *[""] * (width - len(row))] for row in rows
    )
    return text.getvalue().split("\n")


def _holds_table(sheet: Any) -> bool:
    """Whether a sheet holds a table, and not the notes that often come first in a paper's supplement."""
    wide = (row for row in sheet.values if sum(cell is not None for cell in row) > 1)
    return len(list(islice(wide, 2))) == 2


def _on_one_line(cell: object) -> object:
    return " ".join(cell.split()) if isinstance(cell, str) else cell
