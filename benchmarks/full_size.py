"""A simulated study the size of the paper's FoxA analysis, beside the bare MACS3 commands.

SCOP_BENCHMARK_PARTS names the parts to run. SCOP_BENCHMARK_SCALE shrinks the genome, the reads and the sites alike.
"""

import os
import shlex
import shutil
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks.common import CORES, SCOP, against, measure, print_table, scratch
from scop.io.files import read_json, write_text
from scop.reads.macs import executable
from scop.simulate.bam import write_alignments
from scop.simulate.reads import Genome, sequence
from scop.simulate.study import Design, write_study

READS = 20_000_000
SCALE = float(os.environ.get("SCOP_BENCHMARK_SCALE", "1"))

_NO_HALVES = "qc:\n  pseudoreplicates: false\n"
_LEAN = _NO_HALVES + "tracks: []\n"
_SAMPLED = 0.05  # of the genome, on which the default part times ENCODE's commands: the whole takes them half an hour

type Rows = Iterator[tuple[str, str]]


class Run(NamedTuple):
    seconds: float
    job_megabytes: float
    most_scratch: int
    most_disk: int
    final_disk: int
    calls: list[list[str]]  # the arguments of MACS3, but for pseudoreplicates


@cache
def simulated(folder: Path, scale: float, depth: float = 1) -> Path:
    design = Design(round(READS * scale * depth), round(50_000 * scale), 0.6, 0.1, round(2.7e9 * scale), 23)
    write_study(study := folder / f"reads-{scale}-{depth}", design)
    return study


def _disk(*folders: Path) -> int:
    total = 0
    for parent, _, names in (each for folder in folders for each in folder.walk()):
        for name in names:
            with suppress(OSError):
                total += (parent / name).lstat().st_size
    return total


def _jobs() -> tuple[float, int]:
    """The megabytes of the largest job with its children, such as MACS3; and the bytes in files that have no name."""
    largest, unnamed = 0, dict[int, int]()
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error, OSError):
            if "step" in process.cmdline()[1:3]:
                largest = max(largest, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
                held = (file.stat() for file in Path(f"/proc/{process.pid}/fd").iterdir())
                unnamed |= {status.st_ino: status.st_size for status in held if not status.st_nlink}
    return largest / 1e6, sum(unnamed.values())


def _workflow(reads: Path, settings: str) -> Run:
    study = reads.with_name("study")
    shutil.copytree(reads / "config", study / "config")
    (study / "reads").symlink_to(reads / "reads")
    write_text(study / "config/config.yaml", (study / "config/config.yaml").read_text() + settings)
    private, kept = [study / ".scop", study / ".snakemake"], [study / "results", study / "logs"]
    memory, most_scratch, most_disk = 0.0, 0, 0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(measure, SCOP, "run", "--cores", CORES, cwd=study)
        while wait([running], timeout=0.5).not_done:
            largest, unnamed = _jobs()
            passing = _disk(*private) + unnamed
            memory, most_scratch = max(memory, largest), max(most_scratch, passing)
            most_disk = max(most_disk, passing + _disk(*kept))
    cost, recorded = running.result(), read_json(study / "results/provenance.json")["commands"].values()
    calls = [shlex.split(line)[1:] for line in recorded if "callpeak" in line and "+half" not in line]
    run = Run(cost.seconds, max(memory, cost.megabytes), most_scratch, most_disk, _disk(*private, *kept), calls)
    shutil.rmtree(study)
    return run


def _bare_macs3(reads: Path, calls: list[list[str]], fold: bool = False) -> float:
    """The run's own commands on the raw BAMs, which have the same names. Longest first, two at once."""

    def call(arguments: list[str]) -> None:
        with scratch() as out:
            pileups = ["-B", "--SPMR"] if fold else []
            measure(executable(), *arguments, "--outdir", out, *pileups, cwd=reads / "reads")
            if fold:
                control, chip = sorted(Path(out).glob("*.bdg"))
                measure(executable(), "bdgcmp", "-t", chip, "-c", control, "-m", "FE", "-o", "fold", cwd=Path(out))

    began = time.perf_counter()
    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(call, sorted(calls, key=len, reverse=True)))
    return time.perf_counter() - began


