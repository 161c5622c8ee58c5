"""A sample's runs to one filtered library, with ENCODE's filters and measures of complexity."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from scop.errors import InputError
from scop.genome.chromosomes import shared_names, twins
from scop.genome.organelles import organelles
from scop.reads import tn5
from scop.reads.filters import duplicates, remarks, rules
from scop.reads.filters.losses import heavy_losses, require_reads
from scop.reads.filters.run import STRAY, Run, read_run
from scop.reads.library import FLAGGED_DUPLICATE, MAX_START, Library, Reads, first_reads, starts
from scop.records.assays import ASSAYS
from scop.records.notices import Notice
from scop.records.reads import Complexity, Dropped, Filters


@dataclass(kw_only=True)
class Filtered:
    library: Library
    with_duplicates: Library
    total: int
    dropped: Dropped
    complexity: Complexity | None  # None where duplicates had already been removed
    chromosome_lengths: list[dict[str, int]]  # of each run, from its header
    last_starts: list[dict[str, int]]  # of each run that has no header
    organelles_dropped: list[str]
    spike_in_reads: int | None
    notices: list[Notice]

    @property
    def left_after(self) -> dict[str, int]:
        return self.dropped.left_after(self.total)


class _Merged(NamedTuple):
    """Several runs as one library, by chromosome."""

    every: dict[str, Reads]
    kept: dict[str, Reads]  # by the setting on duplicates
    flagged: int  # as duplicates
    tallies: dict[str, list[int]]  # for its complexity. Empty where duplicates had already been removed


def filter_library(sample: str, paths: list[Path], filters: Filters) -> Filtered:
    runs = [_read(sample, path, filters) for path in paths]
    named = set().union(*(run.chromosomes for run in runs))
    organelles_dropped = rules.unwanted_organelles(named, filters)
    notices = [notice for run in runs for notice in run.notices] + list(_settle_chromosomes(runs, named, filters))
    last_starts = [{} if run.header.chromosome_lengths else _last_starts(run) for run in runs]
    read_length = max(run.read_length for run in runs)
    paired = _settle_layout(runs, read_length, notices)
    spelling = shared_names(run.chromosomes for run in runs)
    merged = _merge(runs, paired, spelling, filters)
    sizes = {spelling.get(name): size for run in runs for name, size in run.header.chromosome_lengths.items()}
    library, with_duplicates = (
        Library(reads, paired, read_length, {name: sizes.get(name, MAX_START) for name in reads})
        for reads in (merged.kept, merged.every)
    )

    total, dropped = sum(run.total for run in runs), sum((run.dropped for run in runs), Dropped())
    dropped.duplicate = (len(with_duplicates) - len(library)) * library.reads_per_fragment
    require_reads(sample, total, dropped, filters)
    its_organelles = organelles(spelling.values())
    nuclear = [tally for name, tally in merged.tallies.items() if name not in its_organelles]
    spike_in_reads = _count_spike_in(runs, paired, read_length, filters) if filters.spike_in else None

    notices += heavy_losses(total, dropped, filters)
    notices += remarks.on_flags(filters, len(with_duplicates), merged.flagged, len(library), bool(merged.tallies))
    notices += remarks.on_size_limits(filters, paired)
    notices += remarks.on_crowded_contigs(with_duplicates, its_organelles)
    notices += remarks.on_spike_in(filters, spike_in_reads, named)
    return Filtered(
        library=tn5.shifted(library) if ASSAYS[filters.assay].cut_sites and filters.tn5_shift else library,
        with_duplicates=with_duplicates,
        total=total,
        dropped=dropped,
        complexity=duplicates.complexity(*np.sum(nuclear, axis=0).tolist()) if nuclear else None,
        chromosome_lengths=[run.header.chromosome_lengths for run in runs],
        last_starts=last_starts,
        organelles_dropped=sorted(organelles_dropped),
        spike_in_reads=spike_in_reads,
        notices=notices,
    )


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


def _settle_chromosomes(runs: list[Run], named: set[str], filters: Filters) -> Iterator[Notice]:
    """Forget the chromosomes that the user left out, which then say nothing about names or the assembly."""
    excluded = rules.matching(filters.exclude, named)
    if filters.exclude and not excluded:
        text = f"reads: exclude ('{filters.exclude}') matches none of its chromosomes. It must match a whole name."
        yield Notice("exclude_unused", text)
    excluded |= rules.matching(filters.spike_in, named)
    for run in runs:
        run.chromosomes -= excluded
        lengths = {name: size for name, size in run.header.chromosome_lengths.items() if name not in excluded}
        run.header = replace(run.header, chromosome_lengths=lengths)
        if alike := twins(run.singles):
            yield Notice(
                "two_genomes",
                f"{run.name} has reads on {' and on '.join(alike[0])}, which were kept apart. If it holds a "
                "spike-in's genome, name those chromosomes under reads: spike_in.",
            )


def _last_starts(run: Run) -> dict[str, int]:
    return {
        name: int(starts(np.append(reads, run.fragments[name])).max(initial=0)) for name, reads in run.singles.items()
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
        _cut_to_first_reads(run, read_length)
    text = "It mixes single- and paired-end reads, so each pair was cut to its first read."
    notices.append(Notice("mixed_layouts", text))
    return False


def _cut_to_first_reads(run: Run, read_length: int) -> None:
    while run.fragments:
        name, fragments = run.fragments.popitem()
        run.singles[name] = np.append(run.singles[name], first_reads(fragments, read_length))


def _merge(runs: list[Run], paired: bool, spelling: dict[str, str], filters: Filters) -> _Merged:
    """Take the reads out of the runs, so that they are never held twice."""
    parts: dict[str, list[Reads]] = {name: [] for name in spelling.values()}
    flagged, has_copies = 0, False
    for run in runs:
        held = run.fragments if paired else run.singles
        while held:
            name, reads = held.popitem()
            reads.sort(kind="stable")  # quick on what is nearly in order, as most files are
            flagged += int(np.count_nonzero(reads & FLAGGED_DUPLICATE))
            has_copies = has_copies or (not run.header.marked_for_duplicates and bool((reads[1:] == reads[:-1]).any()))
            if len(reads):
                parts[spelling[name]].append(reads)

    merged = _Merged({}, {}, flagged, {})
    for name in [name for name, its_parts in parts.items() if its_parts]:
        reads = np.sort(np.concatenate(parts.pop(name)), kind="stable")  # which merges sorted runs in one pass
        locations = duplicates.Locations(reads, paired)
        if flagged or has_copies:
            merged.tallies[name] = locations.tally()
        if filters.duplicates == "remove":
            kept = locations.one_of_each()
        elif filters.duplicates == "flagged":
            kept = duplicates.unflagged(reads)
        else:
            kept = reads
        reads &= ~FLAGGED_DUPLICATE
        merged.every[name] = reads
        if len(kept):
            merged.kept[name] = kept
    return merged


def _count_spike_in(runs: list[Run], paired: bool, read_length: int, filters: Filters) -> int:
    """The spike-in's usable fragments, in the layout of the sample's own and by the same filters."""
    spike_ins = [run.spike_in for run in runs if run.spike_in]
    if not paired:
        for run in spike_ins:
            _cut_to_first_reads(run, read_length)
    spelling = shared_names(run.singles for run in spike_ins)
    return sum(map(len, _merge(spike_ins, paired, spelling, filters).kept.values()))
