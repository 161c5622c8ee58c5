"""The last step: the study's tables of quality, its final peak sets, its provenance and its front page."""

import platform
from collections import defaultdict
from importlib.metadata import version
from pathlib import Path

from scop import __version__
from scop.analysis.final_set import choose_final_set, write_final_set
from scop.findings.diagnosis.evidence import Lookalike
from scop.findings.groups import Compared, GroupComparisons
from scop.findings.index import Contents, Group
from scop.findings.relations import about_misplaced
from scop.genome.assemblies import known_assembly
from scop.jobs import quality
from scop.records.counts import StudyCounts
from scop.records.notices import HANDFUL, Notice
from scop.records.peaks import PeakCall
from scop.records.reads import SampleReads
from scop.records.study import AboutStudy, Outline, Overview, Provenance, SampleRow, Verdict
from scop.report.igv import write_session
from scop.report.pages.index import write_index
from scop.report.relations_multiqc import write_relations_for_multiqc
from scop.results.conditions import read_conditions_summary
from scop.results.patterns import read_patterns_summary
from scop.results.stored import SCHEMA_VERSION, read_record, write_record
from scop.study import layout

_TOOLS = ("snakemake", "macs3", "pysam", "pyranges1", "numpy", "scipy", "pandas")


def index(outline: Path) -> None:
    """Gather the results of the samples and comparisons that the outline lists."""
    study = read_record(outline, Outline)
    calls = {key: read_record(layout.call_record(key), PeakCall) for key in study.calls}
    own_calls = {call.treatments[0]: call for call in calls.values() if len(call.treatments) == 1 and not call.half}
    samples = [
        quality.sample_row(sample, study.labels[sample.group], own_calls.get(sample.name)) for sample in study.samples
    ]
    provenance = _provenance(study, samples, calls)
    contents = _gather(study, samples, list(calls.values()))
    tracks = study.config["tracks"] if study.tracks else []
    contents.study = AboutStudy(list(calls.values()), provenance.versions, study.notes, tracks)

    quality.write_tables(contents)
    write_relations_for_multiqc(contents.counts, layout.RESULTS / "qc")
    _write_igv_session(study, contents)
    write_record(layout.RESULTS / "provenance.json", provenance)
    write_index(layout.RESULTS, contents)
    write_record(layout.OVERVIEW, _overview(contents, study.notes))


def _gather(study: Outline, samples: list[SampleRow], calls: list[PeakCall]) -> Contents:
    contents = Contents(samples=samples)
    # These three are by group.
    within: dict[str, list[Compared]] = defaultdict(list)
    members: dict[str, list[SampleRow]] = defaultdict(list)
    notices: dict[str, list[Notice]] = defaultdict(list)
    for plan in study.comparisons:
        if plan.role == "patterns":
            contents.patterns[plan.folder] = read_patterns_summary(layout.RESULTS / plan.folder)
        elif plan.role == "cobinding":
            contents.factors.append(Compared.read(layout.RESULTS, plan))
        else:
            within[plan.groups[0]].append(Compared.read(layout.RESULTS, plan))
    contents.conditions = {folder: read_conditions_summary(layout.RESULTS / folder) for folder in study.differential}

    group_of = {row.sample: row.group for row in samples}
    for row in samples:
        members[row.group].append(row)
        notices[row.group] += quality.about_sample(row)
    for call in calls:
        notices[group_of[call.treatments[0]]] += call.notices

    lookalikes = {}
    if study.counted:
        contents.counts = read_record(layout.RESULTS / "counts/relations.json", StudyCounts)
        for table in contents.counts.tables:
            contents.about_study += table.notices
            for each, notice in zip(table.misplaced, about_misplaced(table, study.labels), strict=True):
                has_peaks = any((row.peaks or 0) >= 2 * HANDFUL for row in members[each.closer_to])
                lookalikes[each.sample] = Lookalike(study.labels[each.closer_to], has_peaks)
                notices[each.group].append(notice)

    for name in dict.fromkeys(sample.group for sample in study.samples if not sample.is_control):
        compared, choice = GroupComparisons(within[name]), choose_final_set(within[name], study.config["final"])
        final = write_final_set(choice, layout.RESULTS, f"final/{name}") if choice else None
        encode = quality.group_row(name, len(members[name]), compared)
        contents.groups.append(
            Group(name, study.labels[name], compared, final, members[name], lookalikes, encode, notices.pop(name))
        )
    contents.about_study += [notice for of_control in notices.values() for notice in of_control]
    return contents


def _write_igv_session(study: Outline, contents: Contents) -> None:
    files = [(str(Path(path).relative_to(layout.RESULTS)), label) for path, label in study.tracks.items()]
    files += [
        (each.final.file, f"{each.label}: final peaks") for each in contents.groups if each.final and each.final.count
    ]
    files += [
        (f"{each.plan.folder}/shared.bed", f"{' and '.join(each.summary.names)}: shared")
        for each in contents.factors
        if each.selected
    ]
    for folder, summary in contents.conditions.items():
        changes = {"gained": summary.counts.gained, "lost": summary.counts.lost}
        files += [
            (f"{folder}/{word}.bed", f"{' against '.join(summary.labels)}: {word}") for word in changes if changes[word]
        ]
    reads = (read_record(layout.reads_record(each.name), SampleReads) for each in study.samples if each.type == "reads")
    genome = known_assembly(source for sample in reads for source in sample.sources)
    write_session(layout.RESULTS / "igv_session.xml", files, genome)


def _overview(contents: Contents, notes: list[str]) -> Overview:
    # Pseudoreplicates are a check on the rest, and are named only where there is nothing else.
    asked = [each for each in contents.comparisons if not each.plan.of_halves] or contents.comparisons
    verdicts = [
        Verdict(each.title, each.summary.finding, each.selected, each.plan.kind == "replicates") for each in asked
    ]
    verdicts += [Verdict("Patterns", each.finding, None, graded=False) for each in contents.patterns.values()]
    verdicts += [
        Verdict(" against ".join(each.labels), each.finding, None, graded=False)
        for each in contents.conditions.values()
    ]
    return Overview(
        verdicts,
        [*(notice for group in contents.groups for notice in group.unexplained), *contents.notices],
        notes,
        {group.name: group.diagnosis for group in contents.groups},
        {group.name: group.label for group in contents.groups},
    )


def _provenance(study: Outline, samples: list[SampleRow], calls: dict[str, PeakCall]) -> Provenance:
    return Provenance(
        schema_version=SCHEMA_VERSION,
        versions={"scop": __version__, "python": platform.python_version(), **{tool: version(tool) for tool in _TOOLS}},
        settings=study.config,
        sources={row.sample: row.sources for row in samples},
        commands={f"fragment_length/{row.sample}": row.command for row in samples if row.command}
        | {key: call.command for key, call in calls.items()},
    )
