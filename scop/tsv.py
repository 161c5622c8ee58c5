"""Our own tables: written fast, read back exactly, and safe to open in a spreadsheet."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import orjson
import pandas as pd

EXACT = "%r"

_CHUNK = 20_000
_ABSENT = np.iinfo(np.int64).min
_FORMULA = r"^(?='*[-=+@])"
_NEEDS_CARE = r"""[\t\r\n]|\0[-=+@'"]"""


def write_tsv(frame: pd.DataFrame, path: Path, formats: Mapping[str, str] = {}, header: bool = True) -> None:
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(tsv_text(frame, formats, header))


def tsv_text(frame: pd.DataFrame, formats: Mapping[str, str] = {}, header: bool = True) -> Iterator[str]:
    """Floats keep about seven digits unless `formats` says otherwise. A table with no header is BED: text as is."""
    if header:
        yield "\t".join(frame.columns) + "\n"
    for first in range(0, len(frame), _CHUNK):
        chunk = frame.iloc[first : first + _CHUNK]
        columns = [_cells(column, formats.get(name), header) for name, column in chunk.items()]
        yield "\n".join(map("\t".join, zip(*columns, strict=True))) + "\n"


def _cells(column: pd.Series, pattern: str | None, guarded: bool) -> list[str]:
    if not pd.api.types.is_numeric_dtype(column):
        return _text(column, guarded)
    if pd.api.types.is_float_dtype(column):
        values = column.to_numpy(dtype=np.float64 if pattern else np.float32, na_value=np.nan)
        if pattern not in (None, EXACT) or np.isinf(values).any():
            return (f"{pattern or '%.7g'} " * len(values) % tuple(values.tolist())).replace("nan", "NA").split()
    else:
        values = column.to_numpy(dtype=np.int64, na_value=_ABSENT)
    # orjson prints an array of numbers several times faster than Python or pandas does.
    text = orjson.dumps(np.ascontiguousarray(values), option=orjson.OPT_SERIALIZE_NUMPY).decode()
    return text[1:-1].replace("null" if values.dtype.kind == "f" else str(_ABSENT), "NA").split(",")


def _text(column: pd.Series, guarded: bool) -> list[str]:
    codes, values = pd.factorize(column)
    text = pd.Series(values, dtype=object)
    if guarded and re.search(_NEEDS_CARE, "\0" + "\0".join(text.tolist())):
        text = text.str.replace(r"[\t\r\n]", " ", regex=True).str.replace(_FORMULA, "'", regex=True)
        text = text.mask(text.str.startswith('"'), '"' + text.str.replace('"', '""') + '"')
    return np.append(text.to_numpy(), "NA")[codes].tolist()


def read_tsv(path: Path, types: Mapping[str, object]) -> pd.DataFrame:
    """Columns not in `types` are floats. Text is never taken for a missing value: a peak may be named NA."""
    dtype = {name: types.get(name, float) for name in pd.read_csv(path, sep="\t", nrows=0)}
    missing = {name: ["NA"] for name, kind in dtype.items() if kind is not str}
    frame = pd.read_csv(path, sep="\t", dtype=dtype, keep_default_na=False, na_values=missing)
    for name in dtype.keys() - missing.keys():
        frame[name] = frame[name].str.replace("^'" + _FORMULA[1:], "", regex=True)
    return frame
