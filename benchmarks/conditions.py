"""`scop diff`: its answers on real counts, its errors on simulated ones, and its cost."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.common import CORES, DATA, SCOP, against, for_each_seed, measure, print_table, scratch
from scop.api.conditions import diff
from scop.model.conditions.design import FDR
from scop.records.summaries.conditions import REFERENCE_NAMES
from scop.simulate.counts import GROUPS, Experiment, false_share, simulate_counts

SEEDS = 100
ER, TAMOXIFEN = DATA / "er-counts", DATA / "tamoxifen-counts"
CASES = {
    "no shift": Experiment(500),
    "no shift, noisy spike-in": Experiment(500, spike_in_spread=0.5),
    "shift of −1.5": Experiment(500, shift=-1.5),
    "shift of −1.5, noisy spike-in": Experiment(500, shift=-1.5, spike_in_spread=0.5),
    "no shift, noisy spike-in, 2 against 2": Experiment(500, replicates=2, spike_in_spread=0.5),
    "shift of −1.5, batches": Experiment(500, shift=-1.5, batch_spread=0.5),
}


def _rows(title: str, summary: dict[str, Any]) -> Iterator[list[object]]:
    for shift in (summary["shift"], *summary["other_shifts"]):
        interval = f"{shift['log2']:.2f} ± {shift['high'] - shift['log2']:.2f}"
        yield [title, REFERENCE_NAMES[shift["reference"]], interval, shift["gained"], shift["lost"]]
    yield [title, "none", "", summary["counts"]["above_rest"], summary["counts"]["below_rest"]]


def _real() -> Iterator[list[object]]:
    sheet = pd.read_csv(ER / "samples.tsv", sep="\t")
    unpaired = sheet.drop(columns="batch")
    test = partial(diff, ER / "er.tsv.gz", reference=ER / "spike_in.tsv.gz", cores=CORES)
    for title, rows in {"ER, batches": sheet, "ER": unpaired, "ER, replicates 1 and 2": unpaired[:4]}.items():
        yield from _rows(title, test(rows, groups=("fulvestrant", "untreated")).summary)

    called = defaultdict(list)  # by reference, the sites that each split calls
    for _, rows in unpaired.groupby("group"):
        for half in list(combinations(rows["sample"], 2))[:3]:
            split = rows.assign(group=np.where(rows["sample"].isin(half), "a", "b"))
            summary = test(split, groups=("a", "b")).summary
            for shift in (summary["shift"], *summary["other_shifts"]):
                called[REFERENCE_NAMES[shift["reference"]]].append(shift["gained"] + shift["lost"])
    for reference, sites in called.items():
        yield ["ER, the worst of six splits within a condition", reference, "", against(max(sites), "d", most=10), ""]

    result = diff(TAMOXIFEN / "counts.tsv.gz", TAMOXIFEN / "samples.tsv", groups=("Resistant", "Responsive"))
    yield from _rows("tamoxifen, batches", result.summary)
    both = result.sites.merge(pd.read_csv(TAMOXIFEN / "diffbind.tsv.gz", sep="\t"), on=["chrom", "start", "end"])
    yield ["tamoxifen: correlation with DiffBind's changes", "", f"{both['log2_fold'].corr(both['fold']):.2f}", "", ""]


def _one_seed(experiment: Experiment, seed: int) -> list[float]:
    simulated = simulate_counts(experiment, seed)
    result, truth = diff(simulated.counts, simulated.sheet, groups=GROUPS), simulated.log2_fold
    sites, shift = result.sites, result.summary["shift"]
    unshifted = sites.assign(log2_fold=sites["relative_log2_fold"], qvalue=sites["relative_qvalue"])
    found = (sites["qvalue"] <= FDR) & (np.sign(sites["log2_fold"]) == np.sign(truth))
    holds_truth = shift["low"] <= experiment.shift <= shift["high"]
    return [false_share(sites, truth, FDR), holds_truth, found[truth != 0].mean(), false_share(unshifted, truth, FDR)]


def _simulated() -> Iterator[list[str]]:
    for title, experiment in CASES.items():
        false, held, found, rival = np.mean(for_each_seed(partial(_one_seed, experiment), SEEDS), axis=0)
        yield [title, against(false, ".3f", most=0.06), against(held, ".2f", least=0.9), f"{found:.2f}", f"{rival:.3f}"]


def _cost(folder: Path) -> Iterator[list[str]]:
    simulated = simulate_counts(Experiment(100_000, replicates=6, shift=-1.5, batch_spread=0.5), 0)
    simulated.counts.to_csv(counts := folder / "counts.tsv", sep="\t", index=False)
    simulated.sheet.to_csv(sheet := folder / "samples.tsv", sep="\t", index=False)
    cost = measure(
        SCOP, "diff", counts, "--samples", sheet, "--groups", *GROUPS, "--cores", CORES, "-o", folder / "out"
    )
    # The command is larger than either worker, so this bounds all three together.
    yield [against(cost.seconds, ".0f", most=300), against((CORES + 1) * cost.megabytes, ".0f", most=2000)]


def main() -> None:
    if ER.is_dir() and TAMOXIFEN.is_dir():
        print_table("Real counts", ["data", "reference", "shift, with its 95% interval", "gained", "lost"], _real())
    else:
        print(f"Skipping the real counts: SCOP_TEST_DATA ({DATA}) lacks er-counts or tamoxifen-counts.")
    header = ["case", "false share", "interval holds the shift", "changes found", "false share if scaled by the sites"]
    print_table(f"Simulated counts, {SEEDS} seeds", header, _simulated())
    with scratch() as name:
        print_table("100,000 simulated sites in twelve samples", ["seconds", "MB, at most"], _cost(Path(name)))
