"""Reads as text: tagAlign or BED, single- or paired-end, and BEDPE."""

import csv
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.io.text import GZIP_MAGIC, MAX_LINE_BYTES, encoding_of
from scop.reads.formats import batch as sam
from scop.reads.formats import mates
from scop.reads.formats.batch import NO_MAPQ, Batch, Header
from scop.reads.library import MAX_LENGTH, MAX_START

_CHUNK = 500_000
_HELD_BACK = 1000  # lines at the end of a chunk, which are paired with the next one in view
_FRAGMENT_READ_LENGTH = 50  # BEDPE with three columns doesn't say
_NOT_DATA = re.compile(r"\s*$|#|track\s|browser\s")
_POSITION = re.compile(r'"?(-1|\d[\d.eE+]*)"?')  # R writes 100000 as 1e+05
_PEAK = re.compile(r"(\S+\s+){9}-?\d")  # narrowPeak ends in a summit, and BEDPE in a strand
_SHAPES = "tagAlign has chrom, start, end, name, score and strand (+ or -); BEDPE has 3 or 10 columns"
_READ = np.dtype([("chromosome", "i4"), ("start", "i8"), ("end", "i8"), ("reverse", "?"), ("mapq", "i4")])

type Codes = dict[str, int]  # the chromosomes met so far


def read_text(path: Path) -> Iterator[Batch]:
    try:
        chunks = _chunks(path)
        if (rows := next(chunks, None)) is not None:
            yield from {3: _fragments, 6: _tagalign, 10: _bedpe}[rows.shape[1]](chain([rows], chunks), {}, path)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path} is truncated or damaged. Copy or download it again.") from None
    except pd.errors.ParserError as error:
        raise InputError(f"{path} has uneven rows ({str(error).split(':')[-1].strip()}). {_SHAPES}.") from None


def _fragments(chunks: Iterator[pd.DataFrame], codes: Codes, path: Path) -> Iterator[Batch]:
    for rows in chunks:
        left = _reads(rows, codes, path, place=0)
        right = left.copy()
        left["end"] = np.minimum(right["end"], right["start"] + _FRAGMENT_READ_LENGTH)
        right["start"], right["reverse"] = right["end"] - (left["end"] - left["start"]), True
        swap = left["start"] % 2 == 1  # which end was read 1 is unknown, and either may stand for it
        yield _pairs(np.where(swap, right, left), np.where(swap, left, right), codes)


def _bedpe(chunks: Iterator[pd.DataFrame], codes: Codes, path: Path) -> Iterator[Batch]:
    for rows in chunks:
        first, second = (_reads(rows, codes, path, place, score=7, strand=strand) for place, strand in ((0, 8), (3, 9)))
        yield _pairs(first, second, codes)


def _tagalign(chunks: Iterator[pd.DataFrame], codes: Codes, path: Path) -> Iterator[Batch]:
    waiting, waiting_names, layout = np.empty(0, _READ), pd.Series(dtype=object), None
    for rows in chain(chunks, [None]):
        reads = waiting if rows is None else np.append(waiting, _reads(rows, codes, path, 0, 4, 5))
        if not len(reads):
            return
        if layout is None:
            assert rows is not None
            layout = _layout(reads, rows[3])
        if layout == "single":
            yield _batch(reads, codes)
            continue
        lone = np.ones(len(reads), dtype=bool)
        if layout == "mates by name":
            names = waiting_names if rows is None else pd.concat([waiting_names, rows[3]])
            first, second = mates.by_name(names)
            lone[first] = lone[second] = False
            waits = lone
            waiting_names = names[lone]
        else:
            first = mates.by_order(_spans(reads))
            first = first if rows is None else first[first < len(reads) - _HELD_BACK]
            second = first + 1
            lone[first] = lone[second] = False
            waits = np.arange(len(reads)) > second.max(initial=-1)
        if rows is None:  # the file has ended, so no mate is still to come
            waits = np.zeros(len(reads), dtype=bool)
        waiting = reads[waits]
        yield _pairs(reads[first], reads[second], codes)
        yield _batch(reads[lone & ~waits], codes, flag=sam.PAIRED | sam.MATE_UNMAPPED)


def _layout(reads: np.ndarray, names: pd.Series) -> Literal["mates by name", "mates by order", "single"]:
    if mates.named_as_mates(names):
        return "mates by name"
    return "mates by order" if mates.mostly_mates(_spans(reads)) else "single"


def _spans(reads: np.ndarray) -> np.ndarray:
    return mates.could_be_mates(reads["chromosome"], reads["start"], reads["end"], reads["reverse"])


