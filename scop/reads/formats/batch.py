"""Alignments as every reader hands them over, in SAM's terms, so that one set of rules judges all formats."""

from dataclasses import dataclass, field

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
    flag: np.ndarray
    mapq: np.ndarray
    mate_chromosome: np.ndarray
    mate_start: np.ndarray
    fragment_start: np.ndarray
    fragment_length: np.ndarray  # 0 where unknown
