"""The step that writes a signal track."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from scop.jobs.pool import Pool
from scop.jobs.sources import locate
from scop.jobs.store import LAYOUTS, StoredReads
from scop.reads.library import Library
from scop.reads.macs import genome_size_in_bp
from scop.reads.pileup import Pileup
from scop.reads.tracks import chromosome_sizes, write_track


def track(
    treatment: list[Path],
    kind: str,
    genome_size: str,
    bigwig: Path,
    control: Sequence[Path] = (),
    fragment_length: int | None = None,
    chrom_sizes: str | None = None,
    background: str = "local",
) -> None:
    """Write the fold change, or −log10 p, of these records' filtered reads over the control's."""
    pool = Pool(treatment, control, fragment_length)
    chips, controls = ([_library(stored, pool) for stored in side] for side in (pool.chips, pool.inputs))
    pileup = Pileup(chips, controls, genome_size_in_bp(genome_size), pool.fragment.length, pool.assay.cut_sites)
    sizes = chromosome_sizes(pileup, locate(chrom_sizes) if chrom_sizes else None)
    write_track(bigwig, kind, pileup, sizes)


def _library(stored: StoredReads, pool: Pool) -> Library:
    library = LAYOUTS[pool.used_as](stored.library())
    reads = {pool.spelling[name]: part for name, part in library.reads.items()}
    return replace(library, reads=reads, sizes={pool.spelling[name]: size for name, size in library.sizes.items()})
