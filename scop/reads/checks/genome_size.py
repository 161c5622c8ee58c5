"""Holding `genome_size` against the reads. MACS3 takes its background from it, and never checks it."""

import numpy as np

from scop.reads.library import MAX_START, Library, starts
from scop.records.notices import Notice
from scop.records.reads import SampleReads

_TIMES_OFF = 3  # repeats make a genome's usable part smaller, but not by this much
_LONG_GAP = 1_000_000  # bp
_RARE = 0.001  # of the gaps between reads
_FEWEST, _FEWEST_ON_EACH = 1000, 20  # fragments in all and for each chromosome, to show where there are none


def covered_bp(library: Library) -> int:
    """How much of the genome the reads are spread over.

    It is the sum of the gaps between them, but for the rare long ones: centromeres, and whatever lies between a
    file's few stray reads if it was cut down to part of the genome.
    """
    covered, long_gaps = 0, []
    for name, reads in library.reads.items():
        places = starts(reads)
        gaps = np.diff(places)
        long_gaps += gaps[gaps > _LONG_GAP].tolist()
        margins = [places[0]] if library.sizes[name] == MAX_START else [places[0], library.sizes[name] - places[-1]]
        covered += int(places[-1] - places[0] + sum(margin for margin in margins if margin <= _LONG_GAP))
    return covered - sum(sorted(long_gaps, reverse=True)[: int(_RARE * len(library))])


def wrong_genome_size(genome_size: float, chips: list[SampleReads]) -> Notice | None:
    """A notice if it is several times too small or too large, with the figure to use."""
    if is_too_small(genome_size, chips):
        size, effect = _most_covered(chips), "too much background, and misses peaks"
        evidence = f"the reads are spread over about {_rounded(size):,} bp"
    else:
        (size, evidence), effect = _most_that_it_can_be(chips), "too little background, and may call false peaks"
        if not size or genome_size <= size * _TIMES_OFF:
            return None
    return Notice(
        "wrong_genome_size",
        f"genome_size is {genome_size:,.0f} bp, but {evidence}. So MACS3 expects {effect}. "
        f"Set genome_size to {_rounded(size)}.",
    )


def is_too_small(genome_size: float, chips: list[SampleReads]) -> bool:
    return genome_size * _TIMES_OFF < _most_covered(chips)


def likely_size(genome_size: float, chips: list[SampleReads]) -> float:
    """`genome_size`, unless the reads show that it is too large."""
    return min(genome_size, _most_that_it_can_be(chips)[0] or genome_size)


def _most_covered(chips: list[SampleReads]) -> int:
    return max((chip.covered_bp or 0 for chip in chips), default=0)


def _most_that_it_can_be(chips: list[SampleReads]) -> tuple[int, str]:
    """A size and the evidence for it: by the reads if there are enough, or else by the headers, or else 0."""
    deep = [chip for chip in chips if chip.fragments >= max(_FEWEST, _FEWEST_ON_EACH * len(chip.chromosomes))]
    if covered := _most_covered(deep):
        return covered, f"the reads are spread over only about {_rounded(covered):,} bp"
    listed = max(sum(source.chromosome_lengths.values()) for chip in chips for source in chip.sources)
    return listed, f"the chromosomes in the files' headers add up to only {listed:,} bp"


def _rounded(size: int) -> int:
    return int(float(f"{size:.2g}"))
