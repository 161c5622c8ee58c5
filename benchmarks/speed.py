"""`scop compare` beside the idr tool, and on lists ten times as long."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.common import DATA, SCOP, against, in_turns, print_table, scratch
from scop.simulate.cases import FURTHER_CASES
from scop.simulate.lists import write_case

MODES = {"tables alone": ["--no-report", "--bootstrap", "0"], "bands and report": []}
_REPORTED = 0.2275  # the share of that case's loci that each list holds


def _beside_idr(folder: Path) -> Iterator[list[str]]:
    lists = [DATA / f"hepg2-peaks/{factor}.narrowPeak.gz" for factor in ("FOXA1", "FOXA2")]
    ours = [[SCOP, "compare", *lists, "--kind", "cobinding", "-o", folder, *flags] for flags in MODES.values()]
    theirs = [["idr", "-s", *lists, "-o", folder / "idr.txt"]] if shutil.which("idr") else []
    tables, report, *idr = in_turns([*ours, *theirs])
    for mode, cost, least, memory in zip(MODES, (tables, report), (12, 2), (300, None), strict=True):
        ratio = against(idr[0].seconds / cost.seconds, ".1f", least=least) if idr else "idr is not on PATH"
        yield [f"`scop compare`, {mode}", f"{cost.seconds:.1f}", against(cost.megabytes, ".0f", most=memory), ratio]
    for cost in idr:
        yield ["`idr`", f"{cost.seconds:.1f}", f"{cost.megabytes:.0f}", "1"]


def _longer_lists(folder: Path) -> Iterator[list[str]]:
    folders = [folder / "50000", folder / "500000"]
    for each in folders:
        write_case(replace(FURTHER_CASES["correlated replicates"], loci=round(int(each.name) / _REPORTED)), 0, each)
    for mode, flags in MODES.items():
        short, long = in_turns([[SCOP, "compare", *sorted(f.glob("list_*")), "-o", f / "out", *flags] for f in folders])
        page = folders[1] / "out/report.html"
        yield [
            mode,
            f"{short.seconds:.1f}",
            f"{long.seconds:.1f}",
            against(long.seconds / short.seconds, ".1f", most=12),
            against(long.megabytes, ".0f", most=1500),
            against(page.stat().st_size / 1e6, ".1f", most=5) if page.exists() else "",
        ]


def main() -> None:
    with scratch() as name:
        if (DATA / "hepg2-peaks").is_dir():
            header = ["command", "seconds", "MB", "times as fast as idr"]
            print_table("FOXA1 against FOXA2", header, _beside_idr(Path(name)))
        else:
            print(f"Skipping the comparison with idr: SCOP_TEST_DATA ({DATA}) has no hepg2-peaks.")
        header = ["work", "50,000: seconds", "500,000: seconds", "ratio", "500,000: MB", "report.html, MB"]
        print_table("Peaks in each simulated list", header, _longer_lists(Path(name)))
