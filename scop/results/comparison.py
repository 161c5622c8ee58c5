"""A comparison of two lists or more, and its folder."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from scop.io.files import write_json
from scop.io.tsv import EXACT, read_tsv, write_tsv
from scop.records.lists import score_columns
from scop.records.summaries.comparison import Summary
from scop.records.summaries.signal import Signal
from scop.results import selections, stored


@dataclass(eq=False)
class Comparison:
    loci: pd.DataFrame
    curves: pd.DataFrame
    summary: Summary
    signal: Signal | None = None
    called: pd.DataFrame | None = None  # by locus, the peak as its best-ranked list gave it

    @property
    def selected(self) -> pd.DataFrame:
        return self.loci[self.loci["global_idr"] <= self.summary.settings.threshold]

    @property
    def scores(self) -> pd.DataFrame:
        return self.loci[score_columns(len(self.summary.lists))]

    def curve(self, j: int) -> pd.DataFrame:
        """The rows of list j, which is numbered from 1."""
        return self.curves[self.curves["list"] == j]

    def selections(self) -> dict[str, pd.DataFrame]:
        """The tables that it hands on to other tools, by file name."""
        return selections.tables(self.loci, self.summary, self.called)

    def write_tables(self, folder: Path, summary_json: stored.Json | None = None) -> None:
        """`summary_json` is a user's own copy of the summary, with whatever they have added to it."""
        # These keep every digit: rounding would tie scores, and move loci across a threshold.
        exact = (*score_columns(len(self.summary.lists)), "global_idr", "li_idr", *selections.AS_CALLED)
        digits = dict.fromkeys(exact, EXACT)
        write_tsv(self.loci, folder / "loci.tsv", digits)
        write_tsv(self.curves, folder / "curves.tsv")
        for name, table in self.selections().items():
            write_tsv(table, folder / name, digits, header=name.endswith(".tsv"))
        stored.write_signal(folder, self.signal)
        write_json(folder / "summary.json", summary_json or stored.summary_as_json(self.summary))

    @classmethod
    def read(cls, folder: Path, summary: Summary) -> "Comparison":
        loci, curves = (read_tsv(folder / name, _types(len(summary.lists))) for name in ("loci.tsv", "curves.tsv"))
        if (len(loci), len(curves)) != (summary.counts.loci, sum(entry.entries for entry in summary.lists)):
            raise ValueError("its tables are truncated, or not the ones that summary.json describes")
        for j in range(1, len(summary.lists) + 1):
            loci[f"name_{j}"] = loci[f"name_{j}"].where(loci[f"score_{j}"].notna())
        if "direction" in loci:
            loci["direction"] = loci["direction"].where(loci["direction"] != "NA")
        return cls(loci, curves, summary, stored.read_signal(folder), selections.read_called(folder))


def with_column_types(loci: pd.DataFrame) -> pd.DataFrame:
    types = _types(lists=len(loci.columns))  # there are no more than that
    return loci.astype({name: kind for name, kind in types.items() if name in loci})


def _types(lists: int) -> dict[str, object]:
    numbers = range(1, lists + 1)
    return {
        **dict.fromkeys(("chrom", "id", "direction", *(f"name_{j}" for j in numbers)), str),
        **dict.fromkeys(("start", "end", "summit", "listed_in", "list", "rank"), "int64"),
        **{f"{column}_{j}": "Int64" for column in ("start", "end", "summit") for j in numbers},
    }
