"""A study's own table of counts. It may have a thousand samples, so it is never held whole."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from scop.counts.table import CountTable
from scop.io.files import md5_of, staged
from scop.io.tsv import tsv_text
from scop.model.ranks import Ints
from scop.records.sources import Origin

_PLACE = ["chrom", "start", "end"]
_ROWS_AT_ONCE = 5000


def write_study_counts(path: Path, sites: pd.DataFrame, samples: Sequence[str], counts: Ints) -> None:
    with staged(path) as partial, partial.open("w", encoding="utf-8", newline="\n") as file:
        print(*_PLACE, *samples, sep="\t", file=file)
        for first in range(0, len(sites), _ROWS_AT_ONCE):
            rows = sites[_PLACE].iloc[first : first + _ROWS_AT_ONCE]
            values = pd.DataFrame(counts[first : first + _ROWS_AT_ONCE], rows.index)
            file.writelines(tsv_text(pd.concat([rows, values], axis=1), header=False))


def read_study_counts(path: Path, samples: Sequence[str]) -> CountTable:
    """Only these samples' columns. They are found by number, since a sample may be named `start`."""
    with path.open(encoding="utf-8") as file:
        header = file.readline().split()
    columns = [header.index(sample, len(_PLACE)) for sample in samples]
    types = {0: object} | dict.fromkeys([1, 2, *columns], np.int64)
    numbered = range(len(header))
    read = pd.read_csv(path, sep="\t", header=0, names=numbered, usecols=list(types), dtype=types, na_filter=False)
    sites = read[[0, 1, 2]].set_axis(_PLACE, axis="columns")
    return CountTable(str(path), sites, read[columns].to_numpy(), Origin(str(path), md5_of(path)), [])
