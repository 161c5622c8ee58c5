"""A sample's runs to one filtered library, with ENCODE's filters and measures of complexity."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scop.errors import InputError
from scop.genome.chromosomes import MITOCHONDRION, common_names, identity
from scop.io.alignments import bam_fault, is_bam
from scop.reads import library as packed
from scop.reads.bam import read_bam
from scop.reads.library import FLAGGED_DUPLICATE, LOW_MAPQ, MATE_1, MATE_2, REVERSE, Library, Reads, Run
from scop.reads.tagalign import read_tagalign


@dataclass
class Filtered:
    library: Library
    left_after: dict[str, int]  # in reads, so a pair counts twice
    complexity: dict[str, float | None] | None  # None where duplicates had already been removed
    chromosome_lengths: list[dict[str, int]]  # of each run
    notes: list[str]


def filter_library(sample: str, paths: list[Path], min_mapq: int, duplicates: str) -> Filtered:
    runs = [_read(sample, path, min_mapq) for path in paths]
    notes = [
        f"{path.name} gives no MAPQ (only 0 or 255), so its reads were not filtered on it."
        for path, run in zip(paths, runs, strict=True)
        if run.chromosome_lengths and not run.has_mapq and min_mapq
    ]
    layouts = {
        layout
        for run in runs
        for chunks in run.chunks.values()
        for chunk in chunks
        for layout in np.flatnonzero(np.bincount(chunk & (MATE_1 | MATE_2) > 0)).tolist()
    }
    paired, read_length = layouts == {1}, max(run.read_length for run in runs)
    if len(layouts) > 1:
        notes.append("It mixes single- and paired-end reads, so each pair was cut to its first read.")

    spelling = common_names(name for run in runs for name in run.chunks)
    parts: dict[str, list[Reads]] = {name: [] for name in spelling.values()}
    left = Counter({"total": sum(run.total for run in runs), "flags": 0, "mapq": 0, "duplicates": 0})
    still_has_duplicates = []
    for run in runs:
        repeated = flagged = False
        while run.chunks:
            name, chunks = run.chunks.popitem()
            reads = np.concatenate(chunks)
            left["flags"] += len(reads)
            reads = reads[reads & LOW_MAPQ == 0] if run.has_mapq else reads & ~LOW_MAPQ
            single, fragments = reads[reads & (MATE_1 | MATE_2) == 0], _join_mates(reads)
            left["mapq"] += len(single) + 2 * len(fragments)
            reads = np.sort(np.append(single, fragments if paired else packed.first_reads(fragments, read_length)))
            repeated |= bool((np.diff(reads) == 0).any())
            flagged |= bool((reads & FLAGGED_DUPLICATE).any())
            parts[spelling[name]].append(reads)
        still_has_duplicates.append(flagged or (repeated and not run.marked_for_duplicates))

    kept, copies = {}, np.zeros(4, dtype=int)
    for name in list(parts):
        reads = np.sort(np.concatenate(parts.pop(name)))
        if identity(name) != MITOCHONDRION:
            seen = np.diff(np.flatnonzero(np.diff(reads | FLAGGED_DUPLICATE, prepend=-1, append=-2)))
            copies += [len(reads), len(seen), (seen == 1).sum(), (seen == 2).sum()]
        reads = _without_duplicates(reads, paired) if duplicates == "remove" else reads
        if len(reads):
            kept[name] = reads & ~FLAGGED_DUPLICATE
    sizes = {identity(name): size for run in runs for name, size in run.chromosome_lengths.items()}
    library = Library(kept, paired, read_length, {name: sizes.get(identity(name), packed.MAX_START) for name in kept})
    left["duplicates"] = len(library) * (1 + paired)
    if not kept:
        raise InputError(
            f"Sample {sample} has no usable reads: of {left['total']:,}, {left['flags']:,} are mapped (and, if "
            f"paired, properly paired), {left['mapq']:,} of those reach MAPQ {min_mapq}, and none is left after "
            "duplicates. Check the alignment, or lower reads: min_mapq."
        )
    complexity = _complexity(*copies.tolist()) if any(still_has_duplicates) and copies[0] else None
    return Filtered(library, dict(left), complexity, [run.chromosome_lengths for run in runs], notes)


def _read(sample: str, path: Path, min_mapq: int) -> Run:
    try:
        if fault := bam_fault(path, expect_bam=path.suffix.lower() == ".bam"):
            raise InputError(f"{path} {fault}. Copy or download it again.")
        run = read_bam(path, min_mapq) if is_bam(path) else read_tagalign(path)
    except OSError as error:
        raise InputError(f"Sample {sample}: can't read {path}: {error.strerror}. Check the path.") from None
    except InputError as error:
        raise InputError(f"Sample {sample}: {error}") from None
    if not run.total:
        raise InputError(f"Sample {sample}: {path} is empty: it holds no reads. Check the step that made it.")
    return run


def _join_mates(reads: Reads) -> Reads:
    """The fragments whose two mates both passed. Mates describe the same fragment, so no names are needed."""
    first = np.sort(reads[reads & MATE_1 > 0] & ~MATE_1)
    second = np.sort(reads[reads & MATE_2 > 0] & ~MATE_2 | FLAGGED_DUPLICATE)
    place = first | FLAGGED_DUPLICATE
    earlier_copies = np.arange(len(first)) - np.searchsorted(place, place)
    return first[earlier_copies < np.searchsorted(second, place, side="right") - np.searchsorted(second, place)]


def _without_duplicates(reads: Reads, paired: bool) -> Reads:
    """One read for each 5′ end and strand, or one fragment for each pair of ends."""
    reads = reads[reads & FLAGGED_DUPLICATE == 0]
    five_prime = packed.starts(reads) + np.where(reads & REVERSE, packed.lengths(reads), 0)
    place = reads >> 8 if paired else five_prime << 8 | reads & REVERSE
    return reads[np.sort(np.unique(place, return_index=True)[1])]


def _complexity(total: int, distinct: int, once: int, twice: int) -> dict[str, float | None]:
    return {"nrf": distinct / total, "pbc1": once / distinct, "pbc2": once / twice if twice else None}
