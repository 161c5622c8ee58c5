"""What a column looks like. Most of a few hundred cells decide, so that one bad cell is reported with its line."""

import re
from typing import Literal

import numpy as np

from scop.lists.layouts import LOCUS
from scop.lists.names import find, is_placeholder
from scop.lists.table import MISSING, Table, is_whole

type Summit = Literal["position", "offset"]

_WHOLE = r"-?\d+(\.0+)?|[\d.,]+[eE]\+?\d+|[1-9]\d{0,2}([,. '\u00a0\u202f]\d{3})+"
_CHROMOSOME = r"(?i)chr[\w.]+|\d\d?[LR]?|[XYZWM]|MT|[IVX]+|(scaffold|contig|N[CTW]_)[\w.]+"


def matches(table: Table, column: int, pattern: str, share: float = 0.5) -> bool:
    cells = table.first(column) if column < len(table.columns) else []
    return bool(cells) and sum(map(bool, map(re.compile(pattern).fullmatch, cells))) >= share * len(cells)


def is_interval(table: Table, start: int, end: int, ordered: float = 0.5) -> bool:
    """`ordered` is the least share of rows whose start must not pass their end."""
    if not (matches(table, start, _WHOLE) and matches(table, end, _WHOLE)):
        return False
    return bool(
        (table.sampled_numbers(start, grouped=True) <= table.sampled_numbers(end, grouped=True)).mean() >= ordered
    )


def evident_coordinates(table: Table) -> tuple[int, int, int] | None:
    """Three columns in a row that hold what BED's first three do, whatever they are called."""
    first = 1 if find(table, "") == 0 and not repeats(table, 0) else 0  # after R's row names
    for i in range(min(len(table.columns) - 2, 30)):
        leads = i == first and (repeats(table, i) or bool(table.header and is_placeholder(table.header[i])))
        is_chrom = leads or is_chromosome(table, i)
        # Small counts would pass for an interval on a numbered chromosome.
        plausible = not table.is_numeric(i) or (table.sampled_numbers(i + 1, grouped=True) > 10_000).mean() > 0.5
        if is_chrom and plausible and is_interval(table, i + 1, i + 2, ordered=0.9):
            return i, i + 1, i + 2
    return None


def is_chromosome(table: Table, column: int) -> bool:
    return (
        matches(table, column, _CHROMOSOME)
        and not is_locus(table, column)
        and (repeats(table, column) or matches(table, column, "(?i)chr.*"))
    )


def repeats(table: Table, column: int) -> bool:
    return len(set(table.first(column))) < len(table.first(column))


def is_locus(table: Table, column: int) -> bool:
    """Ids such as HGNC:5 and GO:0008150 have the form of one, but name no chromosome."""
    if not matches(table, column, LOCUS):
        return False
    found = [match for match in map(re.compile(LOCUS).fullmatch, table.first(column)) if match]
    return sum(bool(match["end"] or re.fullmatch(_CHROMOSOME, match["chrom"])) for match in found) * 2 > len(found)


def is_strand(table: Table, column: int) -> bool:
    return matches(table, column, r"[-+−.*?]?|[-+]?1|0|NA|nan")


def is_probability(table: Table, column: int) -> bool:
    values = table.sampled_numbers(column)
    return bool(((values >= 0) & (values <= 1)).mean() > 0.9)


def has_fractions(table: Table, column: int) -> bool:
    values = table.sampled_numbers(column)
    return not is_whole(values[np.isfinite(values)])


def is_row_numbers(table: Table, column: int) -> bool:
    """Counted from the start and with few gaps, in whatever order. Entrez ids are far sparser."""
    values = table.sampled_numbers(column)
    return is_whole(values) and not repeats(table, column) and bool(0 <= values.min() <= values.max() <= 2 * len(table))


def is_varied(table: Table, column: int) -> bool:
    """Whether a column's cells mostly differ, as ids do and strands do not."""
    cells = [cell for cell in table.first(column) if cell.lower() not in MISSING]
    return bool(cells) and len(set(cells)) * 4 > len(cells)


def kind_of_summit(table: Table, column: int, start: int, end: int, usual: Summit = "position") -> Summit | None:
    """How the column gives summits, if it can. Near the start of a chromosome both ways fit, and `usual` decides."""
    if not table.is_numeric(column):
        return None
    values, low, high = (table.sampled_numbers(i, grouped=True) for i in (column, start, end))
    if not (given := ~np.isnan(values) & (values != -1)).any():
        return usual
    whole = values == np.floor(values)
    fits: dict[Summit, float] = {
        "position": (whole & (low <= values) & (values <= high))[given].mean(),
        "offset": (whole & (values >= 0) & (values <= high - low + 1))[given].mean(),
    }
    best = max(fits, key=lambda kind: (fits[kind], kind == usual))
    return best if fits[best] >= 0.5 else None
