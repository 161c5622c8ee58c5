"""Timing whole processes, and printing results beside their targets."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

from scop.settings import DEFAULTS

THRESHOLD = DEFAULTS.threshold
CORES = 2
ROUNDS = 3
SCOP = str(Path(sys.executable).with_name("scop"))
DATA = Path(os.environ.get("SCOP_TEST_DATA", "../shared/data"))


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # of the largest single process
    cpu_seconds: float  # of all processes. Other work on the machine moves this less than the seconds


def measure(*command: object, cwd: Path | None = None) -> Cost:
    # A child inherits its parent's peak memory, so the command is started by a small process of its own.
    starter = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=2, check=True);"
        "used = resource.getrusage(resource.RUSAGE_CHILDREN); print(used.ru_maxrss, used.ru_utime + used.ru_stime)"
    )
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-Sc", starter, *map(str, command)], cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stderr[-3000:]}")
    memory, cpu_seconds = map(float, done.stdout.split())
    return Cost(time.perf_counter() - began, memory * (1 if sys.platform == "darwin" else 1024) / 1e6, cpu_seconds)


def in_turns(commands: Sequence[Sequence[object]]) -> list[Cost]:
    """Each command's median cost. They take turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[measure(*command) for command in commands] for _ in range(ROUNDS)]
    return [Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]


def scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="scop-benchmark-")


def for_each_seed[T](work: Callable[[int], T], seeds: int) -> list[T]:
    with ProcessPoolExecutor(CORES) as pool:
        return list(pool.map(work, range(seeds)))


def against(value: float, pattern: str, most: float | None = None, least: float | None = None) -> str:
    """The value, and its target where it has one."""
    if most is not None:
        return f"{value:{pattern}} (≤ {most:g}{'' if value <= most else ': MISSED'})"
    if least is not None:
        return f"{value:{pattern}} (≥ {least:g}{'' if value >= least else ': MISSED'})"
    return f"{value:{pattern}}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
