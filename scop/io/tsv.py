"""Our own tables: written fast, read back exactly, and safe to open in a spreadsheet."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from pathlib import Path

import numpy as np
import orjson
import pandas as pd

EXACT = "%r"

_CHUNK = 20_000
_ABSENT = np.iinfo(np.int64).min
_JSON_TO_TSV = bytes.maketrans(b",nu", b"\tNA")  # with its two l's deleted, null reads NA
_FORMULA = r"^(?='*[-=+@])"
_NEEDS_CARE = r"""[\t\r\n]|\0[-=+@'"]"""


def write_tsv(frame: pd.DataFrame, path: Path, formats: Mapping[str, str] = {}, header: bool = True) -> None:
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(tsv_text(frame, formats, header))


def tsv_text(frame: pd.DataFrame, formats: Mapping[str, str] = {}, header: bool = True) -> Iterator[str]:
    """Floats keep about seven digits unless `formats` says otherwise. A table with no header is BED: text as is."""
    if header:
        yield "\t".join(_text(frame.columns.to_series(), guarded=True)) + "\n"
    runs = [(kind, list(names)) for kind, names in groupby(frame, lambda name: _kind(frame[name], formats.get(name)))]
    for first in range(0, len(frame), _CHUNK):
        chunk, pieces = frame.iloc[first : first + _CHUNK], []
        for kind, names in runs:
            if isinstance(kind, type):
                pieces.append(_numbers(chunk[names], kind))
            else:
                pieces += [_formatted(chunk[name], kind) if kind else _text(chunk[name], header) for name in names]
        yield "\n".join(map("\t".join, zip(*pieces, strict=True))) + "\n"


def _kind(column: pd.Series, pattern: str | None) -> type | str | None:
    """The type that orjson can print the column as; or else its pattern; or None for text."""
    if not pd.api.types.is_numeric_dtype(column):
        return None
    if not pd.api.types.is_float_dtype(column):
        return np.int64
    if pattern not in (None, EXACT) or (column.abs() > np.finfo(np.float32).max).any():
        return pattern or "%.7g"
    return np.float64 if pattern else np.float32


def _numbers(columns: pd.DataFrame, kind: type) -> list[str]:
    """Neighbouring columns as one piece of each row. orjson prints them several times faster than pandas does."""
    absent = _ABSENT if kind is np.int64 else np.nan
    values = np.column_stack([column.to_numpy(dtype=kind, na_value=absent) for _, column in columns.items()])
    text = orjson.dumps(np.ascontiguousarray(values), option=orjson.OPT_SERIALIZE_NUMPY)
    text = text.replace(b"%d" % _ABSENT, b"NA") if kind is np.int64 else text
    return text[:-2].translate(_JSON_TO_TSV, delete=b"[l").decode().split("]\t")


def _formatted(column: pd.Series, pattern: str) -> list[str]:
    values = column.to_numpy(dtype=float, na_value=np.nan).tolist()
    return (f"{pattern} " * len(values) % tuple(values)).replace("nan", "NA").split()


def _text(column: pd.Series, guarded: bool) -> list[str]:
    cells = column.to_numpy(dtype=object, na_value="NA").tolist()
    if not (guarded and re.search(_NEEDS_CARE, "\0".join(["", *set(cells)]))):
        return cells
    text = pd.Series(cells).str.replace(r"[\t\r\n]", " ", regex=True).str.replace(_FORMULA, "'", regex=True)
    return text.mask(text.str.startswith('"'), '"' + text.str.replace('"', '""') + '"').tolist()


def read_tsv(path: Path, types: Mapping[str, object]) -> pd.DataFrame:
    """Columns not in `types` are floats. Text is never taken for a missing value: a peak may be named NA."""
    dtype = {name: types.get(name, float) for name in pd.read_csv(path, sep="\t", nrows=0)}
    missing = {name: ["NA"] for name, kind in dtype.items() if kind is not str}
    frame = pd.read_csv(path, sep="\t", dtype=dtype, keep_default_na=False, na_values=missing)
    for name in dtype.keys() - missing.keys():
        frame[name] = frame[name].str.replace("^'" + _FORMULA[1:], "", regex=True)
    return frame
