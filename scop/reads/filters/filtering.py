"""A sample's runs to one filtered library, with ENCODE's filters and measures of complexity."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from scop.errors import InputError
from scop.genome.chromosomes import MITOCHONDRION, identity, shared_names, twins
from scop.reads import library as packed
from scop.reads import tn5
from scop.reads.filters.losses import heavy_losses, require_reads
from scop.reads.filters.run import STRAY, Run, read_run
from scop.reads.library import FLAGGED_DUPLICATE, REVERSE, Library, Reads
from scop.records.assays import ASSAYS
from scop.records.notices import Notice
from scop.records.reads import Complexity, Dropped, Filters


@dataclass
class Filtered:
    library: Library
    with_duplicates: Library
    total: int
    dropped: Dropped
    complexity: Complexity | None  # None where duplicates had already been removed
    chromosome_lengths: list[dict[str, int]]  # of each run, from its header
    last_starts: list[dict[str, int]]  # of each run that has no header
    notices: list[Notice]

    @property
    def left_after(self) -> dict[str, int]:
        return self.dropped.left_after(self.total)


def filter_library(sample: str, paths: list[Path], filters: Filters) -> Filtered:
    runs = [_read(sample, path, filters) for path in paths]
    notices = [notice for run in runs for notice in run.notices] + list(_settle_chromosomes(runs, filters.exclude))
    last_starts = [{} if run.header.chromosome_lengths else _last_starts(run) for run in runs]
    read_length = max(run.read_length for run in runs)
    paired = _settle_layout(runs, read_length, notices)
    spelling = shared_names(run.chromosomes for run in runs)
    merged, had_duplicates = _merge(runs, paired, spelling)

    every, kept, copies = {}, {}, np.zeros(4, dtype=int)
    for name in list(merged):
        reads = np.sort(np.concatenate(merged.pop(name)), kind="stable")  # which merges sorted runs in one pass
        if identity(name) != MITOCHONDRION:
            seen = np.diff(np.flatnonzero(np.diff(reads | FLAGGED_DUPLICATE, prepend=-1, append=-2)))
            copies += [len(reads), len(seen), (seen == 1).sum(), (seen == 2).sum()]
        unique = _without_duplicates(reads, paired) if filters.duplicates == "remove" else reads
        reads &= ~FLAGGED_DUPLICATE
        every[name] = reads
        if len(unique):
            kept[name] = unique
    sizes = {spelling.get(name): size for run in runs for name, size in run.header.chromosome_lengths.items()}
    library, with_duplicates = (
        Library(reads, paired, read_length, {name: sizes.get(name, packed.MAX_START) for name in reads})
        for reads in (kept, every)
    )

    duplicates = Dropped(duplicate=(len(with_duplicates) - len(library)) * (1 + paired))
    total, dropped = sum(run.total for run in runs), sum((run.dropped for run in runs), duplicates)
    require_reads(sample, total, dropped, filters)
    notices += heavy_losses(total, dropped, filters)
    complexity = _complexity(*copies.tolist()) if had_duplicates and copies[0] else None
    lengths = [run.header.chromosome_lengths for run in runs]
    if ASSAYS[filters.assay].cut_sites and filters.tn5_shift:
        library = tn5.shifted(library)
    return Filtered(library, with_duplicates, total, dropped, complexity, lengths, last_starts, notices)


def _read(sample: str, path: Path, filters: Filters) -> Run:
    try:
        run = read_run(path, filters)
    except OSError as error:
        raise InputError(f"Sample {sample}: can't read {path}: {error.strerror}. Check the path.") from None
    except InputError as error:
        raise InputError(f"Sample {sample}: {error}") from None
    if not run.total:
        raise InputError(f"Sample {sample}: {path} is empty: it holds no reads. Check the step that made it.")
    return run


def _settle_chromosomes(runs: list[Run], exclude: str | None) -> Iterator[Notice]:
    """Forget the excluded ones, which then say nothing about names or the assembly."""
    excluded = {name for run in runs for name in run.chromosomes if exclude and re.fullmatch(exclude, name)}
    if exclude and not excluded:
        text = f"reads: exclude ('{exclude}') matches none of its chromosomes. It must match a whole name."
        yield Notice("exclude_unused", text)
    for run in runs:
        run.chromosomes -= excluded
        lengths = {name: size for name, size in run.header.chromosome_lengths.items() if name not in excluded}
        run.header = replace(run.header, chromosome_lengths=lengths)
        if alike := twins(run.singles):
            yield Notice(
                "two_genomes",
                f"{run.name} has reads on {' and on '.join(alike[0])}, which were kept apart. If it holds a "
                "spike-in's genome, leave those chromosomes out with reads: exclude.",
            )


def _last_starts(run: Run) -> dict[str, int]:
    return {
        name: int(max(reads.max(initial=0), run.fragments[name].max(initial=0)) >> 32)
        for name, reads in run.singles.items()
    }


def _settle_layout(runs: list[Run], read_length: int, notices: list[Notice]) -> bool:
    """Whether the library is paired-end. If so its single reads go, and if not its pairs become single reads."""
    singles = [sum(map(len, run.singles.values())) for run in runs]
    pairs = [sum(map(len, run.fragments.values())) for run in runs]
    if not sum(pairs):
        return False
    if sum(singles) <= STRAY * (sum(singles) + 2 * sum(pairs)):
        for run, alone, joined in zip(runs, singles, pairs, strict=True):
            run.dropped.orphan += alone
            if alone and not joined:
                text = f"{run.name} was left out: it holds a few single-end reads, and the library is paired-end."
                notices.append(Notice("run_unused", text))
        return True
    for run, joined in zip(runs, pairs, strict=True):
        run.dropped.unused_mate += joined
        while run.fragments:
            name, fragments = run.fragments.popitem()
            run.singles[name] = np.append(run.singles[name], packed.first_reads(fragments, read_length))
    text = "It mixes single- and paired-end reads, so each pair was cut to its first read."
    notices.append(Notice("mixed_layouts", text))
    return False


def _merge(runs: list[Run], paired: bool, spelling: dict[str, str]) -> tuple[dict[str, list[Reads]], bool]:
    """Each chromosome's reads, taken out of the runs, and whether any run still had its duplicates."""
    parts: dict[str, list[Reads]] = {name: [] for name in spelling.values()}
    had_duplicates = False
    for run in runs:
        held = run.fragments if paired else run.singles
        while held:
            name, reads = held.popitem()
            reads.sort(kind="stable")  # quick on what is nearly in order, as most files are
            had_duplicates |= bool((reads & FLAGGED_DUPLICATE).any())
            had_duplicates |= not run.header.marked_for_duplicates and bool((np.diff(reads) == 0).any())
            if len(reads):
                parts[spelling[name]].append(reads)
    return {name: reads for name, reads in parts.items() if reads}, had_duplicates


def _without_duplicates(reads: Reads, paired: bool) -> Reads:
    """One read for each 5′ end and strand, or one fragment for each pair of ends."""
    reads = reads[reads & FLAGGED_DUPLICATE == 0]
    five_prime = packed.starts(reads) + np.where(reads & REVERSE, packed.lengths(reads), 0)
    place = reads >> 8 if paired else five_prime << 8 | reads & REVERSE
    first = np.zeros(len(reads), dtype=bool)
    first[np.unique(place, return_index=True)[1]] = True
    return reads[first]


def _complexity(total: int, distinct: int, once: int, twice: int) -> Complexity:
    return Complexity(nrf=distinct / total, pbc1=once / distinct, pbc2=once / twice if twice else None)
