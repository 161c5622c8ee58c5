"""The chance of a repeat beside simpler ways to combine replicates, on simulated lists and on real trios."""

import gzip
import shutil
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

import scop
from benchmarks.common import DATA, THRESHOLD, against, for_each_seed, measure, print_table, scratch
from benchmarks.truth import CONFIRMED_WITHIN, among, false_share, read_peaks
from scop.genome.intervals import overlaps
from scop.model.curves import Ranking, curve_gap, selection_idr
from scop.model.ranks import Flags, Floats
from scop.model.repeat.sites import FAILED_BELOW
from scop.simulate.cases import FURTHER_CASES, PAPER_CASES, Case
from scop.simulate.joint_cases import JOINT_CASES, JointCase
from scop.simulate.lists import peak_tables, replicate_tables

PAIR_SEEDS, JOINT_SEEDS = 10, 4
PAIRS = {
    name: (PAPER_CASES | FURTHER_CASES)[name] for name in ("I", "II", "correlated replicates", "one shallow replicate")
}
# Each trio, and the trio of the other condition.
TRIOS = {
    "zr75-peaks/ER_E2": "zr75-peaks/ER_E2DHT",
    "zr75-peaks/ER_E2DHT": "zr75-peaks/ER_E2",
    "h3k27ac-peaks/WT": "h3k27ac-peaks/cKO",
}
_NO_CHIPR = "chipr is not on PATH"


def selected(result: scop.Result) -> pd.DataFrame:
    return result.loci[result.loci["global_idr"] <= THRESHOLD]


def best_pair(lists: Sequence[Path] | Sequence[pd.DataFrame]) -> pd.DataFrame:
    return max((selected(scop.compare(a, b, bootstrap=0)) for a, b in combinations(lists, 2)), key=len)


def _chip_r(files: Sequence[Path], folder: Path) -> list[pd.DataFrame]:
    """ChIP-R's own selection, and all of its regions, best first."""
    measure("chipr", "-i", *files, "-m", 2, "-o", folder / "chipr")
    columns = {0: "chrom", 1: "start", 2: "end", 7: "p"}
    return [
        pd.read_csv(folder / f"chipr_{name}.bed", sep="\t", names=range(9), dtype={0: str})
        .rename(columns=columns)
        .sort_values("p", kind="stable")
        for name in ("optimal", "all")
    ]


def _pair_row(name: str) -> list[str]:
    found, false = np.median(for_each_seed(partial(_pair, PAIRS[name]), PAIR_SEEDS), axis=0).T
    others = (f"{count:,.0f}; {share:.3f}" for count, share in zip(found[1:], false[1:], strict=True))
    return [name, *_against_overlap(found, false), *others]


def _pair(case: Case, seed: int) -> list[tuple[int, float]]:
    first, second, truth = peak_tables(case, seed)
    loci = scop.compare(first, second, bootstrap=0).loci
    true, shared = among(loci, truth[truth["class"] == "both"]), loci[["score_1", "score_2"]].notna().all(axis=1)
    ways = loci["global_idr"] <= THRESHOLD, shared, selection_idr(loci["cop"].to_numpy()) <= THRESHOLD
    return [_found_and_false(np.asarray(way), true) for way in ways]


def _found_and_false(chosen: Flags, true: Flags) -> tuple[int, float]:
    return int((chosen & true).sum()), false_share(chosen, true)


def _against_overlap(found: Floats, false: Floats) -> list[str]:
    """The cells for our selection, which is the first way, and for its true loci as a share of the second's."""
    return [f"{found[0]:,.0f}; {against(false[0], '.3f', most=0.06)}", against(found[0] / found[1], ".3f", least=0.95)]


def _several(case: JointCase, seed: int) -> list[float]:
    """Whether the failed lists were named, the gap to a repeat, and the true loci and false share of each way."""
    lists = len(case.mu)
    tables, truth = replicate_tables(case.with_repeat(), seed)
    result = scop.combine(tables[:lists])
    loci, (scores, signal) = result.loci, case.with_repeat().draw_all(seed)
    true = among(loci, truth[signal[truth.index, :lists].sum(axis=1) >= 2])
    found_again = among(loci, truth[(signal & np.isfinite(scores))[truth.index, lists:].any(axis=1)])
    ways = (loci["global_idr"] <= THRESHOLD).to_numpy(), (loci["listed_in"] >= 2).to_numpy()

    gaps, covered = [], []
    for j, curve in result.curves.groupby("list"):
        share = Ranking(loci[f"score_{j}"].to_numpy()).running_mean(found_again)
        gaps.append(curve_gap(curve["p_repeat"].to_numpy(), share))
        covered.append(((curve["p_repeat_low"] <= share) & (share <= curve["p_repeat_high"])).to_numpy()[100:].mean())
    named = [entry["failed"] for entry in result.summary["lists"]]
    right = np.array_equal(named, np.broadcast_to(case.sensitivity, lists) < FAILED_BELOW)
    return [right, float(np.mean(covered)), max(gaps), *(each for way in ways for each in _found_and_false(way, true))]


