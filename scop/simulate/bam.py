"""Simulated fragments as a sorted BAM. All records have one size, so NumPy lays them out in bulk."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from scop.reads.formats.bam_records import RECORD
from scop.reads.formats.bam_writer import write_bam
from scop.reads.formats.batch import FIRST, MATE_ON_REVERSE, ON_REVERSE, PAIRED, PROPER, SECOND
from scop.simulate.reads import READ_LENGTH, Fragments, Genome

_CHUNK = 500_000
_WHOLE = np.dtype(
    [
        *RECORD.descr,
        ("name", "u1", 10),
        ("cigar", "<u4"),
        ("bases", "u1", READ_LENGTH // 2),
        ("qualities", "u1", READ_LENGTH),
    ]
)
_BASE_PAIRS = np.array([a << 4 | b for a in (1, 2, 4, 8) for b in (1, 2, 4, 8)], dtype=np.uint8)


def write_alignments(path: Path, genome: Genome, fragments: Fragments, paired: bool = False) -> None:
    sizes = dict.fromkeys(genome.names, genome.chromosome_length)
    header = "@HD\tVN:1.6\tSO:coordinate\n@CO\tSimulated by scop-chipseq\n"
    write_bam(path, sizes, _sorted_chunks(genome, fragments, paired), header=header)


def _sorted_chunks(genome: Genome, fragments: Fragments, paired: bool) -> Iterator[np.ndarray]:
    count = len(fragments.start)
    fragment = np.tile(np.arange(count), 2 if paired else 1)
    reverse = np.append(fragments.reverse, ~fragments.reverse) if paired else fragments.reverse
    inner = fragments.length[fragment] - READ_LENGTH
    start = fragments.start[fragment] + np.where(reverse, inner, 0)
    order, rng = np.argsort(start, kind="stable"), np.random.default_rng(0)
    for first in range(0, len(order), _CHUNK):
        rows = order[first : first + _CHUNK]
        records = _records(genome, start[rows], fragment[rows], rng)
        records["mapq"], records["flag"] = fragments.mapq[fragment[rows]], np.where(reverse[rows], ON_REVERSE, 0)
        if paired:
            mate = PAIRED | PROPER | np.where(reverse[rows], 0, MATE_ON_REVERSE) | np.where(rows < count, FIRST, SECOND)
            towards_mate = np.where(reverse[rows], -1, 1)
            records["flag"] |= mate.astype(np.uint16)
            records["mate_chromosome"] = records["chromosome"]
            records["mate_start"] = records["start"] + towards_mate * inner[rows]
            records["template_length"] = towards_mate * (inner[rows] + READ_LENGTH)
        yield records


def _records(genome: Genome, start: np.ndarray, number: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    records = np.zeros(len(start), dtype=_WHOLE)
    records["size"], records["read_length"] = _WHOLE.itemsize - 4, READ_LENGTH
    records["chromosome"], records["start"] = np.divmod(start, genome.chromosome_length)
    records["bin"] = 4681 + (records["start"] >> 14)  # htslib works it out again on reading
    records["mate_chromosome"] = records["mate_start"] = -1
    records["name_length"], records["cigar_length"], records["cigar"] = 10, 1, READ_LENGTH << 4
    records["name"][:, :9] = number[:, None] // 10 ** np.arange(8, -1, -1) % 10 + ord("0")
    # Random bases, so that the file costs about as much to unpack as a real one.
    records["bases"] = _BASE_PAIRS[rng.integers(16, size=records["bases"].shape, dtype=np.uint8)]
    records["qualities"] = 35
    return records
