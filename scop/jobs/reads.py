"""The steps that make and delete a sample's filtered reads."""

import shutil
from pathlib import Path

from scop.errors import InputError, ScopError
from scop.genome.assemblies import require_one_assembly
from scop.genome.chromosomes import shared_names
from scop.genome.fasta import chromosome_lengths
from scop.io.alignments import alignment_format
from scop.jobs.sources import describe, locate
from scop.jobs.store import StoredReads, scratch_folder
from scop.reads import macs
from scop.reads.checks.genome_size import covered_bp
from scop.reads.filters.filtering import filter_library
from scop.reads.library import Library
from scop.reads.strands.cross_correlation import cross_correlation
from scop.reads.strands.fragment_length import choose_fragment_length
from scop.records.assays import ASSAYS
from scop.records.reads import Filters, Fragment, SampleReads
from scop.records.sources import SourceRecord
from scop.results.stored import write_record
from scop.study import layout


def filter_reads(
    sample: str,
    reads: list[str],
    filters: Filters,
    record: Path,
    genome_size: str | None = None,
    reference: Path | None = None,
) -> None:
    """Merge and filter a sample's runs and correlate its strands. Given the genome size, find the fragment length."""
    sources, paths = list(map(describe, reads)), list(map(locate, reads))
    for source in sources:
        if source.holds == "peaks":
            raise InputError(
                f"Sample {sample}: by ENCODE's record, {source.source} is a peak file and not reads. "
                "Set its `type` to peaks in the sample sheet."
            )
    filtered = filter_library(sample, paths, filters)
    library = filtered.library
    for source, sizes, last_starts in zip(sources, filtered.chromosome_lengths, filtered.last_starts, strict=True):
        source.chromosome_lengths, source.last_starts = sizes, last_starts
    require_one_assembly(sources)
    if reference and "CRAM" in map(alignment_format, paths):
        genome = SourceRecord(source=str(reference), md5="", chromosome_lengths=chromosome_lengths(reference))
        require_one_assembly([*sources, genome], "Correct reads: reference, or leave it out.")
    stored = StoredReads(
        SampleReads(
            sample=sample,
            paired=library.paired,
            read_length=library.read_length,
            left_after=filtered.left_after,
            dropped=filtered.dropped,
            complexity=filtered.complexity,
            notices=filtered.notices,
            filters=filters,
            sources=sources,
            chromosomes={name: len(part) for name, part in library.reads.items()},
            cross_correlation=cross_correlation(filtered.with_duplicates, ASSAYS[filters.assay].shortest_fragment),
            spike_in_reads=filtered.spike_in_reads,
            organelles_dropped=filtered.organelles_dropped,
            covered_bp=covered_bp(library),
        )
    )
    stored.keep(library)
    stored.record.fragment = _fragment(stored, library, genome_size)
    write_record(record, stored.record)


def _fragment(stored: StoredReads, library: Library, genome_size: str | None) -> Fragment | None:
    if library.paired:
        return Fragment(round(library.bases() / len(library)), "mean of the pairs")
    if not genome_size:
        return None
    with scratch_folder() as folder:
        reads = stored.link_for_macs(Path(folder), "single", shared_names([library.reads]))
        try:
            modelled, command = macs.predict_fragment_length(reads, library, genome_size, Path(folder))
        except ScopError as error:
            cure = "To do without the estimate, set peaks: fragment_length."
            raise ScopError(f"Estimating the fragment length of {stored.name}: {error} {cure}") from None
    return Fragment(*choose_fragment_length(modelled, library.read_length, stored.record.cross_correlation), command)


def release_reads(samples: list[str]) -> None:
    """Delete these samples' filtered reads. A later step that needs them makes them again."""
    for sample in samples:
        shutil.rmtree(layout.READS / sample, ignore_errors=True)
