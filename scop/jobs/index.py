"""The last step: the study's tables of quality, its final peak sets, its provenance and its front page."""

import platform
from collections import defaultdict
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import pandas as pd

from scop import __version__
from scop.io.files import read_json, write_json, write_text
from scop.io.tsv import tsv_text
from scop.report import quality
from scop.report.index_page import write_index
from scop.report.pairs import Compared, all_pairs, write_final_set
from scop.results.stored import read_summary
from scop.study import layout

type Row = dict[str, Any]

_TOOLS = ("snakemake", "macs3", "pysam", "pyranges1", "numpy", "scipy", "pandas")
_SAMPLE_COLUMNS = [
    "sample",
    "group",
    "layout",
    "reads_total",
    "reads_after_flags",
    "reads_after_mapq",
    "reads_after_duplicates",
    "fragment_length",
    "fragment_origin",
    "peaks",
    "frip",
    "nrf",
    "pbc1",
    "pbc2",
]
_GROUP_COLUMNS = [
    "group",
    "samples",
    "n_true",
    "n_pooled",
    "n_self_min",
    "n_self_max",
    "rescue_ratio",
    "self_consistency_ratio",
    "verdict",
]


def index(
    samples: list[Row], labels: dict[str, str], comparisons: list[Row], calls: list[str], config: Row, notes: list[str]
) -> None:
    compared, by_group = [], defaultdict(list)
    for each in comparisons:
        compared.append(Compared(each["folder"], read_summary(layout.RESULTS / each["folder"]), each["role"]))
        by_group[None if each["role"] == "cobinding" else each["groups"][0]].append(compared[-1])
    records = {key: read_json(layout.call_record(key)) for key in calls}
    sample_rows = [_sample_row(sample, labels[sample["group"]]) for sample in samples]
    members = defaultdict(list)
    for sample in samples:
        members[sample["group"]].append(sample["name"])
    group_rows = [_group_row(name, labels[name], members[name], of) for name, of in by_group.items() if name]

    heat_maps = [
        all_pairs(
            [each for each in of if each.role == "replicates"], labels[name], layout.RESULTS, f"replicates-{name}"
        )
        if name
        else all_pairs(of, "Co-binding", layout.RESULTS, "cobinding")
        for name, of in by_group.items()
    ]
    _write_table("samples", sample_rows, _SAMPLE_COLUMNS)
    _write_table("groups", group_rows, _GROUP_COLUMNS)
    versions = {"scop": __version__, "python": platform.python_version(), **{tool: version(tool) for tool in _TOOLS}}
    provenance = {
        "schema_version": 1,
        "versions": versions,
        "settings": config,
        "sources": {row["sample"]: row["sources"] for row in sample_rows},
        "commands": {f"fragment_length/{row['sample']}": row["command"] for row in sample_rows if row["command"]}
        | {key: record["command"] for key, record in records.items()},
    }
    write_json(layout.RESULTS / "provenance.json", provenance)
    warnings = [*_about_groups(group_rows), *_about_samples(sample_rows)]
    warnings += [warning for record in records.values() for warning in record["warnings"]]
    study = {"calls": list(records.values()), "versions": versions, "notes": notes}
    write_index(layout.RESULTS, sample_rows, group_rows, compared, list(filter(None, heat_maps)), warnings, study)


def _sample_row(sample: Row, label: str) -> Row:
    row: Row = dict.fromkeys([*_SAMPLE_COLUMNS, "command", "grades"])
    row |= {"sample": sample["name"], "group": sample["group"], "label": label, "notes": [], "layout": "peak list"}
    fragment = None
    if not sample["is_control"]:
        measures = read_json(layout.peak_measures(sample["name"]))
        row |= {"peaks": measures["peaks"], "frip": measures["frip"], "sources": [measures["source"]]}
        fragment, row["notes"] = measures["fragment"], measures["warnings"] * (sample["type"] == "peaks")
    if sample["type"] == "reads":
        record = read_json(layout.reads_record(sample["name"]))
        left, complexity = record["left_after"], record["complexity"]
        row |= {"reads_total": left.pop("total"), **{f"reads_after_{step}": count for step, count in left.items()}}
        row |= {
            "layout": "paired-end" if record["paired"] else "single-end",
            "notes": record["notes"],
            **(complexity or {}),
        }
        row["grades"] = complexity and {metric: quality.grade(metric, value) for metric, value in complexity.items()}
        row["sources"] = [{key: source[key] for key in ("source", "md5")} for source in record["sources"]]
        row["command"], fragment = (record["fragment"] or {}).get("command"), fragment or record["fragment"]
    return row | ({"fragment_length": fragment["length"], "fragment_origin": fragment["origin"]} if fragment else {})


def _group_row(name: str, label: str, members: list[str], comparisons: list[Compared]) -> Row:
    pairs, pooled, selves = (
        [each for each in comparisons if each.role == role] for role in ("replicates", "pooled", "self")
    )
    halves = {each.folder.rpartition("/")[2]: each.selected for each in selves}
    row: Row = dict.fromkeys([*_GROUP_COLUMNS, "weakest"]) | {"group": name, "label": label, "samples": len(members)}
    row |= {
        "halves": halves,
        "n_true": max((each.selected for each in pairs), default=None),
        "n_self_min": min(halves.values(), default=None),
        "n_self_max": max(halves.values(), default=None),
        "final": write_final_set(pairs or selves, layout.RESULTS, layout.final_peaks(name).removeprefix("results/")),
    }
    if pooled:
        row["n_pooled"] = pooled[0].selected
        row |= quality.reproducibility([each.selected for each in pairs], pooled[0].selected, halves)
    return row


def _about_groups(rows: list[Row]) -> Iterator[str]:
    for row in rows:
        if row["verdict"] in ("borderline", "fail"):
            weakest = f" {row['weakest']} is the weak replicate: its two halves agree least." if row["weakest"] else ""
            yield f"{row['label']}: ENCODE's reproducibility verdict is “{row['verdict']}”.{weakest}"


def _about_samples(rows: list[Row]) -> Iterator[str]:
    for row in rows:
        yield from (f"{row['sample']}: {note}" for note in row["notes"])
        if row["fragment_origin"] == "fallback":
            yield (
                f"{row['sample']}: MACS3 could not estimate the fragment length, so {row['fragment_length']} bp was "
                "assumed. If you know it, set fragment_length."
            )
        if low := [metric.upper() for metric, grade in (row["grades"] or {}).items() if grade != "ok"]:
            yield f"{row['sample']}: library complexity is below ENCODE's standard ({', '.join(low)})."


def _write_table(name: str, rows: list[Row], columns: list[str]) -> None:
    """Once plain, and once under the comments that MultiQC looks for."""
    table = pd.DataFrame(rows, columns=columns).convert_dtypes()
    text = "".join(tsv_text(table))
    write_text(layout.RESULTS / f"qc/{name}.tsv", text)
    for_multiqc = layout.RESULTS / f"qc/scop_{name}_mqc.tsv"
    about = f"# id: scop_{name}\n# section_name: SCOP {name}\n# plot_type: table\n"
    write_text(for_multiqc, about + text) if rows else for_multiqc.unlink(missing_ok=True)
