"""The steps that count fragments at a study's sites, and test its conditions against each other.

`keep_fragments` runs once a sample, so what only the other two need is imported late.
"""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import median

import numpy as np

from scop.errors import InputError
from scop.genome.assemblies import require_one_assembly
from scop.io.files import staged, write_text
from scop.jobs.store import StoredReads, scratch_folder
from scop.model.conditions.design import FDR
from scop.reads.counting import FragmentEnds
from scop.records.assays import ASSAYS, DEFAULT_ASSAY
from scop.records.counts import CountingPlan, PlannedTable, Relations, StudyCounts
from scop.records.notices import Notice
from scop.records.reads import SampleReads
from scop.results.stored import read_record, write_record
from scop.settings import Final
from scop.study import layout


def keep_fragments(sample: str, fragments: Path) -> None:
    """Keep the ends of a sample's filtered fragments, so that they can be counted at any sites later."""
    with staged(fragments) as partial:
        FragmentEnds.of(StoredReads.of(sample).library()).save(partial)


def count_fragments(plan: Path, fragments: Path, folder: Path) -> None:
    """Write each assay's table of counts, the sheet that goes with them, and how the samples relate."""
    planned = read_record(plan, CountingPlan)
    tables = [_count_table(table, planned, fragments, folder) for table in planned.tables]
    _write_sheet(folder / "samples.tsv", planned)
    write_record(folder / "relations.json", StudyCounts(tables))


def differential(
    counts: Path,
    samples: Path,
    groups: list[str],
    folder: Path,
    labels: Sequence[str] = (),
    scale_by: str | None = None,
    fdr: float = FDR,
    tracks: Sequence[Path] = (),
    assay: str = DEFAULT_ASSAY,
    cores: int = 1,
) -> None:
    """Test the first group against the second, and write the tables and the report."""
    from scop.analysis.conditions.changes import Question, find_changes
    from scop.analysis.conditions.signal import signal_at_changes
    from scop.api.conditions import save
    from scop.counts.sheet import read_sheet
    from scop.counts.study import read_study_counts

    question = Question((groups[0], groups[1]), scale_by, fdr, cores)
    sheet = read_sheet(samples, question.groups)
    table = read_study_counts(counts, [sample.name for sample in sheet.samples])
    changes = find_changes(table, sheet, question, labels=labels)
    changes.summary.assay = assay
    changes.signal = signal_at_changes(changes, tracks, ASSAYS[assay].domains)
    save(changes, folder)


def _count_table(table: PlannedTable, planned: CountingPlan, fragments: Path, folder: Path) -> Relations:
    from scop.analysis.conditions.relations import relate
    from scop.analysis.conditions.sites import sites_of
    from scop.counts.study import write_study_counts

    names = [sample.name for sample in table.samples]
    records = [StoredReads.of(name).record for name in names]
    mixed_assemblies = _about_assemblies(records)
    sites = sites_of([] if mixed_assemblies else _final_sets(table, planned.final), ASSAYS[table.assay].domains)
    length = _fragment_length(records, table.assay, planned.fragment_length)
    with scratch_folder() as scratch:
        # On disk, since a thousand samples' counts would not fit in a job's memory.
        shape = len(sites), len(names)
        counts = np.lib.format.open_memmap(Path(scratch, "counts.npy"), "w+", np.int32, shape, fortran_order=True)
        for column, name in enumerate(names):
            counts[:, column] = FragmentEnds.load(fragments / f"{name}.ends").count(sites, length)
        write_study_counts(folder / f"{table.assay}.tsv", sites, names, counts)
        relations = relate(table.assay, table.samples, counts, [record.fragments for record in records])
    relations.notices = mixed_assemblies
    relations.fragment_length = None if all(record.paired for record in records) else length
    return relations


def _about_assemblies(records: list[SampleReads]) -> list[Notice]:
    """A study may hold groups of different genomes, as long as it does not compare them."""
    cure = "No reads were counted. To count them, make a study for each assembly."
    try:
        require_one_assembly((source for record in records for source in record.sources), cure)
    except InputError as error:
        return [Notice("counts_mix_assemblies", str(error))]
    return []


def _final_sets(table: PlannedTable, final: Final) -> list[Path]:
    """The selections that the index will copy to results/final/."""
    from scop.analysis.final_set import choose_final_set
    from scop.findings.groups import Compared

    by_group = defaultdict(list)
    for plan in table.comparisons:
        by_group[plan.groups[0]].append(Compared.read(layout.RESULTS, plan))
    choices = (choose_final_set(comparisons, final) for comparisons in by_group.values())
    return [layout.RESULTS / choice.compared.plan.folder / "selected.narrowPeak" for choice in choices if choice]


def _fragment_length(records: list[SampleReads], assay: str, setting: int | None) -> int:
    """One for all samples: a longer fragment touches more sites, and a sample with no signal gives a poor estimate."""
    read_length = round(median(record.read_length for record in records))
    if ASSAYS[assay].cut_sites:
        return read_length
    fragments = [record.fragment for record in records if record.fragment]
    estimated = [fragment for fragment in fragments if fragment.origin != "fallback"] or fragments
    return setting or (round(median(fragment.length for fragment in estimated)) if estimated else read_length)


def _write_sheet(path: Path, planned: CountingPlan) -> None:
    """A pair counts once here, as it does in the tables. Columns that no sample fills are left out."""
    import pandas as pd

    from scop.io.tsv import tsv_text

    rows = []
    for table in planned.tables:
        for sample in table.samples:
            reads = StoredReads.of(sample.name).record
            rows.append((sample.name, sample.group, sample.batch or None, reads.fragments, reads.spike_in_reads))
    sheet = pd.DataFrame(rows, columns=["sample", "group", "batch", "reads", "spike_in_reads"])
    write_text(path, "".join(tsv_text(sheet.convert_dtypes().dropna(axis="columns", how="all"))))
