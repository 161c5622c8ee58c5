"""A table of cells that remembers where each row came from, so that a fault can name its line."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.model.ranks import Flags, Floats, Ints

MISSING = frozenset({"", ".", "-", "na", "n/a", "nan", "<na>", "null", "none", "#n/a"})
MAX_POSITION = 10**12

_GROUPED = r"-?[1-9]\d{0,2}(?:[%s]\d{3})+"


def plain(name: str) -> str:
    """A column's name without its case and punctuation, both of which R and people change."""
    return re.sub(r"[\W_]", "", name.casefold())


@dataclass
class Table:
    name: str
    header: list[str] | None
    columns: list[np.ndarray]
    lines: Ints
    preamble: str = ""  # comment and title lines above the data
    decimal_comma: bool = False  # whether the layout suggests that 1,234 is a little over one
    unit: str = "line"
    _numbers: dict[int, Floats] = field(default_factory=dict, repr=False)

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
        codes, unique = pd.factorize(self.columns[column])
        # Split and joined, since a tab or a line break in a name would break the tables that we write.
        return np.array(list(map(" ".join, map(str.split, map(str, unique)))), dtype=object)[codes]

    def is_numeric(self, column: int) -> bool:
        """Judged by most of the first rows, so that a bad cell is reported and doesn't change the format."""
        cells = [str(cell).strip() for cell in self.columns[column][:200]]
        given = [cell for cell in cells if cell.lower() not in MISSING]
        return sum(map(looks_numeric, given)) * 2 >= len(given)

    def numbers(self, column: int) -> Floats:
        """A column's values, with NaN where one is missing."""
        if column not in self._numbers:
            try:
                self._numbers[column] = self.columns[column].astype(float)
            except (ValueError, TypeError, OverflowError):
                self._numbers[column] = self._parse(column, self._with_decimal_points(column))
        return self._numbers[column]

    def positions(self, column: int, optional: bool = False) -> Floats:
        """Whole numbers, where a separator between groups of three digits can't be a decimal mark."""
        try:
            values = self.columns[column].astype(float)
        except (ValueError, TypeError, OverflowError):
            values = np.full(len(self), 0.5)
        if (values % 1 > 0).any() if np.isfinite(values).all() else True:
            cells = self._cells(column)
            cells = cells.mask(cells.str.fullmatch(_GROUPED % ",. '"), cells.str.replace(r"[,. ']", "", regex=True))
            values = self._parse(column, cells.str.replace(",", "."))
        absent = np.isnan(values)
        bad = ~absent & ((values != np.floor(values)) | (np.abs(values) > MAX_POSITION))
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


def looks_numeric(cell: str) -> bool:
    return bool(re.fullmatch(r"(?i)\s*<?\s*[-+−]?(?:[.,]?\d[\d.,'\s]*(?:e[-+−]?\d+)?|inf)\s*", cell[:80]))
