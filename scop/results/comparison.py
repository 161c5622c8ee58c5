"""A result, and its tables as files."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import pandas as pd

from scop.io.tsv import EXACT, read_tsv, write_tsv
from scop.records.summaries.comparison import Summary
from scop.records.summaries.joint import JointSummary
from scop.records.summaries.signal import Signal
from scop.results import selections


def _types(lists: int) -> dict[str, object]:
    numbers = range(1, lists + 1)
    return {
        **dict.fromkeys(("chrom", "id", "direction", *(f"name_{j}" for j in numbers)), str),
        **dict.fromkeys(("start", "end", "summit", "listed_in", "list", "rank"), "int64"),
        **{f"{column}_{j}": "Int64" for column in ("start", "end", "summit") for j in numbers},
    }


def with_column_types(loci: pd.DataFrame) -> pd.DataFrame:
    types = _types(lists=len(loci.columns))  # there are no more than that
    return loci.astype({name: kind for name, kind in types.items() if name in loci})


@dataclass(eq=False)
class Tables[S: (Summary, JointSummary)]:
    loci: pd.DataFrame
    curves: pd.DataFrame
    summary: S
    signal: Signal | None = None

    @property
    def selected(self) -> pd.DataFrame:
        return self.loci[self.loci["global_idr"] <= self.summary.settings.threshold]

    def write_tables(self, folder: Path) -> None:
        # These keep every digit: rounding would tie scores, and move loci across a threshold.
        scores: list[str] = [f"score_{j + 1}" for j in range(len(self.summary.lists))]
        digits = dict.fromkeys((*scores, "global_idr", "li_idr"), EXACT)
        write_tsv(self.loci, folder / "loci.tsv", digits)
        write_tsv(self.curves, folder / "curves.tsv")
        for name, table in selections.tables(self.loci, self.summary).items():
            write_tsv(table, folder / name, digits, header=name.endswith(".tsv"))

    @classmethod
    def read_tables(cls, folder: Path, summary: S) -> Self:
        loci, curves = (read_tsv(folder / name, _types(len(summary.lists))) for name in ("loci.tsv", "curves.tsv"))
        if (len(loci), len(curves)) != (summary.counts.loci, sum(entry.entries for entry in summary.lists)):
            raise ValueError("its tables are truncated, or not the ones that summary.json describes")
        for j in range(1, len(summary.lists) + 1):
            loci[f"name_{j}"] = loci[f"name_{j}"].where(loci[f"score_{j}"].notna())
        if "direction" in loci:
            loci["direction"] = loci["direction"].where(loci["direction"] != "NA")
        return cls(loci, curves, summary)


class Comparison(Tables[Summary]):
    """Of two lists."""


class Combination(Tables[JointSummary]):
    """Of three or more replicates."""
