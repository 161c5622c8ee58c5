"""The changes between two conditions, on disk."""

from dataclasses import dataclass
from pathlib import Path

import msgspec
import numpy as np
import pandas as pd

from scop.io.files import write_json
from scop.io.tsv import EXACT, read_tsv, write_tsv
from scop.records.summaries.conditions import ConditionsSummary
from scop.records.summaries.signal import Signal
from scop.results import stored

CHANGE_COLUMNS = ["mean", "log2_fold", "se", "pvalue", "qvalue", "relative_log2_fold", "relative_qvalue"]


@dataclass
class Changes:
    sites: pd.DataFrame  # chrom, start, end and CHANGE_COLUMNS
    summary: ConditionsSummary
    signal: Signal | None = None

    def write(self, folder: Path, as_json: stored.Json | None = None) -> None:
        """`as_json` is a user's own copy of the summary, with whatever they have added to it."""
        write_tsv(self.sites, folder / "sites.tsv", dict.fromkeys(("pvalue", "qvalue", "relative_qvalue"), EXACT))
        for name, flags in zip(("gained", "lost"), gained_and_lost(self.sites, self.summary.settings.fdr), strict=True):
            write_tsv(_bed(self.sites[flags]), folder / f"{name}.bed", header=False)
        write_json(folder / "summary.json", as_json or summary_as_json(self.summary))
        stored.write_signal(folder, self.signal)

    @classmethod
    def read(cls, folder: Path) -> "Changes":
        sites = read_tsv(folder / "sites.tsv", {"chrom": str, "start": int, "end": int})
        return cls(sites.astype({"chrom": object}), read_conditions_summary(folder), stored.read_signal(folder))


def gained_and_lost(sites: pd.DataFrame, fdr: float) -> tuple[pd.Series, pd.Series]:
    changed = sites["qvalue"] <= fdr
    return changed & (sites["log2_fold"] > 0), changed & (sites["log2_fold"] < 0)


def summary_as_json(summary: ConditionsSummary) -> stored.Json:
    warnings = [notice.text for notice in summary.notices]
    return {"schema_version": stored.SCHEMA_VERSION, **msgspec.to_builtins(summary), "warnings": warnings}


def summary_from_json(as_json: stored.Json) -> ConditionsSummary:
    return msgspec.convert(as_json, ConditionsSummary)


def read_conditions_summary(folder: Path) -> ConditionsSummary:
    return summary_from_json(stored.read_summary_json(folder))


def _bed(sites: pd.DataFrame) -> pd.DataFrame:
    """BED6. A name gives the site's row in sites.tsv, and the score is −10 log10 q, up to BED's limit of 1000."""
    return sites[["chrom", "start", "end"]].assign(
        name=pd.Series([f"site_{row + 1}" for row in sites.index], sites.index, dtype=object),
        score=(-10 * np.log10(sites["qvalue"].clip(lower=1e-100))).round().astype(int),
        strand=".",
    )
