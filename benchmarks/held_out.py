"""Selections from real replicates, judged by replicates that the fit has not seen, beside the simpler rivals."""

import shutil
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu, rankdata

import scop
from benchmarks.common import CORES, DATA, SCOP, THRESHOLD, against, measure, print_table, scratch
from benchmarks.true_repeats import true_repeats
from benchmarks.truth import confirmed, false_share, read_peaks
from scop.genome.intervals import overlaps
from scop.model.curves import selection_idr
from scop.model.ranks import Flags, Floats, quantiles
from scop.model.repeat.replicates import Replicates

GROUPS = {
    "zr75-peaks": ("ER_E2", "ER_E2DHT", "AR_E2"),
    "h3k27ac-peaks": ("WT", "cKO"),
    "mcf7-peaks": ("CTCF_spike", "ER_oestrogen", "ER_untreated"),
}
UNRELATED = (("hepg2-peaks", "FOXA1", "CTCF"), ("gm12878-peaks", "PU1", "YY1"))
WAYS = ("`p_repeat`", "rank product", "`cop`", "idr", "plain overlap")
REPEATS = "true repeats"
DROPPED = 0.02
LEAST_FOR_STABILITY = 500


class Trial(NamedTuple):
    family: str
    name: str
    fitted: Sequence[Path]
    judges: Sequence[Path]


class Way(NamedTuple):
    """A way to choose among the loci."""

    order: Floats  # larger is better
    chosen: Flags


def real_trials(data: Path) -> Iterator[Trial]:
    """Every pair and trio that leaves a replicate of its group to judge."""
    for size, word in ((2, "pairs"), (3, "trios")):
        for folder, groups in GROUPS.items():
            for group in groups:
                files = dict(enumerate(sorted(data.glob(f"{folder}/{group}_rep*")), 1))
                for numbers in combinations(files, size):
                    if judges := [file for number, file in files.items() if number not in numbers]:
                        name = f"{group} {', '.join(map(str, numbers))}"
                        yield Trial(f"`{folder}`, {word}", name, [files[number] for number in numbers], judges)


def fit(lists: Sequence[Path] | Sequence[pd.DataFrame]) -> scop.Result:
    return scop.compare(*lists, bootstrap=0) if len(lists) == 2 else scop.combine(lists, bootstrap=0)


def scores_of(result: scop.Result) -> Floats:
    return result.loci.filter(regex=r"^score_\d+$").to_numpy(dtype=float, na_value=np.nan)


def rank_product(scores: Floats) -> Floats:
    """Minus its log, so that larger is better. A missing entry has twice its list's length as its rank."""
    ranks = rankdata(-scores, axis=0, nan_policy="omit")
    return -np.log(np.where(np.isnan(ranks), 2 * np.isfinite(scores).sum(axis=0), ranks)).sum(axis=1)


def area_under_roc(order: Floats, true: Flags) -> float:
    return float(mannwhitneyu(order[true], order[~true]).statistic / (true.sum() * (~true).sum()))


def predicted_misses(result: scop.Result, judges: Sequence[Path]) -> float:
    """The share of the selection that the model expects lists as long as the judges to lack."""
    names, crowding = (
        [entry["name"] for entry in result.summary["lists"]],
        result.summary["repeat_parameters"]["crowding"],
    )
    found = Replicates(scores_of(result), names, crowding).p_found_by([len(read_peaks(file)) for file in judges])
    return float(1 - found[result.loci["global_idr"] <= THRESHOLD].mean())


def lost_from_top(result: scop.Result, true: Flags) -> int:
    """The confirmed loci in the strongest tenth of either list that were not selected."""
    strongest = np.nanmin(quantiles(scores_of(result)), axis=1) < 0.1
    return int((strongest & true & (result.loci["global_idr"] > THRESHOLD)).sum())


def change_on_dropping_rows(result: scop.Result, files: Sequence[Path]) -> float:
    """The relative change in the count selected when each list loses a random few of its rows."""
    rng, before = np.random.default_rng(0), result.summary["counts"]["selected"]
    tables = [pd.read_csv(file, sep="\t", header=None, dtype={0: str}) for file in files]
    after = fit([table.sample(frac=1 - DROPPED, random_state=rng) for table in tables]).summary["counts"]["selected"]
    return abs(after - before) / max(before, 1)


