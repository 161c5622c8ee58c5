"""A list's signal, p and q, whichever column ranks it. What the file leaves in doubt stays missing."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.lists.evidence import weigh
from scop.lists.layouts import Layout
from scop.lists.score_columns import MEASURES, ScoreColumn, minus_log10
from scop.lists.table import Table, plain
from scop.model.ranks import Floats


def measures(table: Table, layout: Layout, ranked_by: ScoreColumn | None = None) -> dict[str, Floats]:
    """Each row's signal, −log10 p and −log10 q, with NaN where the file has none."""
    found: dict[str, Floats] = {}
    ranking = ranked_by.index if ranked_by else None
    for column in sorted(layout.scores, key=lambda column: column.index != ranking):
        one_of_several = column.on_request and column.index != ranking
        if column.measure and column.measure not in found and not one_of_several:
            with suppress(InputError):  # from another column that was asked for evidence
                if (values := _values(_without_spoilt_cells(table, column.index), layout, column)) is not None:
                    found[column.measure] = values
    return {name: found.get(name, np.full(len(table), np.nan)) for name in MEASURES}


def _without_spoilt_cells(table: Table, column: int) -> Table:
    """A cell that is no number goes missing, since in a column that does not rank it is no reason to stop."""
    try:
        table.numbers(column)
    except InputError:
        columns = list(table.columns)
        columns[column] = pd.to_numeric(columns[column], errors="coerce")
        return replace(table, columns=columns)
    return table


def _values(table: Table, layout: Layout, column: ScoreColumn) -> Floats | None:
    values = column.raw(table)
    if np.isnan(values).all() or not np.nan_to_num(values).any():  # zeros stand in for a missing column
        return None
    if column.measure == "signal":
        return values
    if column.scale == "low":  # a percentage
        return _of_probabilities(values / 100)
    if column.scale == "probability":
        return _of_probabilities(values)
    evidence = weigh(table, layout, column)
    if evidence.scale == "probability":
        return None if evidence.check else _of_probabilities(values)
    if column.scale == "-log10":
        return values if evidence.scale == "-log10" else None
    base_ten = re.search("(10)?lo?g10", plain(column.role or column.name))  # a bare "log" may be a natural one
    if not base_ten or evidence.scale not in ("high", "low"):
        return None
    return np.abs(values) / (10 if base_ten[1] else 1)


def _of_probabilities(values: Floats) -> Floats | None:
    return None if ((values < 0) | (values > 1)).any() else minus_log10(values)
