"""One file of alignments, of any format, to the reads and fragments that pass every filter but that on duplicates."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from scop.errors import InputError
from scop.io.alignments import alignment_fault, alignment_format
from scop.reads.filters import rules
from scop.reads.formats.bam import read_alignments
from scop.reads.formats.batch import FIRST, NO_MAPQ, PAIRED, SECOND, Batch, Header
from scop.reads.formats.tagalign import read_text
from scop.reads.library import FLAGGED_DUPLICATE, LOW_MAPQ, MATE_1, MATE_2, Reads
from scop.records.notices import Notice
from scop.records.reads import Dropped, Filters

STRAY = 0.1  # up to this share of the reads, those without a mate are a blemish and not a layout
_LONGEST_READ = 999


@dataclass
class Run:
    name: str
    header: Header = field(default_factory=Header)
    chromosomes: set[str] = field(default_factory=set)  # all that it names
    singles: dict[str, Reads] = field(default_factory=dict)
    fragments: dict[str, Reads] = field(default_factory=dict)  # with the same keys
    total: int = 0
    dropped: Dropped = field(default_factory=Dropped)
    read_length: int = 0
    notices: list[Notice] = field(default_factory=list)


def read_run(path: Path, filters: Filters) -> Run:
    if fault := alignment_fault(path, path.name):
        raise InputError(f"{path} {fault}.")
    run, mates = _read(path, filters, only_mate=None)
    if run.dropped.orphan <= max(sum(mates.values()) / 2, STRAY * run.dropped.mapped(run.total)):
        return run
    # Rare, and known only at the end, so it costs a second pass.
    only_mate = FIRST if 2 * mates[FIRST] >= mates[SECOND] else SECOND
    run.singles, run.fragments = {}, {}
    run, _ = _read(path, filters, only_mate)
    text = (
        f"{path.name} is flagged as paired-end, but most of its reads lack a mate or a template length. "
        f"Its {'first' if only_mate == FIRST else 'second'} reads were used as single-end."
    )
    run.notices.append(Notice("mates_missing", text))
    return run


def _batches(path: Path) -> Iterator[Batch]:
    return read_alignments(path) if alignment_format(path) else read_text(path)


def _read(path: Path, filters: Filters, only_mate: int | None) -> tuple[Run, dict[int, int]]:
    """The run, and how many first and second reads of pairs it maps."""
    run, mates = Run(path.name), {FIRST: 0, SECOND: 0}
    chunks: dict[str, list[Reads]] = defaultdict(list)
    spans, mapqs = np.zeros(_LONGEST_READ + 1, dtype=int), set()
    for batch in _batches(path):
        usable, dropped = rules.judge(batch, filters, only_mate)
        if not run.total or not batch.header.chromosome_lengths:
            run.chromosomes.update(batch.names)
        run.header, run.total, run.dropped = batch.header, run.total + len(usable), run.dropped + dropped
        for mate, bits in ((FIRST, PAIRED), (SECOND, PAIRED | SECOND)):
            mates[mate] += int(np.count_nonzero(batch.flag & (rules.NOT_PRIMARY | PAIRED | SECOND) == bits))
        if not usable.any():
            continue
        spans += np.bincount(np.minimum(batch.span[usable], _LONGEST_READ), minlength=len(spans))
        mapq = batch.mapq[usable]
        mapqs |= {int(mapq.min()), int(mapq.max())}
        reads = rules.packed(batch, filters.min_mapq, as_pairs=not only_mate)[usable]
        for code, part in _by_chromosome(batch.chromosome[usable], reads):
            chunks[batch.names[code]].append(part)

    run.read_length = int(spans.argmax())
    value = min(mapqs) if len(mapqs) == 1 else NO_MAPQ
    if filters.min_mapq and (0 <= value < filters.min_mapq or value == 255):  # 255 is SAM's mark for none
        text = f"{path.name} gives no MAPQ (every read has {value}), so its reads were not filtered on it."
        run.notices.append(Notice("no_mapq", text))
    while chunks:
        name, parts = chunks.popitem()
        reads = np.concatenate(parts)
        _keep(run, name, reads if len(mapqs) > 1 else reads & ~LOW_MAPQ)
    return run, mates


def _by_chromosome(chromosome: np.ndarray, reads: Reads) -> Iterator[tuple[int, Reads]]:
    order = np.argsort(chromosome, kind="stable")
    codes, firsts = np.unique(chromosome[order], return_index=True)
    return ((code, reads[part]) for code, part in zip(codes, np.split(order, firsts[1:]), strict=True))


def _keep(run: Run, name: str, reads: Reads) -> None:
    alone, passing = reads & (MATE_1 | MATE_2) == 0, reads & LOW_MAPQ == 0
    singles, mates = reads[alone & passing], reads[~alone]
    fragments = _join_mates(reads[~alone & passing])
    orphans = len(mates) - 2 * len(fragments if passing.all() else _join_mates(mates & ~LOW_MAPQ))
    run.singles[name], run.fragments[name] = singles, fragments
    run.dropped.orphan += orphans
    run.dropped.low_mapq += len(reads) - orphans - len(singles) - 2 * len(fragments)


def _join_mates(reads: Reads) -> Reads:
    """The fragments whose two mates are both here. Mates describe the same fragment, so no names are needed."""
    first = np.sort(reads[reads & MATE_1 > 0] & ~MATE_1)
    second = np.sort(reads[reads & MATE_2 > 0] & ~MATE_2 | FLAGGED_DUPLICATE)
    place = first | FLAGGED_DUPLICATE
    if np.array_equal(place, second):
        return first
    earlier_copies = np.arange(len(first)) - np.searchsorted(place, place)
    return first[earlier_copies < np.searchsorted(second, place, side="right") - np.searchsorted(second, place)]
