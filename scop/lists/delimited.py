"""Lines of text to a table: find the delimiter, the header and the rows that hold data."""

import csv
import io
import re
from collections.abc import Iterable
from itertools import compress, repeat
from statistics import median, mode
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.io.text import MAX_LINE_BYTES
from scop.lists.names import START
from scop.lists.table import MISSING, Table, looks_numeric, plain
from scop.model.ranks import Ints

if TYPE_CHECKING:
    from _csv import Reader

_SAMPLE = 200
_NOT_DATA = re.compile(  # it opens with a quick way out for most lines of data
    r"""(?![c\d])(?:[\s,;|"=-]*$ | \s*"?\#(?!N/A|NAME\?|VALUE!|REF!) | "?sep=.?"?\s*$
      | \s*"?track(?:[\s,;]+"?\w+=|\s*$) | \s*"?browser[\s,;]+(?:position|hide|pack|dense|full|squish))""",
    re.VERBOSE | re.IGNORECASE,
)
_SPOILT = re.compile(r"\D{0,8}\d+[^\w\s]\d{2,}\W*|#[A-Z/0]+[!?]")

type Row = list[str]
type Rows = list[Row] | np.ndarray  # an array only where all rows are equally wide


def parse(lines: list[str], name: str) -> Table:
    is_data = np.logical_not(np.fromiter(map(_NOT_DATA.match, lines), dtype=object, count=len(lines)))
    kept, numbers = list(compress(lines, is_data)), np.flatnonzero(is_data) + 1
    if not kept:
        return Table(name, None, [], numbers)
    delimiter = _delimiter(kept[:_SAMPLE])
    rows, numbers = _rows(kept, numbers, delimiter, name)
    header, first = _header(list(map(list, rows[:_SAMPLE])))
    above = lines[: numbers[first] - 1] if first < len(rows) else lines
    rows, numbers = rows[first:], numbers[first:]
    if not len(rows):
        return Table(name, header, [], numbers)

    sample = list(map(list, rows[:_SAMPLE]))
    comments = [line.replace("#", "", 1) for line in reversed(above[-_SAMPLE:]) if "#" in line[:2]]
    fitted = (_aligned(row, sample) for row in ([header] if header else _split(comments, delimiter)))
    commented, header = not header, next((row for row in fitted if row and not any(map(looks_numeric, row[:3]))), None)
    if header and commented and delimiter in " ," and len(header) > 2 and _place_of_start(header) is None:
        header = header if len({row[0] for row in sample}) == len(sample) else None  # prose above peaks
    cells = _rectangle(rows, numbers, len(header) if header else mode(map(_filled, sample)), name)
    used = [i for i, column in enumerate(cells.T) if (header and header[i]) or any(column)]
    if header is None and used[:3] == [0, 1, 2]:
        used = sorted({*used, *_bed_fields(cells)})
    return Table(
        name,
        header and [header[i] for i in used],
        [cells[:, i] for i in used],
        numbers,
        preamble="\n".join(above),
        decimal_comma=delimiter == ";",
    )


def _bed_fields(cells: np.ndarray) -> range:
    """BED's name, score and strand keep their places even when blank. Any other blank column is only spacing."""

    def holds_strands(column: int) -> bool:
        return column < cells.shape[1] and set(cells[:_SAMPLE, column]) <= {"+", "-", ".", ""}

    if not holds_strands(5):
        return range(0)
    return range(3, 6) if any(cells[:_SAMPLE, 5]) or not holds_strands(6) else range(0)


def _split(lines: Iterable[str], delimiter: str) -> list[Row]:
    """Line by line, so that a stray quote spoils one row and no more."""
    return [next(_reader([line], delimiter), []) for line in lines]


