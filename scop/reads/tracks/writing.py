"""Signal tracks: coverage, and ENCODE's fold change over the control and −log10 p, as from `macs3 bdgcmp`."""

import logging
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from scop.io.bigwig import MOST_CHROMOSOMES, Runs, write_bigwig
from scop.reads.tracks.pileup import Pileup, Stretch

type Values = Callable[[Stretch], NDArray[np.float32]]  # a kind of track


def coverage(fragments: int) -> Values:
    """The depth for each million of these fragments."""
    return lambda stretch: (stretch.depth * (1e6 / fragments)).astype(np.float32)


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


def write_track(path: Path, values_of: Values, pileup: Pileup, known_sizes: Mapping[str, int]) -> None:
    """Write a bigWig. A chromosome whose size is not known ends with its last read."""
    sizes = {name: known_sizes.get(name) or pileup.end_of_last_read(name) for name in pileup.chromosomes()}
    if len(sizes) > MOST_CHROMOSOMES:
        text = f"{path} holds only the longest {MOST_CHROMOSOMES:,} of {len(sizes):,} contigs, as no more fit."
        logging.getLogger("scop").warning(text)
        longest = sorted(sizes, key=sizes.__getitem__, reverse=True)[:MOST_CHROMOSOMES]
        sizes = {name: sizes[name] for name in longest}

    def runs(name: str) -> Iterator[Runs]:
        for stretch in pileup.along(name, sizes[name]):
            values = values_of(stretch)
            changes = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
            yield Runs(np.append(stretch.edges.take(changes), stretch.edges[-1]), values.take(changes))

    write_bigwig(path, sizes, runs)
