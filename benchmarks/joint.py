"""The joint model beside simpler ways to combine replicates, on simulated lists and on real trios."""

import gzip
import shutil
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

import scop
from benchmarks.common import DATA, against, for_each_seed, measure, print_table, scratch
from benchmarks.truth import false_share
from scop.lists.read import Source, read_list
from scop.loci.intervals import overlaps
from scop.model.curves import Ranking, curve_gap
from scop.model.ranks import Flags
from scop.simulate.joint_cases import JOINT_CASES, JointCase
from scop.simulate.lists import replicate_tables, write_replicates

SEEDS = 10
CONFIRMED_WITHIN = 150
# Each trio, and the trio of the other condition.
TRIOS = {
    "zr75-peaks/ER_E2": "zr75-peaks/ER_E2DHT",
    "zr75-peaks/ER_E2DHT": "zr75-peaks/ER_E2",
    "h3k27ac-peaks/WT": "h3k27ac-peaks/cKO",
}
_NO_CHIPR = "chipr is not on PATH"


def selected(result: scop.Result) -> pd.DataFrame:
    return result.loci[result.loci["global_idr"] <= 0.05]


def best_pair(lists: Sequence[Source]) -> pd.DataFrame:
    return max((selected(scop.compare(a, b, bootstrap=0)) for a, b in combinations(lists, 2)), key=len)


def _chip_r(files: Sequence[Path], folder: Path) -> list[pd.DataFrame]:
    """Its own selection, and all of its regions, best first."""
    measure("chipr", "-i", *files, "-m", 2, "-o", folder / "chipr")
    columns = {0: "chrom", 1: "start", 2: "end", 7: "p"}
    return [
        pd.read_csv(folder / f"chipr_{name}.bed", sep="\t", names=range(9), dtype={0: str})
        .rename(columns=columns)
        .sort_values("p", kind="stable")
        for name in ("optimal", "all")
    ]


def _among(loci: pd.DataFrame, regions: pd.DataFrame) -> Flags:
    return np.isin(np.arange(len(loci)), overlaps(loci, regions)[0])


def _simulated(case: JointCase, seed: int) -> list[float]:
    tables, truth = replicate_tables(case, seed)
    result = scop.combine(tables)
    loci = result.loci
    true = _among(loci, truth[truth["signal_in"] >= 2])
    ways = [_among(loci, selected(result)), (loci["listed_in"] >= 2).to_numpy(), _among(loci, best_pair(tables))]
    if shutil.which("chipr"):
        with scratch() as name:
            ways.append(_among(loci, _chip_r(write_replicates(tables, Path(name)), Path(name))[0]))

    errors, covered = [], []
    for j, curve in result.curves.groupby("list"):
        share = Ranking(loci[f"score_{j}"].to_numpy()).running_mean(true)
        errors.append(curve_gap(curve["cop"].to_numpy(), share))
        covered.append(((curve["cop_low"] <= share) & (share <= curve["cop_high"])).to_numpy()[100:].mean())
    named = [entry["failed"] for entry in result.summary["lists"]]
    right = np.array_equal(named, np.broadcast_to(case.sensitivity, len(named)) < 0.5)
    counts = [figure for way in ways for figure in (int((way & true).sum()), false_share(way, true))]
    return [right, float(np.mean(covered)), max(errors), *counts]


def _simulated_row(name: str, case: JointCase) -> list[str]:
    results = np.array(for_each_seed(partial(_simulated, case), SEEDS))
    found, false = np.median(results[:, 3:], axis=0).reshape(-1, 2).T
    others = [f"{count:,.0f}; {share:.3f}" for count, share in zip(found[1:], false[1:], strict=True)]
    return [
        name,
        f"{found[0]:,.0f}{'' if found[0] > found[2] else ' (MISSED)'}; {against(false[0], '.3f', most=0.06)}",
        *[*others, _NO_CHIPR][:3],
        against(np.median(results[:, 2]), ".3f", most=0.02),
        f"{100 * results[:, 1].mean():.0f}",
        against(results[:, 0].sum(), ".0f", least=SEEDS),
    ]


def files_of(trio: str, data: Path = DATA) -> list[Path]:
    return [data / f"{trio}_rep{number}.narrowPeak.gz" for number in (1, 2, 3)]


def _summits(files: Sequence[Path]) -> pd.DataFrame:
    peaks = pd.concat([read_list(file, file.name).rows for file in files], ignore_index=True)
    return peaks.assign(start=peaks["summit"], end=peaks["summit"] + 1)


def unconfirmed(loci: pd.DataFrame, others: Sequence[Path]) -> float:
    """The share of the loci whose summit is near no summit of the other condition."""
    near = loci.assign(start=loci["summit"] - CONFIRMED_WITHIN, end=loci["summit"] + CONFIRMED_WITHIN + 1)
    return float(1 - _among(near, _summits(others)).mean())


def _with_summits(regions: pd.DataFrame, files: Sequence[Path]) -> pd.DataFrame:
    """ChIP-R gives none, so a region gets that of the best peak in it, or else its middle."""
    peaks = _summits(files).sort_values("score", ignore_index=True)
    region, peak = overlaps(regions, peaks)
    summit, best = (regions["start"] + regions["end"]).to_numpy() // 2, pd.Series(peak).groupby(region).max()
    summit[best.index] = peaks["summit"].to_numpy()[best]
    return regions.assign(summit=summit)


def _real_rows() -> Iterator[list[str]]:
    for trio, other in TRIOS.items():
        files, others = files_of(trio), files_of(other)
        result, pair = scop.combine(files, bootstrap=0), best_pair(files)
        top = result.loci.nlargest(len(pair), "cop")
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
        cells[1] += "" if shares[1] < shares[0] else " (MISSED)"
        yield [Path(trio).name, *[*cells, _NO_CHIPR, _NO_CHIPR][:6]]


def main() -> None:
    header = ["case", "joint", "in two lists or more", "best pair", "ChIP-R", "curve error", "band coverage, %"]
    rows = map(_simulated_row, JOINT_CASES, JOINT_CASES.values())
    print_table("True loci found; false share. Simulated replicates", [*header, "seeds with the right failures"], rows)
    if not (DATA / "zr75-peaks").is_dir():
        print(f"Skipping the real trios: SCOP_TEST_DATA ({DATA}) has no zr75-peaks.")
        return
    header = ["trio", "best pair", "joint, as many", "joint", "in two lists or more", "ChIP-R, as many", "ChIP-R"]
    print_table("Loci; share unconfirmed. Real trios", header, _real_rows())
