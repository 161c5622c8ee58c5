"""A study's tables of quality: a row for each sample and each group."""

import json
from collections.abc import Sequence

import pandas as pd
from msgspec import Struct
from msgspec.structs import asdict, replace

from scop.findings import encode as quality
from scop.io.files import write_text
from scop.io.tsv import tsv_text
from scop.records.cross_correlation import SHIFTS
from scop.records.notices import Notice
from scop.records.peaks import PeakMeasures
from scop.records.reads import SampleReads
from scop.records.study import GroupRow, PlannedSample, SampleRow
from scop.results.final import Combined, Compared, write_final_set
from scop.results.stored import read_record
from scop.study import layout


def sample_row(sample: PlannedSample, label: str) -> SampleRow:
    row, fragment = SampleRow(sample=sample.name, group=sample.group, label=label), None
    if not sample.is_control:
        measures = read_record(layout.peak_measures(sample.name), PeakMeasures)
        row = replace(row, peaks=measures.peaks, frip=measures.frip, sources=[measures.source])
        fragment, row.notices = measures.fragment, measures.notices
    if sample.type == "reads":
        reads = read_record(layout.reads_record(sample.name), SampleReads)
        row, fragment = _with_reads(row, reads), fragment or reads.fragment
        if not sample.is_control:
            row.weak = quality.weak_measures(row.cross_correlation, row.frip, row.assay)
    if fragment:
        row.fragment_length, row.fragment_origin = fragment.length, fragment.origin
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
        grades={metric: quality.grade(metric, value, reads.filters.assay) for metric, value in complexity.items()},
        sources=[source.origin for source in reads.sources],
        command=reads.fragment.command if reads.fragment else None,
        notices=reads.notices,
    )


def group_row(
    name: str, label: str, samples: int, comparisons: list[Compared], joint: Combined | None, final: str
) -> GroupRow:
    """It writes the group's final set too. ENCODE's ratios count pairs, whichever set is final."""
    pairs, pooled, selves = (
        [each for each in comparisons if each.role == role] for role in ("replicates", "pooled", "self")
    )
    halves = {each.folder.rpartition("/")[2]: each.selected for each in selves}
    row = GroupRow(
        group=name,
        label=label,
        samples=samples,
        halves=halves,
        n_true=max((each.selected for each in pairs), default=None),
        n_self_min=min(halves.values(), default=None),
        n_self_max=max(halves.values(), default=None),
        final=write_final_set(
            pairs or selves, joint, final, layout.RESULTS, layout.final_peaks(name).removeprefix("results/")
        ),
    )
    if not pooled:
        return row
    ratios = quality.reproducibility([each.selected for each in pairs], pooled[0].selected, halves)
    return replace(row, n_pooled=pooled[0].selected, **ratios)


def about_group(row: GroupRow) -> list[Notice]:
    if row.verdict not in ("borderline", "fail"):
        return []
    weakest = f" {row.weakest} is the weak replicate: its two halves agree least." if row.weakest else ""
    return [Notice("encode_verdict", f"{row.label}: ENCODE's reproducibility verdict is “{row.verdict}”.{weakest}")]


def about_sample(row: SampleRow) -> list[Notice]:
    notices = list(row.notices)
    if row.fragment_origin == "fallback":
        text = (
            f"its fragment length could not be estimated, so {row.fragment_length} bp was assumed. "
            "If you know it, set fragment_length."
        )
        notices.append(Notice("fragment_assumed", text))
    if low := ", ".join(metric.upper() for metric, grade in row.grades.items() if grade != "ok"):
        notices.append(Notice("low_complexity", f"library complexity is below ENCODE's standard ({low})."))
    if row.weak:
        measures = (
            f"{'FRiP' if name == 'frip' else name.upper()} is {getattr(row, name):.3f}, under {quality.LEAST[name]}"
            for name in row.weak
        )
        notices.append(Notice("weak_signal", f"its signal is weak by ENCODE's guide ({'; '.join(measures)})."))
    return [replace(notice, text=f"{row.sample}: {notice.text}") for notice in notices]


def write_curves(rows: Sequence[SampleRow]) -> None:
    """Strand cross-correlation, for MultiQC."""
    path, name = layout.RESULTS / "qc/scop_cross_correlation_mqc.json", "SCOP strand cross-correlation"
    curves = {
        row.sample: list(zip(SHIFTS, strands.curve, strict=True)) for row in rows if (strands := row.cross_correlation)
    }
    plot = {"id": "scop_cross_correlation_plot", "title": name, "xlab": "Shift (bp)", "ylab": "Correlation"}
    section = {"id": "scop_cross_correlation", "section_name": name, "plot_type": "linegraph", "pconfig": plot}
    write_text(path, json.dumps(section | {"data": curves})) if curves else path.unlink(missing_ok=True)


def write_table(name: str, rows: Sequence[Struct], columns: type[Struct]) -> None:
    """Once plain, and once under the comments that MultiQC looks for."""
    table = pd.DataFrame(map(asdict, rows), columns=list(columns.__struct_fields__)).convert_dtypes()
    text = "".join(tsv_text(table))
    write_text(layout.RESULTS / f"qc/{name}.tsv", text)
    for_multiqc = layout.RESULTS / f"qc/scop_{name}_mqc.tsv"
    about = f"# id: scop_{name}\n# section_name: SCOP {name}\n# plot_type: table\n"
    write_text(for_multiqc, about + text) if rows else for_multiqc.unlink(missing_ok=True)
