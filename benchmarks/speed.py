"""`scop compare` beside the idr tool, beside the last release, and on lists ten times as long.

SCOP_RELEASE names the `scop` command of an installation of release a3b62d5.
"""

import os
import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.common import DATA, SCOP, against, in_turns, print_table, scratch
from scop.simulate.cases import FURTHER_CASES
from scop.simulate.lists import write_case

TABLES, REPORT = "tables alone", "bands and report"
MODES = {TABLES: ["--no-report", "--bootstrap", "0"], REPORT: []}
# How many times as fast as idr each kind and mode should be.
TIMES_AS_FAST = {
    ("cobinding", TABLES): 12,
    ("cobinding", REPORT): 2,
    ("replicates", TABLES): 25,
    ("replicates", REPORT): 2,
}
FOXA = [DATA / f"hepg2-peaks/{factor}.narrowPeak.gz" for factor in ("FOXA1", "FOXA2")]
_REPORTED = 0.2275  # the share of the simulated case's loci that each list holds


def _simulated(peaks: int, folder: Path) -> list[Path]:
    folder /= str(peaks)
    write_case(replace(FURTHER_CASES["correlated replicates"], loci=round(peaks / _REPORTED)), 0, folder)
    return sorted(folder.glob("list_*"))


def _beside_idr(out: Path) -> Iterator[list[str]]:
    commands = [[SCOP, "compare", *FOXA, "--kind", kind, "-o", out, *MODES[mode]] for kind, mode in TIMES_AS_FAST]
    if shutil.which("idr"):
        commands.append(["idr", "-s", *FOXA, "-o", out.with_name("idr.txt")])
    costs = in_turns(commands)
    idr = costs.pop() if shutil.which("idr") else None
    for ((kind, mode), least), cost in zip(TIMES_AS_FAST.items(), costs, strict=True):
        ratio = against(idr.cpu_seconds / cost.cpu_seconds, ".1f", least=least) if idr else "idr is not on PATH"
        memory = against(cost.megabytes, ".0f", most=300 if mode == TABLES else None)
        yield [f"`scop compare --kind {kind}`, {mode}", f"{cost.cpu_seconds:.1f}", memory, ratio]
    if idr:
        yield ["`idr`", f"{idr.cpu_seconds:.1f}", f"{idr.megabytes:.0f}", "1"]


def _beside_release(release: str, pairs: dict[str, list[Path]], out: Path) -> Iterator[list[str]]:
    for name, lists in pairs.items():
        for mode, flags in MODES.items():
            commands = {SCOP: out, release: out.with_name("released")}
            now, then = in_turns([[scop, "compare", *lists, "-o", to, *flags] for scop, to in commands.items()])
            ratio = against(now.cpu_seconds / then.cpu_seconds, ".2f", most=1.25)
            yield [name, mode, f"{now.cpu_seconds:.1f}", f"{then.cpu_seconds:.1f}", ratio]


def _longer_lists(shorter: list[Path], longer: list[Path], out: Path) -> Iterator[list[str]]:
    for mode, flags in MODES.items():
        short, long = in_turns([[SCOP, "compare", *lists, "-o", out, *flags] for lists in (shorter, longer)])
        yield [
            mode,
            f"{short.cpu_seconds:.1f}",
            f"{long.cpu_seconds:.1f}",
            against(long.cpu_seconds / short.cpu_seconds, ".1f", most=12),
            against(long.megabytes, ".0f", most=1500),
            against((out / "report.html").stat().st_size / 1e6, ".1f", most=5) if mode == REPORT else "",
        ]


def main() -> None:
    with scratch() as name:
        folder, out = Path(name), Path(name, "out")
        pairs = {"simulated": _simulated(50_000, folder)}
        if (DATA / "hepg2-peaks").is_dir():
            pairs["FOXA1 and FOXA2"] = FOXA
            header = ["command", "CPU seconds", "MB", "times as fast as idr"]
            print_table("FOXA1 against FOXA2", header, _beside_idr(out))
        else:
            print(f"Skipping the comparison with idr: SCOP_TEST_DATA ({DATA}) has no hepg2-peaks.")
        if release := os.environ.get("SCOP_RELEASE"):
            header = ["lists", "work", "CPU seconds", "the release's", "ratio"]
            print_table("Two replicates of about 50,000 peaks", header, _beside_release(release, pairs, out))
        else:
            print("Skipping the comparison with the last release: SCOP_RELEASE does not name its command.")
        header = ["work", "50,000: CPU seconds", "500,000: CPU seconds", "ratio", "500,000: MB", "report.html, MB"]
        rows = _longer_lists(pairs["simulated"], _simulated(500_000, folder), out)
        print_table("Peaks in each simulated list", header, rows)
