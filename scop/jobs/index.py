"""The last step: the study's tables of quality, its final peak sets, its provenance and its front page."""

import platform
from collections import Counter, defaultdict
from importlib.metadata import version
from pathlib import Path

from scop import __version__
from scop.genome.assemblies import known_assembly
from scop.jobs import quality
from scop.records.peaks import PeakCall
from scop.records.reads import SampleReads
from scop.records.study import (
    AboutStudy,
    GroupQuality,
    GroupRow,
    Outline,
    Overview,
    Provenance,
    SampleQuality,
    SampleRow,
    Verdict,
)
from scop.report.igv import write_session
from scop.report.pages.all_pairs import all_pairs
from scop.report.pages.index import write_index
from scop.results.final import Combined, Compared
from scop.results.stored import read_joint_summary, read_record, read_summary, write_record
from scop.study import layout

_TOOLS = ("snakemake", "macs3", "pysam", "pyranges1", "numpy", "scipy", "pandas")


def index(outline: Path) -> None:
    """Gather the results of the samples and comparisons that the outline lists."""
    study = read_record(outline, Outline)
    compared, by_group, joint = [], defaultdict(list), {}
    for each in study.comparisons:
        if each.role == "joint":
            joint[each.groups[0]] = Combined(each.folder, read_joint_summary(layout.RESULTS / each.folder))
            continue
        compared.append(Compared(each.folder, read_summary(layout.RESULTS / each.folder), each.role))
        by_group[None if each.role == "cobinding" else each.groups[0]].append(compared[-1])
    calls = {key: read_record(layout.call_record(key), PeakCall) for key in study.calls}
    labels, sizes = study.labels, Counter(sample.group for sample in study.samples)
    samples = [quality.sample_row(sample, labels[sample.group]) for sample in study.samples]
    groups = [
        quality.group_row(name, labels[name], sizes[name], of, joint.get(name), study.config["final"])
        for name, of in by_group.items()
        if name
    ]
    quality.write_table("samples", samples, SampleQuality)
    quality.write_table("groups", groups, GroupQuality)
    quality.write_curves(samples)
    _write_igv_session(study, groups, compared)
    provenance = _provenance(study, samples, calls)
    write_record(layout.RESULTS / "provenance.json", provenance)

    heat_maps = [
        all_pairs(
            [each for each in of if each.role == "replicates"], labels[name], layout.RESULTS, f"replicates-{name}"
        )
        if name
        else all_pairs(of, "Co-binding", layout.RESULTS, "cobinding")
        for name, of in by_group.items()
    ]
    notices = [notice for group in groups for notice in quality.about_group(group)]
    notices += [notice for sample in samples for notice in quality.about_sample(sample)]
    notices += [notice for call in calls.values() for notice in call.notices]
    about = AboutStudy(
        list(calls.values()), provenance.versions, study.notes, study.config.get("tracks", []) * bool(study.tracks)
    )
    joint_fits, drawn = list(joint.values()), list(filter(None, heat_maps))
    brief = any(each.brief for each in study.comparisons)
    shown = write_index(layout.RESULTS, samples, groups, compared, joint_fits, drawn, notices, brief, about)
    verdicts = [Verdict(each.title, each.verdict, each.selected) for each in joint_fits] + _verdicts(compared)
    write_record(layout.OVERVIEW, Overview(verdicts, shown, study.notes))


def _write_igv_session(study: Outline, groups: list[GroupRow], compared: list[Compared]) -> None:
    files = [(path.removeprefix("results/"), label) for path, label in study.tracks.items()]
    files += [(group.final.file, f"{group.label}: final peaks") for group in groups if group.final.count]
    files += [
        (f"{each.folder}/shared.bed", f"{' and '.join(each.names)}: shared")
        for each in compared
        if each.role == "cobinding" and each.selected
    ]
    reads = (read_record(layout.reads_record(each.name), SampleReads) for each in study.samples if each.type == "reads")
    genome = known_assembly(source for sample in reads for source in sample.sources)
    write_session(layout.RESULTS / "igv_session.xml", files, genome)


def _verdicts(compared: list[Compared]) -> list[Verdict]:
    """Pseudoreplicates are a check on the rest, and are named only where there is nothing else."""
    asked = [each for each in compared if each.role not in ("self", "pooled")]
    return [Verdict(" against ".join(each.names), each.verdict, each.selected) for each in asked or compared]


def _provenance(study: Outline, samples: list[SampleRow], calls: dict[str, PeakCall]) -> Provenance:
    return Provenance(
        versions={"scop": __version__, "python": platform.python_version(), **{tool: version(tool) for tool in _TOOLS}},
        settings=study.config,
        sources={row.sample: row.sources for row in samples},
        commands={f"fragment_length/{row.sample}": row.command for row in samples if row.command}
        | {key: call.command for key, call in calls.items()},
    )
