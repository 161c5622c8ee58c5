"""Real lists, which have no truth: what a sound co-binding fit must do on them, and the replicates' verdicts."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import scop
from benchmarks.common import CORES, DATA, THRESHOLD, against, print_table

LEAST_SHARED = 300
CLEAR_OF_CHANCE = 20
REPLICATES = [
    "zr75-peaks/ER_E2_*",
    "zr75-peaks/ER_E2DHT_*",
    "zr75-peaks/AR_*",
    "h3k27ac-peaks/WT_*",
    "h3k27ac-peaks/cKO_*",
    "cutrun-peaks/CTCF*narrowPeak*",
    "cutrun-peaks/H3K4me3*narrowPeak*",
    "atac-peaks/*",
    "gm12878-peaks/EBF1*",
    "mafk-peaks/*",
    "myc-peaks/*",
    "sp1-peaks/*",
]


class Pair(NamedTuple):
    shared: int
    chance: float
    overlap_selected: float
    top_not_signal: float
    model_gap: float
    plain_gap: float
    codes: set[str]


def _top_not_signal(loci: pd.DataFrame, j: int) -> float:
    top = loci.nlargest(loci[f"score_{j}"].count() // 10, f"score_{j}")
    return float((top["p_noise"] + top[f"p_only_{3 - j}"]).mean())


def _factors(paths: tuple[Path, Path]) -> Pair:
    longer, other = sorted((pd.read_csv(path, sep="\t", header=None) for path in paths), key=len, reverse=True)
    whole, halved = (
        scop.compare(rows, other, kind="cobinding", bootstrap=0)
        for rows in (longer, longer.nlargest(len(longer) // 2, 6))
    )
    loci, counts, entries = whole.loci, whole.summary["counts"], whole.summary["lists"][1]["entries"]
    hidden = counts["shared"] / entries
    return Pair(
        counts["shared"],
        counts["shared_by_local_chance"],
        (loci.dropna(subset=["score_1", "score_2"])["global_idr"] <= THRESHOLD).mean(),
        max(_top_not_signal(loci, j) for j in (1, 2)),
        abs(halved.summary["lists"][1]["cop"] - hidden),
        abs(halved.summary["counts"]["shared"] / entries - hidden),
        {notice["code"] for notice in whole.summary["notices"]},
    )


def _about_factors(every: list[Pair]) -> Iterator[list[str]]:
    pairs = pd.DataFrame(every).query(f"shared >= {LEAST_SHARED}")
    clear = pairs.query(f"shared >= {CLEAR_OF_CHANCE} * chance")
    yield [f"pairs that share at least {LEAST_SHARED} loci", f"{len(pairs)} of {len(every)}"]
    yield [
        f"overlap selected: the least of the {len(clear)} pairs at {CLEAR_OF_CHANCE} times chance or more",
        against(clear["overlap_selected"].min(), ".2f", least=0.7),
    ]
    yield ["overlap selected: the median", f"{pairs['overlap_selected'].median():.2f}"]
    yield ["top tenth not signal: the 90th percentile", against(pairs["top_not_signal"].quantile(0.9), ".3f", most=0.1)]
    yield ["hidden half: the model's median gap", against(pairs["model_gap"].median(), ".3f", most=0.06)]
    yield ["hidden half: plain overlap's median gap", f"{pairs['plain_gap'].median():.3f}"]
    yield ["all pairs with a warning, %", against(100 * np.mean([bool(pair.codes) for pair in every]), ".0f", most=20)]
    codes = Counter(code for pair in every for code in pair.codes)
    yield ["pairs with each warning", ", ".join(f"`{code}` {count}" for code, count in codes.most_common())]


def _replicates(paths: tuple[Path, Path]) -> list[str]:
    summary = scop.compare(*paths, bootstrap=0).summary
    names, entries = ([entry[key] for entry in summary["lists"]] for key in ("name", "entries"))
    return [
        f"{paths[0].parent.name.removesuffix('-peaks')}: {', '.join(names)}",
        "; ".join(f"{count:,}" for count in entries),
        f"{summary['counts']['shared'] / min(entries):.0%}",
        f"{summary['counts']['selected']:,}",
        summary["finding"]["word"],
    ]


def main() -> None:
    if not (DATA / "gm12878-peaks").is_dir():
        print(f"Skipping the real lists: SCOP_TEST_DATA ({DATA}) has no gm12878-peaks.")
        return
    with ProcessPoolExecutor(CORES) as pool:
        factors = list(pool.map(_factors, combinations(sorted(DATA.glob("gm12878-peaks/*.gz")), 2)))
        print_table("Real pairs of factors", ["measure", "result"], _about_factors(factors))
        pairs = [pair for pattern in REPLICATES for pair in combinations(sorted(DATA.glob(f"{pattern}.gz")), 2)]
        header = ["lists", "peaks", "shared, of the shorter", "selected", "verdict"]
        print_table("Real pairs of replicates", header, pool.map(_replicates, pairs))
