"""The joint fit and its tables, beside one pair of the same lists."""

import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.common import SCOP, Cost, against, in_turns, print_table, scratch
from scop.simulate.joint_cases import JOINT_CASES
from scop.simulate.lists import replicate_tables, write_replicates

_COMBINE = "import scop, sys; scop.combine(sys.argv[2:], bootstrap=0).write(sys.argv[1], report=False)"
_REPORTED = 0.2275  # the share of the case's loci that each list holds


def _lists(count: int, peaks: int, folder: Path) -> list[Path]:
    case = JOINT_CASES["three good"]
    case = replace(case, loci=round(peaks / _REPORTED), mu=case.mu[:1] * count)
    return write_replicates(replicate_tables(case, 0)[0], folder / str(peaks))


def _ratio(cost: Cost, base: Cost, most: float) -> str:
    return against(cost.cpu_seconds / base.cpu_seconds, ".1f", most)


def main(peaks: int = 50_000) -> None:
    with scratch() as name:
        folder = Path(name)
        lists, longer = _lists(12, peaks, folder), _lists(3, 10 * peaks, folder)
        one_pair = [SCOP, "compare", *lists[:2], "-o", folder / "pair", "--no-report", "--bootstrap", 0]
        joint = ([sys.executable, "-c", _COMBINE, folder / "joint", *files] for files in (lists[:3], lists, longer))
        pair, three, twelve, long = in_turns([one_pair, *joint])
    rows = [
        (f"one pair of {peaks:,}", pair, "", None),
        (f"three lists of {peaks:,}", three, f"{_ratio(three, pair, most=4)} × the pair", None),
        (f"twelve lists of {peaks:,}", twelve, f"{_ratio(twelve, pair, most=6)} × the pair", 2000),
        (f"three of {10 * peaks:,}", long, f"{_ratio(long, three, most=12)} × three lists", None),
    ]
    print_table(
        "The joint fit and its tables",
        ["work", "CPU seconds", "ratio", "MB"],
        (
            [work, f"{cost.cpu_seconds:.1f}", ratio, against(cost.megabytes, ".0f", most)]
            for work, cost, ratio, most in rows
        ),
    )
