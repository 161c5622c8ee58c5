"""The sheet of `scop diff`: each sample's group and batch, and the reads that it can be scaled by."""

import csv
import os
import unicodedata
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np
import pandas as pd

from scop.counts.numbers import whole_numbers
from scop.errors import InputError, did_you_mean
from scop.io.text import read_document
from scop.io.workbook import table_lines
from scop.lists.read import ListSource, read_table
from scop.lists.table import MISSING, Table, plain
from scop.model.conditions.design import design_faults
from scop.records.counts import CountedSample
from scop.records.notices import Notice
from scop.records.sources import Origin

_NAMES = {  # each column, and the plain names that it may have. The later ones are DiffBind's and DESeq2's.
    "sample": ("sample", "sampleid", "samplename"),
    "group": ("group", "condition"),
    "batch": ("batch",),
    "reads": ("reads",),
    "spike_in_reads": ("spikeinreads",),
}
_NEEDS = "Start the sheet with a header that names the columns sample and group."


@dataclass
class Sheet:
    """The samples of the two groups that are tested, in the sheet's order."""

    name: str
    samples: list[CountedSample]
    reads: list[int] | None
    spike_in_reads: list[int] | None
    origin: Origin
    notices: list[Notice]


def read_sheet(source: ListSource, groups: tuple[str, str]) -> Sheet:
    table, origin, notices = _read(source)
    columns = {name: table.find(*names) for name, names in _NAMES.items()}
    sample, group = columns["sample"], columns["group"]
    if sample is None or group is None:
        raise InputError(f"{table.name} has no column named {'sample' if sample is None else 'group'}. {_NEEDS}")
    _check_header(table, [name for name, column in columns.items() if column is None])
    for column in (sample, group):
        table.refuse(table.text(column) == "", column, "which is empty. Fill it in, or remove the row.")
    repeated = pd.Series(table.text(sample)).duplicated().to_numpy()
    table.refuse(repeated, sample, "as in an earlier row. Give each sample one row.")

    table = _rows_of(groups, table, group)
    batches = [""] * len(table) if columns["batch"] is None else table.text(columns["batch"])
    samples = [
        CountedSample(name, its_group, "" if batch.lower() in MISSING else batch)
        for name, its_group, batch in zip(table.text(sample), table.text(group), batches, strict=True)
    ]
    if faults := design_faults(samples, groups):
        raise InputError(f"{table.name}: {faults[0]}")
    reads, spike_in_reads = (_totals(table, columns[name]) for name in ("reads", "spike_in_reads"))
    return Sheet(table.name, samples, reads, spike_in_reads, origin, notices)


def _read(source: ListSource) -> tuple[Table, Origin, list[Notice]]:
    if not isinstance(source, str | os.PathLike):
        return read_table(source, "The sheet")
    document = read_document(os.fspath(source))
    return _parse(table_lines(document), document.name), Origin(document.name, document.md5), document.warnings


def _parse(lines: list[str], name: str) -> Table:
    """A list's header and delimiter are found by its numbers. A sheet may have none, so these are found by name."""
    at, delimiter, header = _find_header(lines, name)
    rows, numbers = [], []
    for number, line in enumerate(lines[at + 1 :], at + 2):
        cells = _cells(line, delimiter)
        if any(cells) and not line.lstrip(' "').startswith("#"):
            rows.append(cells)
            numbers.append(number)
    if not rows:
        raise InputError(f"{name} lists no samples. Add a row for each under the header.")
    if all(len(row) == len(header) + 1 and row[-1] for row in rows) and lines[at].startswith('"'):
        header = ["", *header]  # R gives no name to the column of row names
    for number, row in zip(numbers, rows, strict=True):
        if any(row[len(header) :]) or (delimiter == " " and len(row) < len(header)):
            raise InputError(
                f"{name}, line {number}: {len(row)} fields where the header has {len(header)}. "
                "Put quotes round text that holds a separator, and NA in an empty field."
            )
    columns = [np.array([row[i] if i < len(row) else "" for row in rows], dtype=object) for i in range(len(header))]
    return Table(name, header, columns, np.array(numbers))


def _find_header(lines: list[str], name: str) -> tuple[int, str, list[str]]:
    """Its index, its delimiter and its cells. A title or a comment may also mention a sample and a group."""
    found = []
    for at, line in enumerate(lines[:100]):
        for delimiter in "\t,;| ":
            cells = _cells(line.lstrip("#"), delimiter)
            named = [column for column, names in _NAMES.items() if set(names) & set(map(plain, cells))]
            if named[:2] == ["sample", "group"]:
                found.append((at, delimiter, cells))
                break
    if not found:
        raise InputError(f"{name}, line 1: no header with both sample and group. {_NEEDS}")
    # Comments and words between spaces are the likeliest to be prose; and of two lines alike, the earlier is.
    return max(found, key=lambda each: (not lines[each[0]].startswith("#"), each[1] != " ", each[0]))


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = " ".join(line.split())
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def _check_header(table: Table, absent: list[str]) -> None:
    """Columns of the user's own are welcome, but not a slip for one of ours, which would change the test unseen."""
    labels = table.header or []
    for label in labels:
        if close := get_close_matches(label.lower(), absent, n=1, cutoff=0.8):
            raise InputError(f"{table.name}: unknown column '{label}'. Rename it. Did you mean '{close[0]}'?")
    for name in _NAMES:
        if [plain(label) for label in labels].count(plain(name)) > 1:
            raise InputError(f"{table.name}: the column {name} comes twice. Keep one.")


def _rows_of(groups: tuple[str, str], table: Table, column: int) -> Table:
    given = table.text(column)
    known = list(dict.fromkeys(given))
    for group in groups:
        if group not in known:
            raise InputError(
                f"{table.name} has no group '{group}'. Name two of its groups: {', '.join(known)}."
                f"{did_you_mean(group, set(known) - set(groups))}"
            )
        slips = [other for other in known if other not in groups and _loosely(other) == _loosely(group)]
        table.refuse(np.isin(given, slips), column, f"and elsewhere '{group}'. Spell a group in one way.")
    kept = np.isin(given, groups)
    return replace(table, columns=[cells[kept] for cells in table.columns], lines=table.lines[kept])


def _loosely(group: str) -> str:
    """Without the differences that are slips. Signs stay, since +dox and -dox are two groups."""
    return unicodedata.normalize("NFKC", group).casefold().rstrip(".,;")


def _totals(table: Table, column: int | None) -> list[int] | None:
    if column is None or all(cell.lower() in MISSING for cell in table.text(column)):
        return None
    return whole_numbers(table, column, "Give one for every sample, or empty the column.").tolist()
