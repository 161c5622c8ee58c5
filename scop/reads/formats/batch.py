"""Alignments as every reader hands them over, in SAM's terms, so that one set of rules judges all formats."""

from dataclasses import dataclass, field, replace

import numpy as np

PAIRED, PROPER, UNMAPPED, MATE_UNMAPPED, ON_REVERSE, MATE_ON_REVERSE, FIRST, SECOND = 1, 2, 4, 8, 16, 32, 64, 128
SECONDARY, FAILED_QC, DUPLICATE, SUPPLEMENTARY = 256, 512, 1024, 2048
NO_MAPQ = -1  # the format has none


@dataclass(frozen=True)
class Header:
    chromosome_lengths: dict[str, int] = field(default_factory=dict)
    marked_for_duplicates: bool = False


@dataclass(frozen=True)
class Batch:
    """Each array has an element for each read."""

    header: Header
    names: list[str]  # which `chromosome` indexes; it is negative for no chromosome
    chromosome: np.ndarray
    start: np.ndarray
    span: np.ndarray
    clipped: np.ndarray  # whether some of its bases are soft-clipped
    flag: np.ndarray
    mapq: np.ndarray
    mate_chromosome: np.ndarray
    mate_start: np.ndarray
    template_start: np.ndarray  # the pair's extent by the aligner, on which both mates agree
    template_length: np.ndarray  # 0 where unknown. Some aligners count clipped bases in it

    def subset(self, rows: np.ndarray) -> "Batch":
        arrays = {name: value[rows] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **arrays)
