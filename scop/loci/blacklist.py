"""Regions whose peaks are left out."""

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.genome.intervals import overlaps, share_a_chromosome
from scop.lists import formats
from scop.lists.peak_rows import peaks
from scop.lists.read import ListSource, read_table
from scop.lists.table import Table
from scop.records.notices import Notice


class Blacklist:
    def __init__(self, source: ListSource) -> None:
        table, self.about, self._warnings = read_table(source, "The blacklist")
        self._name = table.name
        if not len(table):
            raise InputError(f"{table.name} lists no regions. Give a BED file, or no blacklist.")
        self.regions = peaks(table, _layout(table))

    def remove_from(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The peaks that have no base in any region."""
        keep = np.ones(len(rows), dtype=bool)
        keep[overlaps(rows, self.regions)[0]] = False
        return rows[keep]

    def warnings(self, *lists: pd.DataFrame) -> list[Notice]:
        if all(rows.empty for rows in lists) or any(share_a_chromosome(rows, self.regions) for rows in lists):
            return self._warnings
        return [
            Notice(
                "blacklist_unused",
                f"{self._name} shares no chromosome with the peaks, so it removed none. Check its assembly.",
            )
        ]


def _layout(table: Table) -> formats.PeakLayout:
    if table.header is None and len(table.columns) >= 3:
        return formats.PeakLayout("BED", [])
    layout = formats.recognise(table) if len(table.columns) >= 3 else None
    if not isinstance(layout, formats.PeakLayout):
        raise InputError(
            f"{table.name}, {table.unit} {table.lines[0]}: not a region. A blacklist needs chrom, start and end."
        )
    return layout
