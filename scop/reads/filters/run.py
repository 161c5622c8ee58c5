"""One file of alignments, of any format, to the reads and fragments that pass every filter but that on duplicates."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from scop.errors import InputError
from scop.io.alignments import alignment_fault, alignment_format
from scop.reads.filters import rules
from scop.reads.filters.pairs import Corrections, usable_fragments
from scop.reads.formats.bam import read_alignments
from scop.reads.formats.batch import FIRST, NO_MAPQ, PAIRED, SECOND, Batch, Header
from scop.reads.library import LOW_MAPQ, MATE_1, MATE_2, Reads
from scop.records.notices import Notice
from scop.records.reads import Dropped, Filters

STRAY = 0.1  # up to this share of the reads, those without a mate are a blemish and not a layout
_LONGEST_READ = 999
_MAPQ_NOT_GIVEN = 255  # in SAM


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
    spike_in: "Run | None" = None  # the reads on a spike-in's chromosomes, which count as excluded in this run


def read_run(path: Path, filters: Filters) -> Run:
    if fault := alignment_fault(path, path.name):
        raise InputError(f"{path} {fault}.")
    run, mates = _read(path, filters, only_mate=None)
    if run.dropped.orphan <= max(sum(mates.values()) / 2, STRAY * run.dropped.mapped(run.total)):
        return run
    # Rare, and known only at the end, so it costs a second pass.
    only_mate = FIRST if 2 * mates[FIRST] >= mates[SECOND] else SECOND
    del run  # to free its reads
    run, _ = _read(path, filters, only_mate)
    text = (
        f"{path.name} is flagged as paired-end, but most of its reads lack a mate or a template length. "
        f"Its {'first' if only_mate == FIRST else 'second'} reads were used as single-end."
    )
    run.notices.append(Notice("mates_missing", text))
    return run


def _batches(path: Path) -> Iterator[Batch]:
    if alignment_format(path):
        return read_alignments(path)
    from scop.reads.formats.tagalign import read_text  # which loads pandas

    return read_text(path)


def _read(path: Path, filters: Filters, only_mate: int | None) -> tuple[Run, dict[int, int]]:
    """The run, and how many first and second reads of pairs it maps."""
    own, spike_in = (_Gatherer(Run(path.name), filters, only_mate) for _ in range(2))
    run, mates = own.run, {FIRST: 0, SECOND: 0}
    for batch in _batches(path):
        if not run.total or not batch.header.chromosome_lengths:  # text names its chromosomes as it goes
            run.header = batch.header
            run.chromosomes.update(batch.names)
            excluded, foreign, counted = _chromosome_masks(batch.names, filters)
        own.add(batch, excluded | foreign)
        if counted.any():
            spike_in.add(batch.subset(counted[batch.chromosome]), ~counted)
        for mate, bits in ((FIRST, PAIRED), (SECOND, PAIRED | SECOND)):
            mates[mate] += int(np.count_nonzero(batch.flag & (rules.NOT_PRIMARY | PAIRED | SECOND) == bits))

    value = min(own.mapqs) if len(own.mapqs) == 1 else NO_MAPQ
    if filters.min_mapq and (0 <= value < filters.min_mapq or value == _MAPQ_NOT_GIVEN):
        text = f"{path.name} gives no mapping quality (every read has MAPQ {value}), so no read was dropped for it."
        run.notices.append(Notice("no_mapq", text))
    has_mapq = len(own.mapqs) > 1
    run.spike_in = spike_in.finish(has_mapq)
    return own.finish(has_mapq), mates


def _chromosome_masks(names: list[str], filters: Filters) -> list[np.ndarray]:
    """Which chromosomes are excluded, which are the spike-in's, and which of those count towards it."""
    organelles, spike_in = rules.unwanted_organelles(names, filters), rules.matching(filters.spike_in, names)
    chosen = (rules.matching(filters.exclude, names) | organelles, spike_in, spike_in - organelles)
    return [np.array([name in each for name in names], dtype=bool) for each in chosen]


class _Gatherer:
    """Fills a run, batch by batch."""

    def __init__(self, run: Run, filters: Filters, only_mate: int | None) -> None:
        self.run, self._filters, self._only_mate = run, filters, only_mate
        self.mapqs: set[int] = set()  # the lowest and highest of each batch
        self._spans = np.zeros(_LONGEST_READ + 1, dtype=int)
        self._reads: dict[str, list[Reads]] = defaultdict(list)
        self._corrections: dict[str, list[Corrections]] = defaultdict(list)

    def add(self, batch: Batch, excluded: np.ndarray) -> None:
        usable, dropped = rules.judge(batch, excluded, self._filters.max_fragment, self._only_mate)
        self.run.total += len(usable)
        self.run.dropped += dropped
        if not usable.any():
            return
        self._spans += np.bincount(np.minimum(batch.span[usable], _LONGEST_READ), minlength=len(self._spans))
        mapq = batch.mapq[usable]
        self.mapqs |= {int(mapq.min()), int(mapq.max())}
        reads = rules.packed(batch, self._filters.min_mapq, as_pairs=not self._only_mate)
        for code, part in _by_chromosome(batch.chromosome[usable], reads[usable]):
            self._reads[batch.names[code]].append(part)
        if not self._only_mate and (batch.flag & PAIRED).any():
            rows, fragments = rules.wrong_templates(batch, usable)
            for code, part in _by_chromosome(batch.chromosome[rows], np.column_stack([reads[rows], fragments])):
                self._corrections[batch.names[code]].append(part)

    def finish(self, has_mapq: bool) -> Run:
        run = self.run
        run.read_length = int(self._spans.argmax())
        while self._reads:
            name, parts = self._reads.popitem()
            reads = np.concatenate(parts)
            corrections = np.concatenate([np.empty((0, 2), dtype=np.int64), *self._corrections.pop(name, [])])
            if not has_mapq:
                reads &= ~LOW_MAPQ
                corrections &= ~LOW_MAPQ
            alone = reads & (MATE_1 | MATE_2) == 0
            run.singles[name] = reads[alone & (reads & LOW_MAPQ == 0)]
            run.fragments[name], dropped = usable_fragments(reads[~alone], corrections, self._filters)
            dropped.low_mapq += int(np.count_nonzero(alone)) - len(run.singles[name])
            run.dropped += dropped
        return run


def _by_chromosome(chromosome: np.ndarray, rows: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
    if (chromosome[1:] < chromosome[:-1]).any():
        order = np.argsort(chromosome, kind="stable")
        chromosome, rows = chromosome[order], rows[order]
    firsts = np.flatnonzero(np.diff(chromosome, prepend=-1))
    return zip(chromosome[firsts].tolist(), np.split(rows, firsts[1:]), strict=False)
