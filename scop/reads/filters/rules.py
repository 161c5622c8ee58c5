"""What can be told of a read without seeing its mate: whether it is usable, and if not, why."""

import re

import numpy as np

from scop.genome.chromosomes import MITOCHONDRION, identity
from scop.reads.formats import batch as sam
from scop.reads.formats.batch import Batch
from scop.reads.library import FLAGGED_DUPLICATE, LOW_MAPQ, MATE_1, MATE_2, MAX_LENGTH, REVERSE, Reads, pack
from scop.records.assays import ASSAYS
from scop.records.reads import Dropped, Filters

NOT_PRIMARY = sam.UNMAPPED | sam.SECONDARY | sam.SUPPLEMENTARY | sam.FAILED_QC


def judge(batch: Batch, filters: Filters, only_mate: int | None) -> tuple[np.ndarray, Dropped]:
    """Which reads pass. With `only_mate`, that read of each pair stands alone, and no rule on pairs applies."""
    flag = batch.flag
    paired = flag & sam.PAIRED > 0
    faults = {
        "unmapped": (flag & sam.UNMAPPED > 0) | (batch.chromosome < 0) | (batch.start < 0),
        "secondary": flag & (sam.SECONDARY | sam.SUPPLEMENTARY) > 0,
        "failed_qc": flag & sam.FAILED_QC > 0,
    }
    if filters.exclude or ASSAYS[filters.assay].cut_sites:
        codes = np.unique(batch.chromosome[batch.chromosome >= 0])
        matching = [code for code in codes if _excluded(batch.names[code], filters)]
        faults["excluded"] = np.isin(batch.chromosome, matching)
    if only_mate:
        faults["unused_mate"] = paired & ((flag & sam.SECOND > 0) != (only_mate == sam.SECOND))
    elif paired.any():
        faults |= {reason: paired & fault for reason, fault in _of_pairs(batch, filters.max_fragment).items()}

    usable, counts = np.ones(len(flag), dtype=bool), {}
    for reason, fault in faults.items():
        counts[reason] = int(np.count_nonzero(usable & fault))
        usable &= ~fault
    return usable, Dropped(**counts)


def _excluded(chromosome: str, filters: Filters) -> bool:
    """The mitochondrion has no nucleosomes, so Tn5 cuts it everywhere."""
    if ASSAYS[filters.assay].cut_sites and identity(chromosome) == MITOCHONDRION:
        return True
    return bool(filters.exclude and re.fullmatch(filters.exclude, chromosome))


def _of_pairs(batch: Batch, max_fragment: int) -> dict[str, np.ndarray]:
    flag, together = batch.flag, batch.mate_chromosome == batch.chromosome
    reverse, ahead = flag & sam.ON_REVERSE > 0, batch.mate_start - batch.start
    facing = together & (reverse != (flag & sam.MATE_ON_REVERSE > 0)) & (np.where(reverse, ahead, -ahead) < batch.span)
    no_mate = (flag & sam.MATE_UNMAPPED > 0) | (batch.mate_chromosome < 0) | (batch.mate_start < 0)
    return {
        "orphan": no_mate | (together & (batch.fragment_length == 0)),
        "long_pair": facing & (batch.fragment_length > min(max_fragment, MAX_LENGTH)),
        "improper_pair": ~facing | (flag & sam.PROPER == 0),
    }


def packed(batch: Batch, min_mapq: int, as_pairs: bool) -> Reads:
    """A mate stands as its whole fragment, with the strand of read 1."""
    flag = batch.flag
    marks = (flag & sam.DUPLICATE > 0) * FLAGGED_DUPLICATE | (batch.mapq < min_mapq) * LOW_MAPQ
    paired, reverse = flag & sam.PAIRED > 0, flag & sam.ON_REVERSE > 0
    if not (as_pairs and paired.any()):
        return pack(batch.start, batch.span, marks | reverse * REVERSE)
    second = paired & (flag & sam.SECOND > 0)
    marks |= (reverse != second) * REVERSE | (paired & ~second) * MATE_1 | second * MATE_2
    start = np.where(paired, batch.fragment_start, batch.start)
    return pack(start, np.where(paired, batch.fragment_length, batch.span), marks)
