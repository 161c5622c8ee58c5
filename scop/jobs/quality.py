"""A study's tables of quality: a row for each sample and each group."""

import json
from collections.abc import Iterator, Sequence

import pandas as pd
from msgspec import Struct
from msgspec.structs import asdict, replace

from scop.findings import encode
from scop.findings.encode import DIGITS
from scop.findings.groups import GroupComparisons
from scop.findings.index import Contents
from scop.io.files import write_text
from scop.io.tsv import tsv_text
from scop.records.cross_correlation import SHIFTS
from scop.records.notices import Notice
from scop.records.peaks import PeakCall, PeakMeasures
from scop.records.reads import SampleReads
from scop.records.study import GroupQuality, GroupRow, PlannedSample, SampleQuality, SampleRow
from scop.results.stored import read_record
from scop.study import layout

_ABOUT_SPIKE_IN = ("spike_in_unused", "no_spike_in_reads", "few_spike_in_reads")
_WEAK_NAMES = {"frip": "FRiP", "nsc": "NSC", "rsc": "RSC"}


def sample_row(sample: PlannedSample, label: str, call: PeakCall | None) -> SampleRow:
    """`call` is that of the sample's own peaks, if the study called them."""
    row, fragment, duplicates_removed = SampleRow(sample=sample.name, group=sample.group, label=label), None, True
    if not sample.is_control:
        measures = read_record(layout.peak_measures(sample.name), PeakMeasures)
        row = replace(row, peaks=measures.peaks, frip=measures.frip, sources=[measures.source])
        fragment, row.notices = measures.fragment, measures.notices
    if sample.type == "reads":
        reads = read_record(layout.reads_record(sample.name), SampleReads)
        row, fragment = replace(_with_reads(row, reads), call=call), fragment or reads.fragment
        duplicates_removed = reads.filters.duplicates == "remove"
        if not sample.is_control:
            row.weak = encode.weak_measures(row.cross_correlation, row.frip, row.assay)
        else:  # nothing is scaled by a control's spike-in
            row.notices = [notice for notice in row.notices if notice.code not in _ABOUT_SPIKE_IN]
    if fragment:
        row.fragment_length, row.fragment_origin = fragment.length, fragment.origin
    row.notices = [*row.notices, *_about_measures(row, duplicates_removed)]
    return row


def _with_reads(row: SampleRow, reads: SampleReads) -> SampleRow:
    complexity = asdict(reads.complexity) if reads.complexity else {}
    dropped = {f"dropped_{reason}": n for reason, n in asdict(reads.dropped).items()} if reads.dropped else {}
    if strands := reads.cross_correlation:
        row = replace(row, nsc=strands.nsc, rsc=strands.rsc, xcor_fragment_length=strands.fragment_length)
    return replace(
        row,
        assay=reads.filters.assay,
        cross_correlation=strands,
        layout="paired-end" if reads.paired else "single-end",
        reads_total=reads.left_after["total"],
        reads_after_flags=reads.left_after["flags"],
        reads_after_mapq=reads.left_after["mapq"],
        reads_after_duplicates=reads.left_after["duplicates"],
        **complexity,
        **dropped,
        grades={metric: encode.grade(metric, value, reads.filters.assay) for metric, value in complexity.items()},
        sources=[source.origin for source in reads.sources],
        command=reads.fragment.command if reads.fragment else None,
        notices=reads.notices,
        spike_in_reads=reads.spike_in_reads,
    )


def group_row(name: str, samples: int, compared: GroupComparisons) -> GroupRow:
    """ENCODE's ratios count the selections of pairs, whichever set is final."""
    true_pairs, pooled = [each.selected for each in compared.pairs], compared.with_role("pooled")
    halves = {each.plan.sample: each.selected for each in compared.with_role("self") if each.plan.sample}
    row = GroupRow(
        group=name,
        samples=samples,
        halves=halves,
        n_true=max(true_pairs, default=None),
        n_self_min=min(halves.values(), default=None),
        n_self_max=max(halves.values(), default=None),
    )
    if not pooled:
        return row
    return replace(row, n_pooled=pooled[0].selected, **encode.reproducibility(true_pairs, pooled[0].selected, halves))


def _about_measures(row: SampleRow, duplicates_removed: bool) -> Iterator[Notice]:
    if row.fragment_origin == "fallback":
        yield Notice(
            "fragment_assumed",
            f"its fragment length could not be estimated, so {row.fragment_length} bp was assumed. "
            "If you know it, set fragment_length.",
        )
    low = ", ".join(metric.upper() for metric, grade in row.grades.items() if grade != "ok")
    if low and duplicates_removed:  # duplicates that are kept on purpose are taken for real fragments
        yield Notice("low_complexity", f"library complexity is below ENCODE's standard ({low}).")
    if row.weak:
        measures = (
            f"{_WEAK_NAMES[name]} is {getattr(row, name):.{DIGITS[name]}f}, under {encode.LEAST[name]}"
            for name in row.weak
        )
        yield Notice("weak_signal", f"its signal is weak by ENCODE's guide ({'; '.join(measures)}).")


def about_sample(row: SampleRow) -> list[Notice]:
    return [replace(notice, text=f"{row.sample}: {notice.text}") for notice in row.notices]


def write_tables(contents: Contents) -> None:
    groups = [
        replace(group.encode, diagnosis=group.diagnosis.cause)
        for group in contents.groups
        if group.encode and group.compared.comparisons
    ]
    _write_table("samples", contents.samples, SampleQuality)
    _write_table("groups", groups, GroupQuality)
    _write_curves(contents.samples)


def _write_curves(rows: Sequence[SampleRow]) -> None:
    """Write the curves of strand cross-correlation for MultiQC."""
    path, name = layout.RESULTS / "qc/scop_cross_correlation_mqc.json", "SCOP strand cross-correlation"
    curves = {
        row.sample: list(zip(SHIFTS, strands.curve, strict=True)) for row in rows if (strands := row.cross_correlation)
    }
    plot = {"id": "scop_cross_correlation_plot", "title": name, "xlab": "Shift (bp)", "ylab": "Correlation"}
    section = {"id": "scop_cross_correlation", "section_name": name, "plot_type": "linegraph", "pconfig": plot}
    if curves:
        write_text(path, json.dumps(section | {"data": curves}))
    else:
        path.unlink(missing_ok=True)


def _write_table(name: str, rows: Sequence[Struct], columns: type[Struct]) -> None:
    """Write a table of quality once plain, and once under the comments that MultiQC looks for."""
    table = pd.DataFrame(map(asdict, rows), columns=list(columns.__struct_fields__)).convert_dtypes()
    text = "".join(tsv_text(table))
    write_text(layout.RESULTS / f"qc/{name}.tsv", text)
    for_multiqc = layout.RESULTS / f"qc/scop_{name}_mqc.tsv"
    about = f"# id: scop_{name}\n# section_name: SCOP {name}\n# plot_type: table\n"
    if rows:
        write_text(for_multiqc, about + text)
    else:
        for_multiqc.unlink(missing_ok=True)