def _pairs(first: np.ndarray, second: np.ndarray, codes: Codes) -> Batch:
    flag = np.repeat(np.array([sam.FIRST, sam.SECOND]) | sam.PAIRED | sam.PROPER, len(first))
    return _batch(np.append(first, second), codes, np.append(second, first), flag)


def _batch(reads: np.ndarray, codes: Codes, mate: np.ndarray | None = None, flag: np.ndarray | int = 0) -> Batch:
    """These reads as a batch, in which a pair's template runs from one mate's 5′ end to the other's."""
    mate = reads if mate is None else mate
    start = np.where(reads["reverse"], mate["start"], reads["start"])
    end = np.where(reads["reverse"], reads["end"], mate["end"])
    unmapped = reads["chromosome"] < 0
    strands = np.where(reads["reverse"], sam.ON_REVERSE, 0) | np.where(mate["reverse"], sam.MATE_ON_REVERSE, 0)
    return Batch(
        Header(),
        list(codes),
        reads["chromosome"],
        reads["start"],
        span=np.minimum(reads["end"] - reads["start"], MAX_LENGTH),
        clipped=np.zeros(len(reads), dtype=bool),
        flag=flag | np.where(unmapped, sam.UNMAPPED, 0) | strands,
        mapq=reads["mapq"],
        mate_chromosome=mate["chromosome"],
        mate_start=mate["start"],
        template_start=start,
        template_length=np.maximum(end - start, 1),
    )


def _reads(
    rows: pd.DataFrame, codes: Codes, path: Path, place: int, score: int | None = None, strand: int | None = None
) -> np.ndarray:
    """A read from each row, given the columns of its chromosome, score and strand."""
    reads, (chromosome, names) = np.zeros(len(rows), dtype=_READ), pd.factorize(rows[place])
    _refuse(chromosome < 0, rows, path, f"column {place + 1} is missing")
    numbered = [-1 if name == "." else codes.setdefault(name, len(codes)) for name in names]
    reads["chromosome"] = np.array(numbered)[chromosome]
    mapped = reads["chromosome"] >= 0  # bedtools writes an unmapped mate as . -1 -1
    for field, column in (("start", place + 1), ("end", place + 2)):
        values = np.where(mapped, pd.to_numeric(rows[column], errors="coerce").to_numpy(dtype=float), 0)
        _refuse(values > MAX_START, rows, path, f"column {column + 1} is past 2.1 Gb, the most that MACS3 takes")
        _refuse(~((values >= 0) & (values == np.floor(values))), rows, path, f"column {column + 1} is not a position")
        reads[field] = values
    _refuse(mapped & (reads["end"] <= reads["start"]), rows, path, "its end does not follow its start")
    if strand is not None:
        _refuse(mapped & ~rows[strand].isin(["+", "-"]).to_numpy(), rows, path, f"column {strand + 1} is not a strand")
        reads["reverse"] = rows[strand] == "-"
    reads["mapq"] = (
        NO_MAPQ if score is None else pd.to_numeric(rows[score], errors="coerce").fillna(NO_MAPQ).clip(NO_MAPQ, 1000)
    )
    return reads


def _chunks(path: Path) -> Iterator[pd.DataFrame]:
    """The file's rows in chunks, indexed by their line numbers."""
    with path.open("rb") as file:
        stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == GZIP_MAGIC else file
        text = io.TextIOWrapper(stream, encoding_of(stream.peek(400)[:400]), errors="replace")
        above = 0
        while (line := text.readline(MAX_LINE_BYTES)) and _NOT_DATA.match(line):
            above += 1
        if not line:
            return
        width = len(line.split())
        if width not in (3, 6, 10) or not _POSITION.fullmatch(line.split()[1]) or _PEAK.match(line):
            raise InputError(
                f"{path}, line {above + 1}: neither BAM, CRAM, SAM nor reads as text. {_SHAPES}. "
                "If it holds peaks, set its `type` to peaks in the sample sheet."
            )
        text.seek(0)
        for rows in pd.read_csv(
            text,
            sep=r"\s+",
            names=range(width),
            dtype=dict.fromkeys((0, 3), object),  # names, though they may look like numbers
            skiprows=above,
            skip_blank_lines=False,
            quoting=csv.QUOTE_MINIMAL if line.startswith('"') else csv.QUOTE_NONE,
            keep_default_na=False,
            na_values=[""],
            low_memory=False,
            chunksize=_CHUNK,
        ):
            rows.index += above + 1
            if len(rows := rows[rows[0].notna()]):
                yield rows


def _refuse(bad: np.ndarray, rows: pd.DataFrame, path: Path, problem: str) -> None:
    if bad.any():
        raise InputError(f"{path}, line {rows.index[np.argmax(bad)]}: {problem}. {_SHAPES}.")
