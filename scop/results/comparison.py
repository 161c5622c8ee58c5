"""A comparison of two lists, and its tables as files."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from scop.io.tsv import EXACT, read_tsv, write_tsv
from scop.records.signal import Signal
from scop.records.summary import Summary
from scop.results import selections

_TYPES: dict[str, object] = {
    **dict.fromkeys(("chrom", "id", "direction", "name_1", "name_2"), str),
    **dict.fromkeys(("start", "end", "summit", "list", "rank"), "int64"),
    **{f"{column}_{j}": "Int64" for column in ("start", "end", "summit") for j in (1, 2)},
}
# These keep every digit: rounding would tie scores, and move loci across a threshold.
_DIGITS = dict.fromkeys(("score_1", "score_2", "global_idr", "li_idr"), EXACT)


def with_column_types(loci: pd.DataFrame) -> pd.DataFrame:
    return loci.astype({name: kind for name, kind in _TYPES.items() if name in loci})


@dataclass(eq=False)
class Comparison:
    loci: pd.DataFrame
    curves: pd.DataFrame
    summary: Summary
    signal: Signal | None = None

    def write_tables(self, folder: Path) -> None:
        write_tsv(self.loci, folder / "loci.tsv", _DIGITS)
        write_tsv(self.curves, folder / "curves.tsv")
        for name, table in selections.tables(self.loci, self.summary).items():
            write_tsv(table, folder / name, _DIGITS, header=name.endswith(".tsv"))

    @classmethod
    def read_tables(cls, folder: Path, summary: Summary) -> "Comparison":
        loci, curves = (read_tsv(folder / name, _TYPES) for name in ("loci.tsv", "curves.tsv"))
        if (len(loci), len(curves)) != (summary.counts.loci, sum(entry.entries for entry in summary.lists)):
            raise ValueError("its tables are truncated, or not the ones that summary.json describes")
        for j in (1, 2):
            loci[f"name_{j}"] = loci[f"name_{j}"].where(loci[f"score_{j}"].notna())
        if "direction" in loci:
            loci["direction"] = loci["direction"].where(loci["direction"] != "NA")
        return cls(loci, curves, summary)
