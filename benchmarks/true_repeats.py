"""Sets of four libraries, of which two are an experiment and two are its repeat, called by MACS3."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pysam

from scop.simulate.bam import write_alignments
from scop.simulate.reads import Genome, sequence
from scop.simulate.study import Design

CUTOFFS = {"p 0.01": ("-p", "0.01"), "q 0.05": ("-q", "0.05")}
_MACS3 = Path(sys.executable).with_name("macs3")
_FRAGMENT = "200"


class Libraries(NamedTuple):
    name: str
    reads: list[Path]  # the experiment's two, and then the repeat's
    genome_size: float


def true_repeats(data: Path, folder: Path) -> Iterator[tuple[str, list[Path], list[Path]]]:
    """For each set and cutoff: its name, the experiment's peak lists, and the repeat's."""
    sets = [
        Libraries("ER", [data / f"er-reads/{name}.bam" for name in ("A45", "B90", "B45", "C90")], 3.5e7),
        Libraries("CTCF in quarters", _parts_of_ctcf(data, 4, folder), 5.2e7),
        Libraries("CTCF in sixteenths", _parts_of_ctcf(data, 16, folder), 5.2e7),
        _simulated(folder),
    ]
    for libraries in sets:
        for label, cutoff in CUTOFFS.items():
            lists = [_call(reads, libraries.genome_size, cutoff, folder) for reads in libraries.reads]
            yield f"{libraries.name}, {label}", lists[:2], lists[2:]


def _parts_of_ctcf(data: Path, parts: int, folder: Path) -> list[Path]:
    """Four of so many random parts of one real library."""
    rows = []
    for half in sorted(data.glob("ctcf-reads/pseudorep?.bam")):
        with pysam.AlignmentFile(str(half)) as reads:
            rows += [
                (read.reference_name, read.reference_start, read.reference_end, ".", 0, "+-"[read.is_reverse])
                for read in reads
            ]
    pooled = pd.DataFrame(rows).sample(frac=1, random_state=0)
    paths = [folder / f"ctcf_{part + 1}_of_{parts}.bed" for part in range(4)]
    for part, path in enumerate(paths):
        pooled[part::parts].to_csv(path, sep="\t", header=False, index=False)
    return paths


def _simulated(folder: Path) -> Libraries:
    """Libraries like those of the demo."""
    rng, design = np.random.default_rng(0), Design()
    genome = Genome.random(rng, design.genome_size, design.chromosomes)
    sites = genome.two_factors(rng, design.sites, design.shared)[0]
    paths = [folder / f"simulated_{number}.bam" for number in range(1, 5)]
    for path in paths:
        write_alignments(path, genome, sequence(rng, genome, design.reads, sites, design.bound))
    return Libraries("simulated", paths, genome.size)


def _call(reads: Path, genome_size: float, cutoff: tuple[str, str], folder: Path) -> Path:
    name = f"{reads.stem}{cutoff[0]}"
    options = [
        "-g",
        str(genome_size),
        "--nomodel",
        "--extsize",
        _FRAGMENT,
        *cutoff,
        "-n",
        name,
        "--outdir",
        str(folder),
    ]
    subprocess.run([_MACS3, "callpeak", "-t", reads, *options], check=True, capture_output=True)
    return folder / f"{name}_peaks.narrowPeak"