def _reader(lines: Iterable[str], delimiter: str) -> "Reader":
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))
    if delimiter == " ":  # R's write.table puts a backslash before a quote
        lines = (line.replace("\t", " ").replace('\\"', '""').strip() for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _delimiter(sample: list[str]) -> str:
    def numeric_cells(delimiter: str) -> int:
        rows = _split(sample[-20:], delimiter)
        return sum(looks_numeric(cell) for row in rows if len(row) > 1 for cell in row)

    def even(delimiter: str) -> bool:
        widths = {len(row) for row in _split(sample[len(sample) // 2 :], delimiter)}
        return len(widths) == 1 and widths != {1}

    def usual(delimiter: str) -> bool:
        return sum(delimiter in line for line in sample[-20:]) * 2 >= len(sample[-20:])

    if usual("\t") and (even("\t") or not even(" ")):
        return "\t"
    if usual(";") and numeric_cells(";") >= numeric_cells(","):
        return ";"
    if usual(",") and not numeric_cells(" ") and not numeric_cells("|"):
        return ","
    # A comma before a space separates fields; one between digits may be a decimal mark.
    return "," if any(", " in line for line in sample[-3:]) and even(",") else max(",| ", key=numeric_cells)


def _rows(lines: list[str], numbers: Ints, delimiter: str, name: str) -> tuple[Rows, Ints]:
    if (grid := _plain_grid(lines, delimiter)) is not None:
        return grid, numbers
    try:
        rows = list(_reader(lines, delimiter))
    except csv.Error:
        rows = _split(lines, delimiter)
    if len(rows) == len(lines):
        return rows, numbers
    # Some quote spans lines: a line break within a cell, or a stray quote that has swallowed rows.
    reader, starts = _reader(lines, delimiter), [0]
    for row in reader:
        spanned = lines[starts[-1] + 1 : reader.line_num]
        if sum(line.count(delimiter) >= max(len(row) - 1, 1) for line in [lines[starts[-1]], *spanned]) > 1:
            raise InputError(f'{name}, line {numbers[starts[-1]]}: a quote (") is never closed. Remove it.')
        starts.append(reader.line_num)
    return rows, numbers[starts[:-1]]


def _plain_grid(lines: list[str], delimiter: str) -> np.ndarray | None:
    """The usual file has even rows and no quotes. pandas splits it in a third of the time and of the memory."""
    text = "\n".join(lines)
    if delimiter == " " or '"' in text or len(set(map(str.count, lines, repeat(delimiter)))) > 1:
        return None
    as_text = {"header": None, "dtype": object, "na_filter": False, "skipinitialspace": True}
    return pd.read_csv(io.BytesIO(text.encode()), sep=delimiter, **as_text).to_numpy()


def _filled(row: Row) -> int:
    """The row's width without its trailing empty cells."""
    return next((i for i in range(len(row), 0, -1) if row[i - 1].strip()), 0)


def _header(sample: list[Row]) -> tuple[Row | None, int]:
    """The header if there is one, and the first row of data. Rows above them are titles."""
    counted = sample[0][1:] if sample[0][:1] == [""] else sample[0]
    if len(counted) > 2 and counted == list(map(str, range(len(counted)))):
        return [cell and f"V{int(cell) + 1}" for cell in sample[0]], 1  # pandas numbers columns that have no names
    # In two columns, a row whose one number is spoilt must not pass for a header.
    numeric = [
        sum(map(looks_numeric, row[:200])) or int(len(row) == 2 and bool(_SPOILT.fullmatch(row[1]))) for row in sample
    ]
    if not any(numeric):
        return (sample[0], 1) if len(sample[0]) > 1 else (None, 0)
    typical = median(count for count in numeric if count)
    width = mode(_filled(row) for row, count in zip(sample, numeric, strict=True) if count)
    # One number alone may be part of a title, as in "Table 1".
    data = [n * 2 >= typical and (n > 1 or _filled(row) == width) for row, n in zip(sample, numeric, strict=True)]
    first = data.index(True) if any(data) else 0
    words = [
        min(sum(cell.strip().lower() not in MISSING for cell in row) - numeric[i], width - 1)
        for i, row in enumerate(sample[:first])
    ]
    labels = {row[0] for row in sample[first:]}
    best = max(range(first), key=lambda i: (words[i], len(sample[i]) - len(sample[first]) in (0, -1), i), default=None)
    if best is not None and words[best] * 2 >= width and sample[best][0] not in labels - {""}:
        return sample[best], best + 1
    # A broken first row must be reported as such, not passed over as a title.
    return None, next((i for i, row in enumerate(sample[:first]) if row[0] in labels and len(row) > 1), first)


def _aligned(header: Row, sample: list[Row]) -> Row | None:
    """The header, if it fits the rows. R leaves out the name of the column that holds row names."""
    names = [cell.strip() for cell in header[: _filled(header)]]
    width = mode(map(len, sample))
    filled = max(_filled(row) for row in sample if len(row) == width)
    shifted, padded = ["", *names], names + [""] * (filled - len(names))
    cut_short = len(names) < filled and _names_an_interval(padded, sample)
    if len(names) == filled - 1 and len(header) < width and (not cut_short or _names_an_interval(shifted, sample)):
        return shifted
    return padded if cut_short or (names and len(header) >= filled and len(names) <= width) else None


def _place_of_start(header: Row) -> int | None:
    return next((i for i, name in enumerate(header) if re.fullmatch("|".join(START), plain(name))), None)


def _names_an_interval(header: Row, sample: list[Row]) -> bool:
    """Whether the rows have a start and an end where this header puts them."""
    if (at := _place_of_start(header)) is None:
        return False
    pairs = ([re.sub(r"\.0$|\W", "", cell) for cell in row[at : at + 2]] for row in sample if len(row) > at + 1)
    return sum(a.isdecimal() and b.isdecimal() and (len(a), a) <= (len(b), b) for a, b in pairs) * 2 > len(sample)


def _rectangle(rows: Rows, numbers: Ints, width: int, name: str) -> np.ndarray:
    if isinstance(rows, np.ndarray):
        return rows if rows.shape[1] == width else _rectangle(rows.tolist(), numbers, width, name)
    for i in np.flatnonzero(np.fromiter(map(len, rows), dtype=int, count=len(rows)) != width):
        if len(rows[i]) < width or _filled(rows[i]) > width:
            raise InputError(
                f"{name}, line {numbers[i]}: {len(rows[i])} fields where the other rows have {width}. "
                "Correct or remove the line; if it is the last, the file may be truncated."
            )
        del rows[i][width:]
    return np.array(rows, dtype=object)
