"""Filtered libraries made directly, with no file behind them."""

import numpy as np
import pandas as pd

from scop.reads.library import MAX_START, REVERSE, Library, lengths, pack, starts

SIZE = 400_000


def library(seed, reads=4000, bound=0.2, paired=False, read_length=36, fragment=180, repeats=0.0, size=SIZE):
    """`repeats` is the share of reads that pile up on both strands, a read's length apart: a phantom peak."""
    rng, sites = np.random.default_rng(seed), np.random.default_rng(0).integers(2000, size - 2000, size // 20_000)
    centre = np.where(rng.random(reads) < bound, rng.choice(sites, reads), rng.integers(600, size - 600, reads))
    length, reverse = rng.normal(fragment, 25, reads).astype(int), rng.random(reads) < 0.5
    start = centre + rng.normal(0, 35, reads).astype(int) - length // 2
    if not paired:
        start, length = start + reverse * (length - read_length), read_length
    spots = rng.integers(2000, size - 2000, size // 40_000)
    start = np.where(rng.random(reads) < repeats, rng.choice(spots, reads) + rng.integers(30, size=reads), start)
    return Library({"chr1": np.sort(pack(start, length, reverse * REVERSE))}, paired, read_length, {"chr1": size})


def from_tagalign(path):
    """Each line as a single read, by a reader of our own."""
    rows = pd.read_csv(path, sep="\t", header=None)
    reads = {
        name: np.sort(pack(part[1].to_numpy(), part[2] - part[1], (part[5] == "-").to_numpy() * REVERSE))
        for name, part in rows.groupby(0)
    }
    return Library(reads, False, int((rows[2] - rows[1]).mode()[0]), dict.fromkeys(reads, MAX_START))


def as_text(reads, path):
    """BED for single reads, and three-column BEDPE for pairs."""
    rows = pd.concat(
        pd.DataFrame(
            {
                "chrom": name,
                "start": starts(part),
                "end": starts(part) + lengths(part),
                "name": "N",
                "score": 1000,
                "strand": np.where(part & REVERSE, "-", "+"),
            }
        )
        for name, part in reads.reads.items()
    )
    rows.iloc[:, : 3 if reads.paired else 6].to_csv(path, sep="\t", header=False, index=False)
    return path
