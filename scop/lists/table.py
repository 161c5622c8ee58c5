"""A table of cells that remembers where each row came from, so that a fault can name its line."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.model.ranks import Flags, Floats, Ints

MISSING = frozenset({"", ".", "-", "na", "n/a", "nan", "<na>", "null", "none", "#n/a"})
MAX_POSITION = 10**12

_SAMPLE = 200
_NUMBER = re.compile(r"(?i)\s*<?\s*[-+−]?(?:[.,]?\d[\d.,'\s]*(?:e[-+−]?\d+)?|inf)\s*")
_GROUPED = r"-?[1-9]\d{0,2}(?:[%s]\d{3})+"
_THOUSANDS = re.compile(_GROUPED % ",.")
_TIDY = str.maketrans("−", "-", " '<\u00a0\u202f")


def plain(name: str) -> str:
    """A column's name without its case and punctuation, both of which R and people change."""
    return re.sub(r"[\W_]", "", name.casefold())


def some_of(names: list[str]) -> str:
    """The first few, for a message."""
    return ", ".join(names if len(names) <= 6 else [*names[:6], "…"])


@dataclass
class Table:
    name: str
    header: list[str] | None
    columns: list[np.ndarray]
    lines: Ints
    preamble: str = ""  # comment and title lines above the data
    decimal_comma: bool = False  # whether the layout suggests that 1,234 is a little over one
    unit: str = "line"
    chromosome_lengths: dict[str, int] = field(default_factory=dict)  # which a bigBed gives
    _numbers: dict[int, Floats] = field(default_factory=dict, init=False, repr=False)
    _first: dict[int, list[str]] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of_frame(cls, frame: pd.DataFrame, name: str) -> "Table":
        columns = [frame.iloc[:, i] for i in range(frame.shape[1])]
        header = None if all(isinstance(label, int) for label in frame) else [str(label) for label in frame]
        if frame.index.name or not pd.api.types.is_numeric_dtype(frame.index):
            levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
            columns = levels + columns
            header = header and [str(level.name or "") for level in levels] + header
        cells = [column.to_numpy(dtype=object, na_value="") for column in (c.astype(object) for c in columns)]
        return cls(name, header, cells, np.arange(1, len(frame) + 1), unit="row")

    def __len__(self) -> int:
        return len(self.lines)

    def label(self, column: int) -> str:
        return (self.header and self.header[column]) or f"column {column + 1}"

    def find(self, *names: str) -> int | None:
        """The column with the earliest of these plain names."""
        header = [plain(label) for label in self.header or []]
        return next((header.index(name) for name in names if name in header), None)

    def refuse(self, bad: Flags, column: int, problem: str) -> None:
        """Stop at the first bad row, if there is one, quoting its cell."""
        if bad.any():
            row = int(np.argmax(bad))
            cell = str(self.columns[column][row])[:60]
            place = f"{self.name}, {self.unit} {self.lines[row]}"
            raise InputError(f"{place}: {self.label(column)} is '{cell}', {problem}")

    def text(self, column: int) -> np.ndarray:
        with suppress(TypeError):  # which a cell that is no text raises
            if (joined := "".join(self.columns[column])).split() == [joined]:
                return self.columns[column].copy()
        codes, unique = pd.factorize(self.columns[column])
        # Split and joined, since a tab or a line break in a name would break the tables that we write.
        return np.array(list(map(" ".join, map(str.split, map(str, unique)))), dtype=object)[codes]

    def first(self, column: int) -> list[str]:
        if column not in self._first:
            self._first[column] = [str(cell).strip() for cell in self.columns[column][:_SAMPLE]]
        return self._first[column]

    def sampled_numbers(self, column: int, grouped: bool = False) -> Floats:
        """Values from all along a column, with NaN for what is no number. If `grouped`, 1.234 is over a thousand."""
        cells = self.columns[column][:: max(len(self) // _SAMPLE, 1)]
        with suppress(ValueError, TypeError, OverflowError):
            values = cells.astype(float)
            if not grouped or is_whole(values):
                return np.clip(values, -1e300, 1e300)
        return np.array([_number_or_nan(str(cell), grouped) for cell in cells])

    def is_numeric(self, column: int) -> bool:
        """Judged by most of the first rows, so that a bad cell is reported and doesn't change the format."""
        given = [cell for cell in self.first(column) if cell.lower() not in MISSING]
        return sum(map(looks_numeric, given)) * 2 >= len(given)

    def numbers(self, column: int, lenient: bool = False) -> Floats:
        """A column's values, with NaN where one is missing; and, if `lenient`, where one is no number."""
        if lenient:
            with suppress(InputError):
                return self.numbers(column)
            return np.array([_number_or_nan(str(cell), grouped=False) for cell in self.columns[column]])
        if column not in self._numbers:
            try:
                self._numbers[column] = _floats(self.columns[column])
            except (ValueError, TypeError, OverflowError):
                self._numbers[column] = self._parse(column, self._with_decimal_points(column))
        return self._numbers[column]

    def positions(self, column: int, optional: bool = False, lenient: bool = False) -> Floats:
        """Whole numbers, where a separator between groups of three digits can't be a decimal mark.

        If `lenient`, any other cell is NaN, and no error.
        """
        try:
            values = _floats(self.columns[column])
        except (ValueError, TypeError, OverflowError):
            values = np.full(len(self), 0.5)
        if lenient and not is_whole(values):
            values = np.array([_number_or_nan(str(cell), grouped=True) for cell in self.columns[column]])
        elif not is_whole(values):
            cells = self._cells(column)
            cells = cells.mask(cells.str.fullmatch(_GROUPED % ",. '"), cells.str.replace(r"[,. ']", "", regex=True))
            values = self._parse(column, cells.str.replace(",", "."))
        absent = np.isnan(values)
        bad = ~absent & ((values != np.floor(values)) | (np.abs(values) > MAX_POSITION))
        if lenient:
            return np.where(bad, np.nan, values)
        self.refuse(bad if optional else bad | absent, column, "not a position. Put a whole number there.")
        return values

    def _cells(self, column: int) -> pd.Series:
        cells = pd.Series(self.text(column), dtype=str).str.replace("−", "-").str.removeprefix("<").str.strip()
        return cells.mask(cells.str.lower().isin(MISSING | {"na>"}), "nan")

    def _with_decimal_points(self, column: int) -> pd.Series:
        cells = self._cells(column).str.replace(r"(?<=\d)[ '](?=\d{3}\b)", "", regex=True)
        commas = cells.str.contains(",")
        if not commas.any():
            return cells
        points, whole = cells.str.contains(".", regex=False), cells.str.split(".").str[0]
        could_group = whole[commas].str.fullmatch(_GROUPED % ",").all()
        if could_group and (points.any() or (cells.str.count(",") > 1).any()):
            return cells.str.replace(",", "")
        if could_group and not (self.decimal_comma or (commas | (cells == "nan")).all()):
            cure = "where the comma could mark decimals or thousands. Save numbers like 1234.5."
            self.refuse(commas.to_numpy(), column, cure)
        grouped = cells.str.fullmatch(_GROUPED % "." + r"(?:,\d+)?")
        return cells.mask(grouped, cells.str.replace(".", "")).str.replace(",", ".")

    def _parse(self, column: int, cells: pd.Series) -> Floats:
        valid = cells.str.fullmatch(r"(?i)[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan)")
        self.refuse(~valid.to_numpy(dtype=bool), column, "not a number. Correct it or remove the row.")
        return cells.to_numpy(dtype=object).astype(float)


def _floats(cells: np.ndarray) -> Floats:
    """A column that is all one value, as a missing one is, need be parsed only once."""
    if len(cells) > _SAMPLE and (cells[:_SAMPLE] == cells[0]).all() and (cells == cells[0]).all():
        return np.full(len(cells), float(cells[0]))
    return cells.astype(float)


def looks_numeric(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell[:80]))


def _number_or_nan(cell: str, grouped: bool) -> float:
    cell = cell[:80].translate(_TIDY)
    if grouped and _THOUSANDS.fullmatch(cell):
        cell = cell.replace(",", "").replace(".", "")
    try:
        return max(min(float(cell.replace(",", "" if "." in cell else ".")), 1e300), -1e300)
    except ValueError:
        return np.nan


def is_whole(values: Floats) -> bool:
    return bool(np.isfinite(values).all() and (values == np.floor(values)).all())


def rank_correlation(x: Floats, y: Floats) -> float:
    """Spearman's, over the rows that have both values; 0 where it is undefined."""
    ranks = pd.DataFrame({"x": x, "y": y}).dropna().rank()
    return float(np.corrcoef(ranks.to_numpy().T)[0, 1]) if ranks.nunique().min() > 1 else 0.0