def _costs(run: Run, reads: Path) -> Rows:
    sources = _disk(reads / "reads")
    yield "the workflow, seconds", f"{run.seconds:.0f}"
    yield "the largest job, GB", against(run.job_megabytes / 1000, ".1f", most=4)
    yield "the BAM files, GB", f"{sources / 1e9:.2f}"
    yield "scratch at its peak ÷ the BAM files", against(run.most_scratch / sources, ".1f", most=2)
    yield "scratch and results at their peak, GB", f"{run.most_disk / 1e9:.2f}"
    yield "results at the end, GB", f"{run.final_disk / 1e9:.2f}"


def lean(folder: Path) -> Rows:
    """No tracks and no pseudoreplicates"""
    reads = simulated(folder, SCALE)
    run, shallow = _workflow(reads, _LEAN), _workflow(simulated(folder, SCALE, 0.1), _LEAN)
    yield from _costs(run, reads)
    yield "bare MACS3, seconds", f"{(baseline := _bare_macs3(reads, run.calls)):.0f}"
    yield "the workflow ÷ bare MACS3", against(run.seconds / baseline, ".2f", most=1.7)
    yield "time ÷ time with a tenth of the reads", against(run.seconds / shallow.seconds, ".1f", most=12)


def default(folder: Path) -> Rows:
    """The default config: fold tracks and pseudoreplicates"""
    reads = simulated(folder, SCALE)
    run = _workflow(reads, "")
    yield from _costs(run, reads)
    share = min(_SAMPLED / SCALE, 1)
    calls = [
        [str(float(word) * share) if flag == "-g" else word for flag, word in zip(["", *call], call, strict=False)]
        for call in run.calls
    ]
    baseline = _bare_macs3(simulated(folder, min(_SAMPLED, SCALE)), calls, fold=True) / share
    yield f"callpeak -B and bdgcmp, no pseudoreplicates: seconds on {share:.0%} of it, scaled up", f"{baseline:.0f}"
    yield "the workflow ÷ those", against(run.seconds / baseline, ".2f", most=1)


def fold(folder: Path) -> Rows:
    """Fold tracks and no pseudoreplicates"""
    reads = simulated(folder, SCALE)
    run = _workflow(reads, _NO_HALVES)
    yield from _costs(run, reads)
    yield "callpeak -B and bdgcmp, seconds", f"{(baseline := _bare_macs3(reads, run.calls, fold=True)):.0f}"
    yield "the workflow ÷ those", against(run.seconds / baseline, ".2f", most=1)


def many_samples(folder: Path) -> Path:
    """A study of 1,000 tiny samples, to plan and not to run."""
    study, rng = folder / "many", np.random.default_rng(0)
    genome = Genome.random(rng, 100_000, 1)
    rows = [(f"factor{n}_{r}", f"factor{n}", f"input{n}") for n in range(333) for r in (1, 2)]
    rows += [(f"input{n}", f"input{n % 333}", "") for n in range(334)]
    for sample, _, _ in rows:
        write_alignments(study / f"{sample}.bam", genome, sequence(rng, genome, 10))
    sheet = "".join(f"{sample}\t{group}\t{control}\t{sample}.bam\n" for sample, group, control in rows)
    write_text(study / "config/samples.tsv", "sample\tgroup\tcontrol\tsource\n" + sheet)
    write_text(study / "config/config.yaml", "samples: config/samples.tsv\ngenome_size: hs\n")
    return study


def plan(folder: Path) -> Rows:
    """333 factors in duplicate, each with an input, and one more input"""
    seconds = measure(SCOP, "run", "--dry-run", cwd=many_samples(folder)).seconds
    yield "a dry run of 1,000 samples, seconds", against(seconds, ".0f", most=60)


def main() -> None:
    parts = {part.__name__: part for part in (lean, default, fold, plan)}
    chosen = os.environ.get("SCOP_BENCHMARK_PARTS", "lean default plan").split()
    if unknown := set(chosen) - set(parts):
        sys.exit(f"full_size has no part named {', '.join(unknown)}. Choose from {', '.join(parts)}.")
    with scratch() as name:
        for part in map(parts.__getitem__, chosen):
            size = "" if part is plan else f", on six simulated libraries of {READS * SCALE / 1e6:g} M reads"
            print_table(f"{part.__doc__}{size}", ["measure", "result"], part(Path(name)))
