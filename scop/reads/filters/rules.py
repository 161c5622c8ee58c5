"""What can be told of a read without seeing its mate: whether it is usable, and if not, why."""

import re
from collections.abc import Iterable

import numpy as np

from scop.genome.organelles import organelles
from scop.reads.formats import batch as sam
from scop.reads.formats.batch import Batch
from scop.reads.library import FLAGGED_DUPLICATE, LOW_MAPQ, MATE_1, MATE_2, MAX_LENGTH, REVERSE, Reads, pack
from scop.records.assays import ASSAYS
from scop.records.reads import Dropped, Filters

NOT_PRIMARY = sam.UNMAPPED | sam.SECONDARY | sam.SUPPLEMENTARY | sam.FAILED_QC
_SAME_START = 10  # bp, as an adapter's first bases may match by chance, and a mismatch beside it is clipped too


def matching(pattern: str | None, chromosomes: Iterable[str]) -> set[str]:
    return set(filter(re.compile(pattern).fullmatch, chromosomes)) if pattern else set()


def unwanted_organelles(chromosomes: Iterable[str], filters: Filters) -> set[str]:
    """The organelles that ATAC-seq leaves out. They have no nucleosomes, so Tn5 cuts them everywhere."""
    return organelles(chromosomes) if ASSAYS[filters.assay].cut_sites else set()


def judge(batch: Batch, excluded: np.ndarray, max_fragment: int, only_mate: int | None) -> tuple[np.ndarray, Dropped]:
    """Which reads pass, given which chromosomes are `excluded`.

    With `only_mate`, that read of each pair stands alone, and no rule on pairs applies.
    """
    flag = batch.flag
    paired = flag & sam.PAIRED > 0
    faults = {
        "unmapped": (flag & sam.UNMAPPED > 0) | (batch.chromosome < 0) | (batch.start < 0),
        "secondary": flag & (sam.SECONDARY | sam.SUPPLEMENTARY) > 0,
        "failed_qc": flag & sam.FAILED_QC > 0,
    }
    if excluded.any():
        faults["excluded"] = excluded[batch.chromosome]
    if only_mate:
        faults["unused_mate"] = paired & ((flag & sam.SECOND > 0) != (only_mate == sam.SECOND))
    elif paired.any():
        faults |= {reason: paired & fault for reason, fault in _of_pairs(batch, max_fragment).items()}

    usable, counts = np.ones(len(flag), dtype=bool), {}
    for reason, fault in faults.items():
        counts[reason] = int(np.count_nonzero(usable & fault))
        usable &= ~fault
    return usable, Dropped(**counts)


def _of_pairs(batch: Batch, max_fragment: int) -> dict[str, np.ndarray]:
    """A proper pair's length is judged later, once its mates are joined: the template may count clipped bases."""
    flag, together = batch.flag, batch.mate_chromosome == batch.chromosome
    reverse, ahead = flag & sam.ON_REVERSE > 0, batch.mate_start - batch.start
    facing = together & (reverse != (flag & sam.MATE_ON_REVERSE > 0)) & (np.where(reverse, ahead, -ahead) < batch.span)
    no_mate = (flag & sam.MATE_UNMAPPED > 0) | (batch.mate_chromosome < 0) | (batch.mate_start < 0)
    # Mates that cover the same bases, and then run into the adapter, are a sound pair. Bowtie 2 won't flag them so.
    read_through = batch.clipped & (np.abs(ahead) <= _SAME_START)
    improper, length = (flag & sam.PROPER == 0) & ~read_through, batch.template_length
    return {
        "orphan": no_mate | (together & (length == 0)),
        "long_pair": facing & ((improper & (length > max_fragment)) | (length > MAX_LENGTH)),
        "improper_pair": ~facing | improper,
    }


def packed(batch: Batch, min_mapq: int, as_pairs: bool) -> Reads:
    """Each read as one integer. A mate stands as its pair's template, with the strand of read 1."""
    flag = batch.flag
    marks = _mark(flag & sam.DUPLICATE > 0, FLAGGED_DUPLICATE) | _mark(batch.mapq < min_mapq, LOW_MAPQ)
    paired, reverse = flag & sam.PAIRED > 0, flag & sam.ON_REVERSE > 0
    if not (as_pairs and paired.any()):
        return pack(batch.start, batch.span, marks | _mark(reverse, REVERSE))
    second = paired & (flag & sam.SECOND > 0)
    marks |= _mark(reverse != second, REVERSE) | _mark(paired & ~second, MATE_1) | _mark(second, MATE_2)
    start = np.where(paired, batch.template_start, batch.start)
    return pack(start, np.where(paired, batch.template_length, batch.span), marks)


def _mark(which: np.ndarray, bit: int) -> np.ndarray:
    """The bit where `which` is true, and 0 elsewhere. It is several times as fast as np.where."""
    return which.view(np.uint8) * np.uint8(bit)


def wrong_templates(batch: Batch, usable: np.ndarray) -> tuple[np.ndarray, Reads]:
    """The rows of the pairs whose template is not their fragment, and their fragments, without marks.

    A fragment runs from one mate's aligned 5′ end to the other's. Only the reverse mate knows both.
    """
    knows_both = usable & (batch.flag & (sam.PAIRED | sam.ON_REVERSE) == sam.PAIRED | sam.ON_REVERSE)
    start, length = batch.mate_start, batch.start - batch.mate_start + batch.span
    rows = np.flatnonzero(knows_both & ((start != batch.template_start) | (length != batch.template_length)))
    return rows, pack(start[rows], np.minimum(length[rows], MAX_LENGTH), 0)
