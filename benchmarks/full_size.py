"""A simulated study the size of the paper's FoxA analysis, beside the bare MACS3 commands."""

import shlex
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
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


class Run(NamedTuple):
    seconds: float
    job_megabytes: float
    most_disk: int
    final_disk: int


def _design(reads: int) -> Design:
    return Design(reads=reads, sites=50_000, bound=0.1, genome_size=2_700_000_000, chromosomes=23)


def _disk(*folders: Path) -> int:
    total = 0
    for path in (path for folder in folders for path in folder.rglob("*")):
        with suppress(OSError):
            total += path.lstat().st_size
    return total


def _largest_job() -> float:
    """A job is a step's process with its children, such as MACS3."""
    largest = 0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if any(part.endswith("step.py") for part in process.cmdline()[:2]):
                largest = max(largest, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
    return largest / 1e6


def _workflow(study: Path, reads: int) -> Run:
    write_study(study, _design(reads), settings="qc:\n  pseudoreplicates: false\n")
    made = [study / name for name in ("results", "logs", ".scop", ".snakemake")]
    memory, disk = 0.0, 0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(measure, SCOP, "run", "--cores", CORES, cwd=study)
        while wait([running], timeout=0.5).not_done:
            memory, disk = max(memory, _largest_job()), max(disk, _disk(*made))
    cost = running.result()
    return Run(cost.seconds, max(memory, cost.megabytes), disk, _disk(*made))


def _bare_macs3(study: Path) -> float:
    """The run's own callpeak commands on the raw BAMs, which have the same names. Longest first, two at once."""
    recorded = read_json(study / "results/provenance.json")["commands"].values()
    commands = sorted((shlex.split(line)[1:] for line in recorded if "callpeak" in line), key=len, reverse=True)
    began = time.perf_counter()
    with ThreadPoolExecutor(CORES) as pool:
        list(pool.map(lambda arguments: measure(executable(), *arguments, cwd=study / "reads"), commands))
    return time.perf_counter() - began


def _dry_run(study: Path) -> float:
    """1,000 samples: 333 factors in duplicate, each with an input, and one more input."""
    rng = np.random.default_rng(0)
    genome = Genome.random(rng, 100_000, 1)
    rows = [(f"factor{n}_{r}", f"factor{n}", f"input{n}") for n in range(333) for r in (1, 2)]
    rows += [(f"input{n}", f"input{n % 333}", "") for n in range(334)]
    for sample, _, _ in rows:
        write_alignments(study / f"{sample}.bam", genome, sequence(rng, genome, 10))
    sheet = "".join(f"{sample}\t{group}\t{control}\t{sample}.bam\n" for sample, group, control in rows)
    write_text(study / "config/samples.tsv", "sample\tgroup\tcontrol\tsource\n" + sheet)
    write_text(study / "config/config.yaml", "samples: config/samples.tsv\ngenome_size: hs\n")
    return measure(SCOP, "run", "--dry-run", cwd=study).seconds


def main() -> None:
    with scratch() as name:
        folder = Path(name)
        tenth, full = _workflow(folder / "tenth", 2_000_000), _workflow(folder / "full", 20_000_000)
        sources, baseline = _disk(folder / "full/reads"), _bare_macs3(folder / "full")
        rows = {
            "the workflow, seconds": f"{full.seconds:.0f}",
            "bare MACS3, seconds": f"{baseline:.0f}",
            "the workflow ÷ bare MACS3": against(full.seconds / baseline, ".2f", most=2),
            "the largest job, GB": against(full.job_megabytes / 1000, ".1f", most=4),
            "time at 20 M reads ÷ time at 2 M": against(full.seconds / tenth.seconds, ".1f", most=12),
            "the BAM files, GB": f"{sources / 1e9:.1f}",
            "further disk at its peak, GB": f"{full.most_disk / 1e9:.1f}",
            "further disk at the end, GB": f"{full.final_disk / 1e9:.2f}",
            "a dry run of 1,000 samples, seconds": against(_dry_run(folder / "many"), ".0f", most=60),
        }
    print_table("Six simulated libraries of 20 M reads", ["measure", "result"], rows.items())
