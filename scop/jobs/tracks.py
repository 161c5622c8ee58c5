"""The step that writes a signal track."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from scop.errors import InputError
from scop.jobs.pool import Pool
from scop.jobs.store import LAYOUTS, StoredReads
from scop.reads.library import Library
from scop.reads.macs import genome_size_in_bp
from scop.reads.tracks import writing
from scop.reads.tracks.pileup import Pileup
from scop.records.peaks import Background


def track(
    treatment: list[Path],
    kind: Literal["fold", "pvalue", "coverage"],
    genome_size: str,
    bigwig: Path,
    control: Sequence[Path] = (),
    fragment_length: int | None = None,
    chrom_sizes: str | None = None,
    background: Background = "local",
) -> None:
    """Write the coverage of these records' filtered reads, or their fold change or −log10 p over the control's."""
    if kind == "coverage":  # which is measured against nothing
        control, background = (), "genome"
    pool = Pool(treatment, control, fragment_length)
    chips, controls = ([_library(stored, pool) for stored in side] for side in (pool.chips, pool.inputs))
    size = genome_size_in_bp(genome_size)
    pileup = Pileup(chips, controls, size, pool.fragment.length, pool.assay.cut_sites, background)
    if kind == "coverage":
        values = writing.coverage(sum(map(_to_scale_by, pool.chips, chips)))
    else:
        values = writing.fold if kind == "fold" else writing.pvalue
    writing.write_track(bigwig, values, pileup, pool.known_sizes(chrom_sizes))


def _library(stored: StoredReads, pool: Pool) -> Library:
    library = LAYOUTS[pool.used_as](stored.library())
    reads = {pool.spelling[name]: part for name, part in library.reads.items()}
    return replace(library, reads=reads, sizes={pool.spelling[name]: size for name, size in library.sizes.items()})


def _to_scale_by(stored: StoredReads, piled: Library) -> int:
    """The number of the sample's fragments, or its spike-in's. Where a pair piles up as two cuts, it counts twice."""
    record = stored.record
    if record.spike_in_reads is None:
        return len(piled)
    if not record.spike_in_reads:
        raise InputError(
            f"Sample {record.sample} has no usable reads on chromosomes that match reads: spike_in "
            f"('{record.filters.spike_in}'), so its coverage can't be scaled. Correct the pattern, which must match "
            "whole names; or remove it, to scale by each sample's own reads; or take coverage out of tracks."
        )
    return record.spike_in_reads * len(piled) // record.fragments
