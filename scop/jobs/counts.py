"""The steps that count fragments at a study's sites, and test its conditions against each other."""

from collections.abc import Sequence
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.genome.assemblies import require_one_assembly
from scop.io.files import md5_of, staged, write_text
from scop.io.tsv import tsv_text
from scop.jobs.store import StoredReads, scratch_folder
from scop.model.conditions.design import FDR
from scop.model.ranks import Ints
from scop.reads.counting import FragmentEnds
from scop.records.assays import ASSAYS, DEFAULT_ASSAY
from scop.records.counts import CountingPlan, PlannedTable, Relations, StudyCounts
from scop.records.notices import Notice
from scop.records.reads import SampleReads
from scop.records.sources import Origin
from scop.results.stored import read_joint_summary, read_record, read_summary, write_record
from scop.study import layout

_ROWS_AT_ONCE = 5000


def keep_fragments(sample: str, fragments: Path) -> None:
    """Keep the ends of a sample's filtered fragments, so that they can be counted at any sites later."""
    with staged(fragments) as partial:
        FragmentEnds.of(StoredReads.of(sample).library()).save(partial)


def count_fragments(plan: Path, fragments: Path, folder: Path) -> None:
    """Write each assay's table of counts, the sheet that goes with them, and how the samples relate."""
    planned = read_record(plan, CountingPlan)
    tables = [_count_table(table, planned, fragments, folder) for table in planned.tables]
    write_text(folder / "samples.tsv", "".join(tsv_text(_sheet(planned))))
    write_record(folder / "relations.json", StudyCounts(tables))


def _count_table(table: PlannedTable, planned: CountingPlan, fragments: Path, folder: Path) -> Relations:
    from scop.analysis.conditions.relations import relate
    from scop.analysis.conditions.sites import sites_of

    names = [sample.name for sample in table.samples]
    records = [StoredReads.of(name).record for name in names]
    notices = _about_assemblies(records)
    length = _fragment_length(records, table.assay, planned.fragment_length)
    with scratch_folder() as scratch:
        final_sets = [] if notices else _final_sets(table, planned.final, Path(scratch))
        sites = sites_of(final_sets, ASSAYS[table.assay].domains)
        # On disk, since a thousand samples' counts would not fit in a job's memory.
        counts = np.lib.format.open_memmap(Path(scratch, "counts.npy"), "w+", np.int32, (len(sites), len(names)), True)
        for column, name in enumerate(names):
            counts[:, column] = FragmentEnds.load(fragments / f"{name}.ends").count(sites, length)
        _write_counts(folder / f"{table.assay}.tsv", sites, names, counts)
        relations = relate(table.assay, table.samples, counts, list(map(_usable_fragments, records)))
    relations.notices = notices
    relations.fragment_length = None if all(record.paired for record in records) else length
    return relations


def _about_assemblies(records: list[SampleReads]) -> list[Notice]:
    """A study may hold groups of different genomes, as long as it does not compare them."""
    cure = "So no reads were counted. To count them, make a study for each assembly."
    try:
        require_one_assembly((source for record in records for source in record.sources), cure)
    except InputError as error:
        return [Notice("counts_mix_assemblies", str(error))]
    return []


def _fragment_length(records: list[SampleReads], assay: str, setting: int | None) -> int:
    """One for all samples: a longer fragment touches more sites, and a sample with no signal gives a poor estimate."""
    if setting and not ASSAYS[assay].cut_sites:
        return setting
    estimates = [record.fragment.length for record in records if record.fragment and not ASSAYS[assay].cut_sites]
    return round(median(estimates or [record.read_length for record in records]))


def _final_sets(table: PlannedTable, final: str, scratch: Path) -> list[Path]:
    from scop.results.final import Combined, Compared, write_final_set

    paths = []
    for group in dict.fromkeys(each.groups[0] for each in table.comparisons):
        own = [each for each in table.comparisons if each.groups[0] == group]
        pairs, selves = (
            [
                Compared(each.folder, read_summary(layout.RESULTS / each.folder), role)
                for each in own
                if each.role == role
            ]
            for role in ("replicates", "self")
        )
        joints = (Combined(e.folder, read_joint_summary(layout.RESULTS / e.folder)) for e in own if e.role == "joint")
        paths.append(scratch.absolute() / f"{group}.narrowPeak")
        write_final_set(pairs or selves, next(joints, None), final, layout.RESULTS, str(paths[-1]))
    return paths


def _write_counts(path: Path, sites: pd.DataFrame, names: list[str], counts: Ints) -> None:
    with staged(path) as partial, partial.open("w", encoding="utf-8", newline="\n") as file:
        print(*sites.columns, *names, sep="\t", file=file)
        for first in range(0, len(sites), _ROWS_AT_ONCE):
            rows = sites.iloc[first : first + _ROWS_AT_ONCE]
            values = pd.DataFrame(counts[first : first + _ROWS_AT_ONCE], rows.index)
            file.writelines(tsv_text(pd.concat([rows, values], axis=1), header=False))


def _usable_fragments(record: SampleReads) -> int:
    return sum(record.chromosomes.values())


def _sheet(planned: CountingPlan) -> pd.DataFrame:
    """A pair counts once here, as it does in the tables. Columns that no sample fills are left out."""
    rows = []
    for sample in (sample for table in planned.tables for sample in table.samples):
        record = StoredReads.of(sample.name).record
        rows.append(
            {
                "sample": sample.name,
                "group": sample.group,
                "batch": sample.batch or None,
                "reads": _usable_fragments(record),
                "spike_in_reads": record.spike_in_reads,
            }
        )
    return pd.DataFrame(rows).convert_dtypes().dropna(axis="columns", how="all")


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
    from scop.counts.table import CountTable

    question = Question((groups[0], groups[1]), scale_by, fdr, cores)
    sheet = read_sheet(samples, question.groups)
    # Only the columns that are tested are read, since the table has one for every sample of the assay.
    with counts.open(encoding="utf-8") as file:
        header = file.readline().split()
    columns = [header.index(sample.name, 3) for sample in sheet.samples]
    types = dict.fromkeys([1, 2, *columns], np.int64) | {0: object}
    read = pd.read_csv(
        counts, sep="\t", header=0, names=range(len(header)), usecols=types, dtype=types, na_filter=False
    )
    sites = read[[0, 1, 2]].set_axis(header[:3], axis="columns")
    table = CountTable(str(counts), sites, read[columns].to_numpy(), Origin(str(counts), md5_of(counts)), [])
    changes = find_changes(table, sheet, question, labels=labels)
    changes.summary.assay = assay
    changes.signal = signal_at_changes(changes, tracks, ASSAYS[assay].domains)
    save(changes, folder)
