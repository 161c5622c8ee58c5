"""The steps that make and delete a sample's filtered reads."""

import shutil
from pathlib import Path

from msgspec import convert
from msgspec.structs import asdict

from scop.genome.assemblies import require_one_assembly
from scop.genome.chromosomes import common_names
from scop.jobs.sources import describe, locate
from scop.jobs.store import StoredReads, scratch_folder
from scop.reads import macs
from scop.reads.filtering import filter_library
from scop.reads.library import Library, lengths
from scop.records.notices import Notice
from scop.records.reads import Complexity, Filters, Fragment, SampleReads
from scop.results.study_records import write_record
from scop.study import layout


def filter_reads(sample: str, reads: list[str], filters: Filters, record: Path, genome_size: str | None = None) -> None:
    """Merge and filter a sample's runs. Given the genome size, also estimate the fragment length."""
    sources = list(map(describe, reads))
    filtered = filter_library(sample, list(map(locate, reads)), **asdict(filters))
    library = filtered.library
    for source, sizes in zip(sources, filtered.chromosome_lengths, strict=True):
        source.chromosome_lengths = sizes
    require_one_assembly(map(asdict, sources))
    stored = StoredReads(
        SampleReads(
            sample=sample,
            paired=library.paired,
            read_length=library.read_length,
            left_after=filtered.left_after,
            complexity=convert(filtered.complexity, Complexity) if filtered.complexity else None,
            notices=[Notice("reads", text) for text in filtered.notes],
            filters=filters,
            sources=sources,
            chromosomes={name: len(part) for name, part in library.reads.items()},
        )
    )
    stored.keep(library)
    stored.record.fragment = _fragment(stored, library, genome_size)
    write_record(record, stored.record)


def _fragment(stored: StoredReads, library: Library, genome_size: str | None) -> Fragment | None:
    if library.paired:
        mean = sum(int(lengths(reads).sum()) for reads in library.reads.values()) / len(library)
        return Fragment(round(mean), "mean of the pairs")
    if not genome_size:
        return None
    with scratch_folder() as folder:
        reads = stored.link_for_macs(Path(folder), False, common_names(library.reads))
        return convert(macs.predict_fragment_length(reads, library.read_length, genome_size, Path(folder)), Fragment)


def release_reads(samples: list[str]) -> None:
    """Delete these samples' filtered reads. A later step that needs them makes them again."""
    for sample in samples:
        shutil.rmtree(layout.READS / sample, ignore_errors=True)
