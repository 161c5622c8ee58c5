"""Signal tracks as ENCODE makes them with `macs3 bdgcmp`: fold change over the control, and −log10 p."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from scop.errors import InputError
from scop.genome.chromosomes import shared_names
from scop.genome.sizes import read_sizes
from scop.io.bigwig import Runs, write_bigwig
from scop.reads.library import MAX_START, lengths, starts
from scop.reads.pileup import Pileup, Stretch


def fold(stretch: Stretch) -> NDArray[np.float32]:
    return stretch.depth.astype(np.float32) / stretch.expected


def pvalue(stretch: Stretch) -> NDArray[np.float32]:
    """−log10 of the Poisson chance of a greater depth. Few pairs of depths are distinct, so each is worked out once."""
    import pandas as pd
    from scipy import special

    which, pairs = pd.factorize(stretch.depth.astype(np.int64) << 32 | stretch.expected.view(np.int32))
    above, mean = (pairs >> 32) + 1, pairs.astype(np.int32).view(np.float32).astype(float)
    chance = special.gammainc(above, mean)
    log_chance = np.log(np.maximum(chance, 1e-300))
    tiny = chance < 1e-300  # past what a float holds: the tail's first term, times the sum of the rest's ratios to it
    above, mean = above[tiny], mean[tiny]
    first_term = above * np.log(mean) - mean - special.gammaln(above + 1)
    log_chance[tiny] = first_term - np.log1p(-mean / (above + 1))
    return (np.abs(log_chance) / np.log(10)).astype(np.float32)[which]


KINDS = {"fold": fold, "pvalue": pvalue}


def write_track(path: Path, kind: str, pileup: Pileup, sizes: Mapping[str, int]) -> None:
    def runs(name: str) -> Iterator[Runs]:
        for stretch in pileup.along(name, sizes[name]):
            values = KINDS[kind](stretch)
            changes = np.flatnonzero(np.diff(values, prepend=np.float32(-1)))
            yield Runs(np.append(stretch.edges[changes], stretch.edges[-1]), values[changes])

    write_bigwig(path, sizes, runs)


def chromosome_sizes(pileup: Pileup, listed_in: Path | None = None) -> dict[str, int]:
    """From a BAM header; or else from a file of sizes; or else up to the end of the last read."""
    chromosomes, listed = pileup.chromosomes(), read_sizes(listed_in) if listed_in else {}
    spelling = shared_names([chromosomes, listed])
    listed = {spelling[name]: size for name, size in listed.items()}
    sizes = {name: min(part.size for part in parts) for name, parts in chromosomes.items()}
    unknown = [name for name, size in sizes.items() if size == MAX_START]
    cure = "Set chrom_sizes to the sizes of the assembly that the reads were aligned to."
    if listed and unknown and not any(spelling[name] in listed for name in chromosomes):
        raise InputError(f"{listed_in} lists none of the reads' chromosomes, such as {unknown[0]}. {cure}")
    for name in unknown:
        reads = [part.reads for part in chromosomes[name]]
        sizes[name] = listed.get(spelling[name]) or max(int((starts(each) + lengths(each)).max()) for each in reads)
        if (last := max(int(starts(each).max()) for each in reads)) >= sizes[name]:
            raise InputError(f"{listed_in} gives {name} {sizes[name]:,} bp, but a read starts at {last:,}. {cure}")
    return sizes
