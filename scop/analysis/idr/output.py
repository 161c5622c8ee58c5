"""A result in the columns of the idr tool."""

from pathlib import Path

import numpy as np
import pandas as pd

from scop.analysis.idr.oracle import INTERVAL, LOCUS
from scop.io.files import staged
from scop.io.tsv import write_tsv
from scop.lists.peak_rows import NO_SUMMIT
from scop.lists.table import plain
from scop.results.comparison import Comparison
from scop.results.selections import chance_column

_MERGES = {"sum": "sum", "avg": "mean", "min": "min", "max": "max"}
_LEFT_OUT = {
    "narrowPeak": [],
    "broadPeak": ["offset", "offset_1", "offset_2"],
    "bed": ["signal", "p", "q", "offset", "offset_1", "offset_2"],
}
_FORMATS = dict.fromkeys(("signal", "p", "q", "score_1", "score_2"), "%.5f") | {"local": "%.6f", "global": "%.6f"}


def idr_table(
    loci: pd.DataFrame, rank: str, merge: str | None = None, oracle: pd.DataFrame | None = None
) -> pd.DataFrame:
    """`loci` needs `local_idr` and `global_idr`. The best merged score comes first."""
    measure = "q" if "qval" in plain(rank) else "p" if "pval" in plain(rank) else "signal"
    merged = loci[["score_1", "score_2"]].agg(_MERGES[merge or ("sum" if measure == "signal" else "min")], axis=1)
    if oracle is None:
        rows = loci.assign(signal=-1.0, p=-1.0, q=-1.0, merged=merged).assign(**{measure: merged})
        rows["start"], rows["end"] = (rows[["start_1", "start_2"]].min(axis=1), rows[["end_1", "end_2"]].max(axis=1))
        rows["summit"] = np.floor(rows[["summit_1", "summit_2"]].astype(float).mean(axis=1))
    else:
        rows = oracle.merge(loci.drop(columns="summit").assign(merged=merged), on=LOCUS)
        rows["summit"] = rows["summit"].mask(rows["summit"] == NO_SUMMIT)
    rows = rows.sort_values("merged", ascending=False, kind="stable")

    def whole(values: pd.Series) -> pd.Series:
        return values.fillna(-1).astype(int)

    def capped(idr: pd.Series) -> pd.Series:
        return 0.0 - np.log10(idr.clip(1e-5, 1))

    table = rows[INTERVAL].assign(
        name=".",
        score=whole((-125 * np.log2(rows["global_idr"] + 1e-12)).clip(0, 1000)),
        strand=".",
        **rows[["signal", "p", "q"]],
        offset=whole(rows["summit"] - rows["start"]),
        **{"local": capped(rows["local_idr"]), "global": capped(rows["global_idr"])},
    )
    for j in (1, 2):
        table[f"start_{j}"], table[f"end_{j}"] = whole(rows[f"start_{j}"]), whole(rows[f"end_{j}"])
        table[f"score_{j}"] = rows[f"score_{j}"].fillna(0.0)
        table[f"offset_{j}"] = whole(rows[f"summit_{j}"] - rows[f"start_{j}"])
    return table


def write_idr_table(table: pd.DataFrame, path: Path, file_type: str = "narrowPeak") -> None:
    with staged(path) as partial:
        write_tsv(table.drop(columns=_LEFT_OUT[file_type]), partial, _FORMATS, header=False)


def with_local_idr(result: Comparison) -> pd.DataFrame:
    """The loci, each with the complement of the chance by which it was selected."""
    return result.loci.assign(local_idr=1 - result.loci[chance_column(result.summary)])


def write_idr_file(result: Comparison, path: Path) -> None:
    """The shared loci, as that tool writes by default."""
    shared = with_local_idr(result).dropna(subset=["score_1", "score_2", "local_idr"])
    write_idr_table(idr_table(shared, result.summary.lists[0].rank or ""), path)
