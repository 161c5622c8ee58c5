"""Our own tables: written fast, read back exactly, and safe to open in a spreadsheet."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

_CHUNK = 100_000
_FORMULA = r"^(?='*[-=+@])"


def write_tsv(frame: pd.DataFrame, path: Path, formats: Mapping[str, str] = {}, header: bool = True) -> None:
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(tsv_text(frame, formats, header))


def tsv_text(frame: pd.DataFrame, formats: Mapping[str, str] = {}, header: bool = True) -> Iterator[str]:
    """Floats keep seven digits unless `formats` says otherwise. A table with no header is BED: text as is."""
    if header:
        yield "\t".join(frame.columns) + "\n"
    for first in range(0, len(frame), _CHUNK):
        chunk = frame.iloc[first : first + _CHUNK]
        columns = [_cells(column, formats.get(name, "%.7g"), header) for name, column in chunk.items()]
        yield "\n".join(map("\t".join, zip(*columns, strict=True))) + "\n"


def _cells(column: pd.Series, pattern: str, guarded: bool) -> list[str]:
    codes, values = pd.factorize(column)
    if pd.api.types.is_numeric_dtype(column):
        # One format call for a whole column is several times faster than pandas' to_csv.
        pattern = pattern if pd.api.types.is_float_dtype(column) else "%d"
        cells = ((pattern + "\n") * len(values) % tuple(values.tolist())).split()
    else:
        text = pd.Series(values, dtype=object)
        if guarded and len(text):
            text = text.str.replace(r"[\t\r\n]", " ", regex=True).str.replace(_FORMULA, "'", regex=True)
            text = text.mask(text.str.startswith('"'), '"' + text.str.replace('"', '""') + '"')
        cells = text.tolist()
    return np.array([*cells, "NA"], dtype=object)[codes].tolist()


def read_tsv(path: Path, types: Mapping[str, object]) -> pd.DataFrame:
    """Columns not in `types` are floats. Text is never taken for a missing value: a peak may be named NA."""
    dtype = {name: types.get(name, float) for name in pd.read_csv(path, sep="\t", nrows=0)}
    missing = {name: ["NA"] for name, kind in dtype.items() if kind is not str}
    frame = pd.read_csv(path, sep="\t", dtype=dtype, keep_default_na=False, na_values=missing)
    for name in dtype.keys() - missing.keys():
        frame[name] = frame[name].str.replace("^'" + _FORMULA[1:], "", regex=True)
    return frame