def _several_row(name: str) -> list[str]:
    results = np.array(for_each_seed(partial(_several, JOINT_CASES[name]), JOINT_SEEDS))
    found, false = np.median(results[:, 3:], axis=0).reshape(-1, 2).T
    return [
        name,
        *_against_overlap(found, false),
        f"{found[1]:,.0f}; {false[1]:.3f}",
        against(np.median(results[:, 2]), ".3f", most=0.02),
        f"{100 * results[:, 1].mean():.0f}",
        against(results[:, 0].sum(), ".0f", least=JOINT_SEEDS),
    ]


def files_of(trio: str, data: Path = DATA) -> list[Path]:
    return [data / f"{trio}_rep{number}.narrowPeak.gz" for number in (1, 2, 3)]


def _summits(files: Sequence[Path]) -> pd.DataFrame:
    peaks = pd.concat(map(read_peaks, files), ignore_index=True)
    return peaks.assign(start=peaks["summit"], end=peaks["summit"] + 1)


def unconfirmed(loci: pd.DataFrame, others: Sequence[Path]) -> float:
    """The share of the loci whose summit is near no summit of the other condition."""
    near = loci.assign(start=loci["summit"] - CONFIRMED_WITHIN, end=loci["summit"] + CONFIRMED_WITHIN + 1)
    return float(1 - among(near, _summits(others)).mean())


def _with_summits(regions: pd.DataFrame, files: Sequence[Path]) -> pd.DataFrame:
    """ChIP-R's regions, each with the summit of the best peak in it, or else its middle."""
    peaks = _summits(files).sort_values("score", ignore_index=True)
    region, peak = overlaps(regions, peaks)
    summit, best = (regions["start"] + regions["end"]).to_numpy() // 2, pd.Series(peak).groupby(region).max()
    summit[best.index] = peaks["summit"].to_numpy()[best]
    return regions.assign(summit=summit)


def _real_rows() -> Iterator[list[str]]:
    for trio, other in TRIOS.items():
        files, others = files_of(trio), files_of(other)
        result, pair = scop.combine(files, bootstrap=0), best_pair(files)
        top = result.loci.nlargest(len(pair), "p_repeat")
        sets = [pair, top, selected(result), result.loci[result.loci["listed_in"] >= 2]]
        if shutil.which("chipr"):
            with scratch() as name:
                plain = [Path(name, file.stem) for file in files]
                for file, copy in zip(files, plain, strict=True):
                    copy.write_bytes(gzip.decompress(file.read_bytes()))
                own, everything = _chip_r(plain, Path(name))
            sets += [_with_summits(regions, files) for regions in (everything.head(len(pair)), own)]
        shares = [unconfirmed(loci, others) for loci in sets]
        cells = [f"{len(loci):,}; {share:.1%}" for loci, share in zip(sets, shares, strict=True)]
        if shares[1] >= shares[0]:
            cells[1] += " (MISSED)"
        yield [Path(trio).name, *[*cells, _NO_CHIPR, _NO_CHIPR][:6]]


def main() -> None:
    header = ["case", "selected", "true loci ÷ overlap's", "plain overlap"]
    print_table("True loci found; false share. Simulated pairs", [*header, "by `cop`"], map(_pair_row, PAIRS))
    header += ["gap to a repeat", "band coverage, %", "seeds with the right failures"]
    print_table("True loci found; false share. Three lists or more, simulated", header, map(_several_row, JOINT_CASES))
    if not (DATA / "zr75-peaks").is_dir():
        print(f"Skipping the real trios: SCOP_TEST_DATA ({DATA}) has no zr75-peaks.")
        return
    header = ["trio", "best pair", "joint, as many", "joint", "plain overlap", "ChIP-R, as many", "ChIP-R"]
    print_table("Loci; share unconfirmed. Real trios", header, _real_rows())
