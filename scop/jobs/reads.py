"""The steps that make and delete a sample's filtered reads."""

import shutil
from pathlib import Path
from typing import Any

from scop.genome.assemblies import require_one_assembly
from scop.genome.chromosomes import common_names
from scop.io.files import write_json
from scop.jobs.sources import Spec, describe, locate
from scop.jobs.store import StoredReads, scratch_folder
from scop.reads import macs
from scop.reads.filtering import filter_library
from scop.reads.library import lengths
from scop.study import layout


def filter_reads(
    sample: str, sources: list[Spec], min_mapq: int, duplicates: str, predict_with: str | None = None
) -> None:
    """`predict_with` is the genome size, given where the fragment length is to be estimated."""
    described = list(map(describe, sources))
    filtered = filter_library(sample, list(map(locate, sources)), min_mapq, duplicates)
    library = filtered.library
    for source, sizes in zip(described, filtered.chromosome_lengths, strict=True):
        source["chromosome_lengths"] = sizes
    require_one_assembly(described)
    record: dict[str, Any] = {
        "sample": sample,
        "paired": library.paired,
        "read_length": library.read_length,
        "fragment": None,
        "left_after": filtered.left_after,
        "complexity": filtered.complexity,
        "notes": filtered.notes,
        "filters": {"min_mapq": min_mapq, "duplicates": duplicates},
        "inputs": sources,
        "sources": described,
        "chromosomes": {name: len(reads) for name, reads in library.reads.items()},
    }
    stored = StoredReads(record)
    stored.keep(library)
    if library.paired:
        mean = sum(int(lengths(reads).sum()) for reads in library.reads.values()) / len(library)
        record["fragment"] = {"length": round(mean), "origin": "mean of the pairs"}
    elif predict_with:
        with scratch_folder() as folder:
            reads = stored.link_for_macs(Path(folder), False, common_names(library.reads))
            record["fragment"] = macs.predict_fragment_length(reads, library.read_length, predict_with, Path(folder))
    write_json(Path(layout.reads_record(sample)), record)


def release_reads(samples: list[str]) -> None:
    for sample in samples:
        shutil.rmtree(layout.READS / sample, ignore_errors=True)
