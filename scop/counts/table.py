"""A table with a row for each site and a column for each sample, as from featureCounts, DiffBind or a study."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from scop.counts.numbers import may_be_decimals, whole_numbers
from scop.errors import InputError, did_you_mean
from scop.lists import formats
from scop.lists.layouts import PeakLayout
from scop.lists.peak_rows import peaks
from scop.lists.read import ListSource, read_table
from scop.lists.table import Table, plain
from scop.model.ranks import Ints
from scop.records.notices import Notice
from scop.records.sources import Origin

_RAW = "Give raw counts, not scaled ones: featureCounts without --fraction, or DiffBind with score=DBA_SCORE_READS."
_NEEDS = "Give a table with a header that names chrom, start, end and each sample."


@dataclass
class CountTable:
    name: str
    sites: pd.DataFrame  # chrom, start and end, counted as in BED
    counts: Ints  # a row for each site, and a column for each sample that was asked for
    origin: Origin
    notices: list[Notice]


def read_counts(source: ListSource, samples: Sequence[str], name: str) -> CountTable:
    """The columns of these samples. `name` is what messages call a DataFrame."""
    table, origin, notices = read_table(source, name)
    table = _with_header(table)
    layout = _layout(table)
    places = {layout.chrom, layout.start, layout.end} if layout.locus is None else {layout.locus}
    columns = _columns_of(samples, table, [i for i in range(len(table.columns)) if i not in places])
    sites = peaks(table, layout)[["chrom", "start", "end"]]
    return CountTable(table.name, sites, np.column_stack([_counts(table, i) for i in columns]), origin, notices)


def _with_header(table: Table) -> Table:
    if table.header is None and len(table):  # a header passes for a row where the samples' names are numbers
        first_row = [str(column[0]).strip() for column in table.columns]
        if {"start", "end"} <= set(map(plain, first_row)):
            rest = [column[1:] for column in table.columns]
            table = replace(table, header=first_row, columns=rest, lines=table.lines[1:])
    if not len(table):
        raise InputError(f"{table.name} has no rows of data. Check that the step that made it finished.")
    if table.header is None:
        raise InputError(f"{table.name}, {table.unit} {table.lines[0]}: no header stands above this row. {_NEEDS}")
    return table


def _layout(table: Table) -> PeakLayout:
    try:
        layout = formats.recognise(table, "peaks")
    except InputError:
        layout = None
    if not isinstance(layout, PeakLayout):
        raise InputError(f"{table.name}, {table.unit} {table.lines[0]}: no coordinates were found. {_NEEDS}")
    return replace(layout, summit=None, name=None)


def _file_stem(label: str) -> str:
    return re.sub(r"(?i)\.(?:bam|sam|cram)$", "", re.split(r"[/\\]", label.strip("'"))[-1])


# Ways in which a column may be a sample's, the surest first. Counting tools name a column after its file, and R puts
# an X before a digit and a dot for any other sign.
_MATCHES: tuple[Callable[[str, str], bool], ...] = (
    lambda sample, label: label == sample,
    lambda sample, label: _file_stem(label) == sample,
    lambda sample, label: re.sub(r"[^\w.]", ".", sample) in (_file_stem(label), _file_stem(label).removeprefix("X")),
    lambda sample, label: _file_stem(label) != label and _file_stem(label).partition(".")[0] == sample,
    lambda sample, label: label.casefold() == sample.casefold(),
)


def _columns_of(samples: Sequence[str], table: Table, candidates: list[int]) -> list[int]:
    labels = {i: " ".join(table.label(i).split()) for i in candidates}
    owners: dict[int, str] = {}
    missing = []
    for sample in samples:
        by_each_way = ([i for i, label in labels.items() if matches(sample, label)] for matches in _MATCHES)
        found = next(filter(None, by_each_way), [])
        if len(found) > 1:
            both = " and ".join(f"{i + 1} ({labels[i]})" for i in found[:2])
            raise InputError(f"{table.name}: columns {both} could both be sample {sample}. Rename or remove one.")
        if not found:
            missing.append(sample)
        elif owners.setdefault(found[0], sample) != sample:
            raise InputError(
                f"{table.name}: the column {labels[found[0]]} could be sample {owners[found[0]]} or {sample}. "
                "Give each sample a column under its own name."
            )
    if missing:
        unclaimed = [label for i, label in labels.items() if i not in owners]
        others = f" Its other columns are {', '.join(unclaimed[:12])}." if unclaimed else ""
        raise InputError(
            f"{table.name} has no column for {', '.join(missing)}.{others} Name each sample in the sheet as its "
            f"column is named, or remove it from the sheet.{did_you_mean(missing[0], unclaimed)}"
        )
    return list(owners)


def _counts(table: Table, column: int) -> Ints:
    counts = whole_numbers(table, column, _RAW)
    doubt = f"which may be a decimal or a number of thousands. Save whole numbers without separators. {_RAW}"
    table.refuse(may_be_decimals(table, column, counts), column, doubt)
    return counts
