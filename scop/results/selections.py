"""The loci that a comparison hands on to other tools."""

import numpy as np
import pandas as pd

from scop.records.summaries.comparison import Summary
from scop.records.summaries.joint import JointSummary

FILES = ("selected.narrowPeak", "selected.tsv", "shared.bed", "only_1.bed", "only_2.bed")


def tables(loci: pd.DataFrame, summary: Summary | JointSummary) -> dict[str, pd.DataFrame]:
    """By file name."""
    selected = loci[loci["global_idr"] <= summary.settings.threshold]
    if "id" in loci:
        return {"selected.tsv": selected}
    files = {
        "selected.narrowPeak": _bed(selected, selected["cop"]).assign(
            signal=selected["cop"],
            p=-1,
            q=0.0 - np.log10(selected["global_idr"].clip(1e-10, 1)),
            offset=selected["summit"] - selected["start"],
        )
    }
    if summary.settings.kind == "cobinding":
        files["shared.bed"] = _bed(selected, selected["cop"])
        for j in (1, 2):
            own = own_sites(loci, j, summary.settings.threshold)
            files[f"only_{j}.bed"] = _bed(own, own[f"p_only_{j}"])
    return files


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
