"""The loci that a comparison hands on to other tools."""

import csv
from pathlib import Path

import numpy as np
import pandas as pd

from scop.records.summaries.comparison import Summary

CALLED = "selected.called.narrowPeak"
AS_CALLED = ("called_signal", "called_p", "called_q")
_CALLED_COLUMNS = ["chrom", "start", "end", "name", "score", "strand", *AS_CALLED, "offset"]


def tables(loci: pd.DataFrame, summary: Summary, called: pd.DataFrame | None) -> dict[str, pd.DataFrame]:
    """The selections by file name. `called` has the columns of a called peak but for its name, score and strand."""
    selected = loci[loci["global_idr"] <= summary.settings.threshold]
    if summary.pairing.of_genes:
        return {"selected.tsv": selected}
    chance = selected[chance_column(summary)]
    files = {
        "selected.narrowPeak": _bed(selected, chance).assign(
            signal=chance,
            p=-1,
            q=0.0 - np.log10(selected["global_idr"].clip(1e-10, 1)),
            offset=selected["summit"] - selected["start"],
        )
    }
    if called is not None:
        peaks = called[called.index.isin(selected.index)]
        files[CALLED] = _bed(peaks, chance[peaks.index]).assign(**peaks[[*AS_CALLED, "offset"]])
    if summary.kind == "cobinding":
        files["shared.bed"] = _bed(selected, chance)
        for j in (1, 2):
            own = own_sites(loci, j, summary.settings.threshold)
            files[f"only_{j}.bed"] = _bed(own, own[f"p_only_{j}"])
    return files


def chance_column(summary: Summary) -> str:
    """The column of loci.tsv by which the loci were selected."""
    return "p_repeat" if summary.settings.select == "repeat" else "cop"


def read_called(folder: Path) -> pd.DataFrame | None:
    """The called peaks of the selected loci, indexed by their rows of loci.tsv. Older results have none."""
    if not (folder / CALLED).exists():
        return None
    peaks = pd.read_csv(
        folder / CALLED,
        sep="\t",
        names=_CALLED_COLUMNS,
        dtype={"chrom": str, "name": str},
        na_filter=False,
        quoting=csv.QUOTE_NONE,
    )
    return peaks.set_index(peaks["name"].str.removeprefix("locus_").astype(int).to_numpy() - 1)


def own_sites(loci: pd.DataFrame, j: int, threshold: float) -> pd.DataFrame:
    """Peaks of list j that the other list lacks, and that are more likely unshared than shared."""
    alone = loci[f"score_{3 - j}"].isna() & (loci["cop"] < 0.5)
    return loci[alone & (loci["global_idr"] > threshold)]


def _bed(loci: pd.DataFrame, chance: pd.Series) -> pd.DataFrame:
    """BED6. A name gives the locus's row in loci.tsv."""
    return loci[["chrom", "start", "end"]].assign(
        name=pd.Series(map("locus_{}".format, (loci.index + 1).tolist()), loci.index, dtype=object),
        score=(1000 * chance).round().astype(int),
        strand=".",
    )