def _by_idr(loci: pd.DataFrame, files: Sequence[Path]) -> Way:
    """Each locus has the values of the best of idr's peaks over its summit. Those without any come last."""
    with scratch() as name:
        command = ["idr"] if shutil.which("idr") else [SCOP, "idr", "--model", "li"]
        measure(*command, "-s", *files, "--rank", "p.value", "-o", Path(name, "idr.txt"))
        columns = {0: "chrom", 1: "start", 2: "end", 10: "local", 11: "global"}
        peaks = pd.read_csv(Path(name, "idr.txt"), sep="\t", header=None, dtype={0: str}).rename(columns=columns)
    locus, peak = overlaps(loci.assign(start=loci["summit"], end=loci["summit"] + 1), peaks)
    values = np.full((len(loci), 2), -1.0)  # as −log10
    np.maximum.at(values, locus, peaks[["local", "global"]].to_numpy()[peak])
    return Way(values[:, 0], values[:, 1] >= -np.log10(THRESHOLD))


def _ways(result: scop.Result, files: Sequence[Path]) -> dict[str, Way]:
    loci, scores = result.loci, scores_of(result)
    chosen, product, holders = loci["global_idr"].to_numpy() <= THRESHOLD, rank_product(scores), np.isfinite(scores)
    ways = {
        "`p_repeat`": Way(loci["p_repeat"].to_numpy(), chosen),
        "rank product": Way(product, rankdata(-product, method="ordinal") <= chosen.sum()),
        "plain overlap": Way(holders.sum(axis=1), holders.sum(axis=1) >= 2),
    }
    if len(files) == 2:
        ways["`cop`"] = Way(loci["cop"].to_numpy(), selection_idr(loci["cop"].to_numpy()) <= THRESHOLD)
        ways["idr"] = _by_idr(loci, files)
    return ways


def _judge(trial: Trial) -> dict[str, object]:
    result = fit(trial.fitted)
    true, ways = confirmed(result.loci, trial.judges), _ways(result, trial.fitted)
    row: dict[str, object] = {"family": trial.family, "name": trial.name, "lists": len(trial.fitted)}
    for name, way in ways.items():
        row[f"area {name}"], row[f"size {name}"] = area_under_roc(way.order, true), way.chosen.sum()
        row[f"misses {name}"] = false_share(way.chosen, true) if way.chosen.any() else np.nan
    row["predicted"] = predicted_misses(result, trial.judges) if ways["`p_repeat`"].chosen.any() else np.nan
    row["lost"] = lost_from_top(result, true)
    if min(entry["entries"] for entry in result.summary["lists"]) >= LEAST_FOR_STABILITY:
        row["change"] = change_on_dropping_rows(result, trial.fitted)
    return row


