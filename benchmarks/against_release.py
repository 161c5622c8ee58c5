"""The default study and a large dry run, beside those of an earlier release.

SCOP_RELEASE is the path of that release's `scop` command. The study is a fifth of full size.
"""

import os
import resource
import shutil
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import CORES, SCOP, against, measure, print_table, scratch
from benchmarks.full_size import many_samples, simulated
from scop.io.files import md5_of, write_text

SCALE = 0.2
_COUNTING = ("keep_fragments", "count_fragments")
# Every Python process imports this, and each step then adds its name and its CPU seconds to a file.
_TIMER = """
import atexit, os, sys

@atexit.register
def note():
    if sys.argv[1:3] == ["step", "--log"]:
        with open("steps.txt", "a") as file:
            print(sys.argv[4], sum(os.times()[:4]), file=file)
"""


class Time(NamedTuple):
    wall: float
    cpu: float


def _timed(*command: object, cwd: Path) -> Time:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    wall = measure(*command, cwd=cwd).seconds
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return Time(wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def _run(scop: str, reads: Path, study: Path) -> Time:
    shutil.copytree(reads / "config", study / "config")
    (study / "reads").symlink_to(reads / "reads")
    write_text(study / "timer/sitecustomize.py", _TIMER)
    return _timed("env", f"PYTHONPATH={study / 'timer'}", scop, "run", "--cores", CORES, cwd=study)


def _cpu_by_step(study: Path) -> dict[str, float]:
    seconds: dict[str, float] = defaultdict(float)
    for step, spent in map(str.split, (study / "steps.txt").read_text().splitlines()):
        seconds[step] += float(spent)
    return seconds


def _peaks(study: Path) -> dict[Path, str]:
    return {path.relative_to(study): md5_of(path) for path in study.glob("results/peaks/**/*.narrowPeak")}


def _rows(what: str, earlier: Time, ours: Time, most: float) -> list[list[str]]:
    return [
        [f"{what}, {clock} seconds", f"{then:.0f}", f"{now:.0f}", against(now / then, ".2f", most=most)]
        for clock, then, now in zip(("wall", "CPU"), earlier, ours, strict=True)
    ]


def compare(release: str, reads: Path, folder: Path) -> None:
    studies = folder / "earlier", folder / "ours"
    earlier, ours = (_run(scop, reads, study) for scop, study in zip((release, SCOP), studies, strict=True))
    rows = _rows("the default study", earlier, ours, most=0.85)
    then, now = map(_cpu_by_step, studies)
    rows += [[f"{step}, CPU seconds", f"{then[step]:.0f}", f"{now[step]:.0f}", ""] for step in now]
    counting = sum(now[step] for step in _COUNTING)
    rows.append(["counting ÷ the rest, CPU", "", "", against(counting / (ours.cpu - counting), ".3f", most=0.05)])
    their_peaks, our_peaks = map(_peaks, studies)
    same = len(their_peaks.items() & our_peaks.items())
    rows.append(["peak files", str(len(their_peaks)), str(len(our_peaks)), f"{same} are the same"])
    many = many_samples(folder)
    earlier, ours = (_timed(scop, "run", "--dry-run", cwd=many) for scop in (release, SCOP))
    rows += _rows("a dry run of 1,000 samples", earlier, ours, most=1)
    print_table("Beside an earlier release", ["measure", "earlier", "this release", "ratio"], rows)


def main() -> None:
    if not (release := os.environ.get("SCOP_RELEASE")):
        print("\nSet SCOP_RELEASE to an earlier release's `scop` command to compare with it.")
        return
    with scratch() as name:
        compare(os.path.abspath(release), simulated(Path(name), SCALE), Path(name))
