"""Reads as text: tagAlign, single- or paired-end, and BEDPE fragments."""

import csv
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.io.text import GZIP_MAGIC, MAX_LINE_BYTES, encoding_of
from scop.reads.library import MATE_1, MATE_2, MAX_LENGTH, MAX_START, REVERSE, Run, pack

_CHUNK = 1_000_000  # even, so that mates stay together
_FRAGMENT_READ_LENGTH = 50  # BEDPE with three columns doesn't say
_NOT_DATA = re.compile(r"\s*$|#|track\s|browser\s")
_POSITION = re.compile(r'"?\d[\d.eE+]*"?')  # R writes 100000 as 1e+05
_SHAPES = "tagAlign has chrom, start, end, name, score and strand (+ or -); BEDPE has 3 or 10 columns"


def read_tagalign(path: Path) -> Run:
    run, paired = Run(), None
    try:
        for rows in _chunks(path):
            if rows.shape[1] == 6:
                start, end, reverse = (_positions(rows, 1, path), _positions(rows, 2, path), _reverse(rows, 5, path))
            elif rows.shape[1] == 3:
                start, end = _positions(rows, 1, path), _positions(rows, 2, path)
                reverse = start % 2 == 1  # unknown, and either end may stand for read 1
            else:
                rows = rows[rows[0].astype(str) == rows[3].astype(str)]
                start = np.minimum(_positions(rows, 1, path), _positions(rows, 4, path))
                end, reverse = (
                    np.maximum(_positions(rows, 2, path), _positions(rows, 5, path)),
                    _reverse(rows, 8, path),
                )
            _refuse((end <= start) | (end - start > MAX_LENGTH), rows, path, "its end does not follow its start")
            if not len(rows):
                continue
            chromosome, names = pd.factorize(rows[0])
            if paired is None:
                paired = rows.shape[1] != 6 or _mates_alternate(chromosome, start, reverse)
                first_length = int(np.median(_positions(rows, 2, path) - _positions(rows, 1, path)))
                run.read_length = _FRAGMENT_READ_LENGTH if rows.shape[1] == 3 else max(first_length, 1)
            if paired and rows.shape[1] == 6:
                last = np.arange(len(rows)) == len(rows) - 1
                _refuse(last & (len(rows) % 2 == 1), rows, path, "this read has no mate, so the file is truncated")
                same = chromosome[::2] == chromosome[1::2]
                run.total += 2 * int((~same).sum())
                start, end = np.minimum(start[::2], start[1::2])[same], np.maximum(end[::2], end[1::2])[same]
                chromosome, reverse = chromosome[::2][same], reverse[::2][same]
            reads = pack(start, np.minimum(end - start, MAX_LENGTH), reverse * REVERSE)
            for mate in (MATE_1, MATE_2) if paired else (0,):
                run.total += len(reads)
                run.add(list(names), chromosome, reads | mate)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path} is truncated or damaged. Copy or download it again.") from None
    except pd.errors.ParserError as error:
        raise InputError(f"{path} has uneven rows ({str(error).split(':')[-1].strip()}). {_SHAPES}.") from None
    return run


def _chunks(path: Path) -> Iterator[pd.DataFrame]:
    """Rows indexed by their line."""
    with path.open("rb") as file:
        stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == GZIP_MAGIC else file
        text = io.TextIOWrapper(stream, encoding_of(stream.peek(400)[:400]), errors="replace")
        above = 0
        while (line := text.readline(MAX_LINE_BYTES)) and _NOT_DATA.match(line):
            above += 1
        if not line:
            return
        width = len(line.split())
        if width not in (3, 6, 10) or not _POSITION.fullmatch(line.split()[1]):
            raise InputError(f"{path}, line {above + 1}: neither BAM nor reads as text. {_SHAPES}.")
        text.seek(0)
        for rows in pd.read_csv(
            text,
            sep=r"\s+",
            names=range(width),
            dtype={0: "category"},
            skiprows=above,
            skip_blank_lines=False,
            quoting=csv.QUOTE_MINIMAL if line.startswith('"') else csv.QUOTE_NONE,
            keep_default_na=False,
            na_values=[""],
            low_memory=False,
            chunksize=_CHUNK,
        ):
            rows.index += above + 1
            yield rows[rows[0].notna()]


def _refuse(bad: np.ndarray, rows: pd.DataFrame, path: Path, problem: str) -> None:
    if bad.any():
        raise InputError(f"{path}, line {rows.index[np.argmax(bad)]}: {problem}. {_SHAPES}.")


def _positions(rows: pd.DataFrame, column: int, path: Path) -> np.ndarray:
    values = pd.to_numeric(rows[column], errors="coerce").to_numpy(dtype=float)
    valid = (values >= 0) & (values <= MAX_START) & (values == np.floor(values))
    _refuse(~valid, rows, path, f"column {column + 1} is not a position")
    return values.astype(np.int64)


def _reverse(rows: pd.DataFrame, column: int, path: Path) -> np.ndarray:
    _refuse(~rows[column].isin(["+", "-"]).to_numpy(), rows, path, f"column {column + 1} is not a strand")
    return (rows[column] == "-").to_numpy()


def _mates_alternate(chromosome: np.ndarray, start: np.ndarray, reverse: np.ndarray) -> bool:
    """ENCODE writes a pair as two lines: near each other, and on opposite strands."""
    first, second = slice(0, len(start) - 1, 2), slice(1, None, 2)
    mates = (chromosome[first] == chromosome[second]) & (reverse[first] != reverse[second])
    mates &= np.abs(start[first] - start[second]) < 2000
    return len(mates) >= 20 and bool(mates.mean() > 0.98)