def noise_lists(lists: int, peaks: int, seed: int = 0) -> list[pd.DataFrame]:
    """Simulated: peaks of 200 to 600 bp at random places on one chromosome of 50 Mb, with random scores."""
    rng, tables = np.random.default_rng(seed), []
    for _ in range(lists):
        start, width = rng.integers(50_000_000, size=peaks), rng.integers(200, 600, peaks)
        score = rng.exponential(size=peaks)
        columns = ["chr1", start, start + width, ".", 0, ".", score, 2 + score, -1, width // 2]
        tables.append(pd.DataFrame(dict(enumerate(columns))))
    return tables


def _share_from_unrelated_lists() -> float:
    """The most that is selected, as a share of the shortest list."""
    real = [[next(DATA.glob(f"{folder}/{name}*")) for name in names] for folder, *names in UNRELATED]
    summaries = [fit(lists).summary for lists in (*real, noise_lists(2, 10_000), noise_lists(3, 10_000))]
    return max(each["counts"]["selected"] / min(entry["entries"] for entry in each["lists"]) for each in summaries)


def _cell(value: float, pattern: str) -> str:
    return "" if np.isnan(value) else f"{value:{pattern}}"


def _selection_cells(row: pd.Series) -> list[str]:
    cells = ([_cell(row[f"size {way}"], ",.0f"), _cell(row[f"misses {way}"], ".1%")] for way in WAYS)
    return ["; ".join(filter(None, parts)) for parts in cells]


def _targets(results: pd.DataFrame) -> Iterator[list[str]]:
    results = results.assign(
        lead=results["area `p_repeat`"] - results["area rank product"],
        gap=(results["predicted"] - results["misses `p_repeat`"]).abs(),
    )
    repeats, real = results[results["family"] == REPEATS], results[results["family"] != REPEATS]
    pairs, trios = real[real["lists"] == 2], real[real["lists"] == 3]
    h3k27ac, changes = pairs[pairs["family"].str.contains("h3k27ac")], results.set_index("name")["change"].dropna()
    area = "area under the ROC curve, less the rank product's"
    yield [f"{area}: the median of {len(pairs)} pairs", against(pairs["lead"].median(), ".3f", least=-0.01)]
    yield ["the same, in the worst pair", against(pairs["lead"].min(), ".3f", least=-0.05)]
    yield [f"the same, the median of {len(trios)} trios", against(trios["lead"].median(), ".3f", least=-0.01)]
    yield [
        "predicted against seen unconfirmed share of the selection: the median gap in pairs",
        against(pairs["gap"].median(), ".3f", most=0.025),
    ]
    yield ["the same, in the worst pair", f"{pairs['gap'].max():.3f}"]
    yield ["the same, the median in trios", against(trios["gap"].median(), ".3f", most=0.025)]
    yield [
        "part of the selection that a true repeat misses: the median",
        against(repeats["misses `p_repeat`"].median(), ".3f", most=0.08),
    ]
    yield [
        "confirmed loci lost from either list's strongest tenth: the most in an H3K27ac pair",
        against(h3k27ac["lost"].max(), ".0f", most=40),
    ]
    yield [
        "selected from noise, FOXA1 with CTCF, or PU1 with YY1: the most, as a share of the shorter list",
        against(_share_from_unrelated_lists(), ".4f", most=0.01),
    ]
    yield [
        f"change in the count selected when each list loses {DROPPED:.0%} of its rows: the median",
        f"{changes.median():.3f}",
    ]
    yield [f"the same, the most of {len(changes)} ({changes.idxmax()})", against(changes.max(), ".3f", most=0.1)]


def judge_all() -> pd.DataFrame:
    with scratch() as name, ProcessPoolExecutor(CORES) as pool:
        repeats = [Trial(REPEATS, *each) for each in true_repeats(DATA, Path(name))]
        return pd.DataFrame(pool.map(_judge, [*real_trials(DATA), *repeats]))


def print_results(results: pd.DataFrame) -> None:
    families = results.groupby("family", sort=False)
    medians, counts = families.median(numeric_only=True), families.size()
    print_table(
        "Area under the ROC curve, as a median",
        ["lists", "fits", *WAYS],
        ([name, counts[name], *(_cell(row[f"area {way}"], ".3f") for way in WAYS)] for name, row in medians.iterrows()),
    )
    print_table(
        "Loci selected; share unconfirmed, as medians",
        ["lists", *WAYS],
        ([name, *_selection_cells(row)] for name, row in medians.iterrows()),
    )
    print_table(
        "Loci selected; share that a true repeat misses",
        ["reads and cutoff", *WAYS],
        ([row["name"], *_selection_cells(row)] for _, row in families.get_group(REPEATS).iterrows()),
    )
    print_table("The chance of a repeat, on held-out replicates", ["measure", "result"], _targets(results))


def main() -> None:
    if not (DATA / "mcf7-peaks").is_dir():
        print(f"Skipping the held-out replicates: SCOP_TEST_DATA ({DATA}) has no mcf7-peaks.")
        return
    tool = "the idr tool" if shutil.which("idr") else "`scop idr --model li`, since idr is not on PATH"
    print(f'The columns named "idr" come from {tool}.')
    print_results(judge_all())
