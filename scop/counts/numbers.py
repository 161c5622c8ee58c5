"""Columns that must hold whole numbers of reads."""

import numpy as np
import pandas as pd

from scop.lists.table import Table
from scop.model.ranks import Flags, Ints


def whole_numbers(table: Table, column: int, cure: str) -> Ints:
    values = table.positions(column, lenient=True)
    table.refuse(np.isnan(values) | (values < 0), column, f"not a whole number of reads. {cure}")
    return values.astype(np.int64)


def may_be_decimals(table: Table, column: int, values: Ints) -> Flags:
    """Cells such as 12.345 that were read as thousands, but may as well be scaled counts."""
    large = values >= 1000
    cells = pd.Series(table.columns[column][large], dtype=object).astype(str).str.strip()
    # Raw counts always include small ones, which have no separator.
    marks = ".," if large[values > 0].all() else "," if table.decimal_comma else "."
    doubtful = np.zeros(len(table), dtype=bool)
    doubtful[large] = cells.str.fullmatch(rf"\d{{1,3}}[{marks}]\d{{3}}")
    return doubtful
