"""index.html, for a study or for several lists compared by hand."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from scop.findings import cobinding, conditions, patterns
from scop.findings.encode import DIGITS
from scop.findings.groups import Compared
from scop.findings.index import Contents, Group
from scop.findings.words import in_words, percent
from scop.records.assays import ASSAYS
from scop.records.notices import by_code
from scop.records.study import SampleRow
from scop.report.figures import strands
from scop.report.figures.all_pairs import all_pairs
from scop.report.methods import citations
from scop.report.methods.conditions import counting
from scop.report.methods.lists import comparing_all
from scop.report.methods.reads import peak_calling, tracks
from scop.report.pages.relations import relations_section
from scop.report.rendering import render

_CLOSEST = 3  # pairs of factors named in the answer
_NOT_TO_USE = ("bad_input", "no_signal", "wrong_sample", "failed_sample")  # their advice is to change something first


@dataclass(frozen=True)
class GroupCard:
    group: Group
    report: str | None  # of all its replicates together
    usable: bool  # whether its final set may be offered for use
    warnings: list[list[str]]
    explained: list[str]


@dataclass(frozen=True)
class Answer:
    subject: str
    headline: str
    details: list[str]
    report: str | None = None


@dataclass(frozen=True)
class FactorRow:
    compared: Compared
    seen: list[float]  # of each list, beyond chance
    times_chance: float | None
    score: float


def write_index(folder: Path, contents: Contents) -> None:
    groups, study = contents.groups, contents.study
    pairs = [each for group in groups for each in group.compared.pairs]
    labels = {row.group: row.label for row in contents.samples}
    heat_maps = [
        all_pairs(
            group.compared.pairs,
            f"{group.label}: agreement of all pairs",
            folder,
            f"replicates-{group.name}" if study else "pairs",
        )
        for group in groups
    ]
    curves = strands.curves(contents.samples, folder)
    render(
        "index.html",
        folder / "index.html",
        title="Study" if study else "Lists compared",
        contents=contents,
        study=study,
        cards=list(map(_card, groups)),
        answers=list(_answers(contents)),
        warnings=by_code(contents.notices),
        joint_fits=[group.compared.joint for group in groups if group.compared.joint],
        pairs=pairs,
        brief_pairs=any(each.plan.brief for each in pairs),
        some_relaxed=any(entry.relaxed and entry.relaxed.cut for each in pairs for entry in each.summary.lists),
        heat_maps=[each for each in heat_maps if each],
        relations=relations_section(contents.counts, labels, folder) if contents.counts else [],
        factors=list(map(_factor_row, contents.factors)),
        factor_map=all_pairs(contents.factors, "Strong sites shared", folder, "cobinding" if study else "pairs"),
        digits=DIGITS,
        has_atac=any(ASSAYS[row.assay].cut_sites for row in contents.samples),
        without_rsc=in_words([row.sample for row in contents.samples if _reads_span_fragments(row)]),
        strands=curves,
        strands_left_out=len(curves) == strands.MOST_FIGURES,
        with_final=[group for group in groups if group.final],
        halved=[group for group in groups if group.encode and group.encode.halves],
        halves=[each for each in contents.comparisons if each.plan.of_halves],
        methods=" ".join(_methods(contents)),
        versions=study.versions if study else contents.comparisons[0].summary.versions,
        citations=citations.CITATIONS + (citations.WORKFLOW_CITATIONS if study else []),
    )


def _card(group: Group) -> GroupCard:
    whole, final = group.compared.whole, group.final
    return GroupCard(
        group,
        report=f"{whole.plan.folder}/report.html" if whole else None,
        usable=final is not None and final.count > 0 and group.diagnosis.cause not in _NOT_TO_USE,
        warnings=by_code(group.unexplained),
        explained=[notice.text for notice in group.explained],
    )


def _reads_span_fragments(row: SampleRow) -> bool:
    return row.cross_correlation is not None and row.cross_correlation.fragments_as_long_as_reads


def _answers(contents: Contents) -> Iterator[Answer]:
    """One for each question other than that of the replicates."""
    for folder, changes in contents.conditions.items():
        yield Answer(
            " against ".join(changes.labels),
            changes.finding.headline,
            conditions.in_brief(changes),
            f"{folder}/report.html",
        )
    for folder, found in contents.patterns.items():
        subject = f"Patterns of {len(found.names)} factors"
        yield Answer(subject, found.finding.headline, patterns.in_brief(found), f"{folder}/report.html")
    if len(contents.factors) == 1:
        (only,) = contents.factors
        yield Answer(in_words(only.summary.names), only.summary.finding.headline, [], f"{only.plan.folder}/report.html")
    elif contents.factors:
        yield _about_factors(contents.factors)


def _about_factors(pairs: list[Compared]) -> Answer:
    rows = [_factor_row(each) for each in pairs if each.summary.fitted]
    closest = sorted((row for row in rows if row.times_chance), key=lambda row: -row.seen[0] * row.seen[1])
    details = [_sharing(row) for row in closest[:_CLOSEST]]
    if not closest:
        return Answer("Pairs of factors", f"Of {len(pairs)} pairs, none shares clearly more than chance would give", [])
    return Answer("Pairs of factors", f"Of {len(pairs)} pairs, these share the most", details)


def _sharing(row: FactorRow) -> str:
    summary, shares = row.compared.summary, [percent(share) for share in row.seen]
    return f"{in_words(summary.names)} share {in_words(shares)} of their {summary.sites}."


def _factor_row(compared: Compared) -> FactorRow:
    summary = compared.summary
    return FactorRow(compared, cobinding.shares(summary), cobinding.times_chance(summary), cobinding.score(summary))


def _methods(contents: Contents) -> Iterator[str]:
    study = contents.study
    if study and study.calls:
        yield peak_calling(study.calls)
    if study and study.tracks:
        yield tracks(study.tracks, study.calls)
    # Halves go as their replicates do, so they are described only where a group has nothing else.
    described = [
        (group.label, each.summary)
        for group in contents.groups
        for each in group.compared.comparisons
        if not (each.plan.of_halves and group.compared.pairs)
    ]
    one_rule = len({each.summary.pairing for each in contents.factors}) == 1
    described += [("co-binding" if one_rule else each.title, each.summary) for each in contents.factors]
    yield comparing_all(described)
    if any(each.plan.of_halves for each in contents.comparisons):
        yield (
            "Pseudoreplicates were seeded halves of each library, and the rescue and self-consistency ratios "
            "(Landt et al. 2012) were computed from these selections."
        )
    for table in contents.counts.tables if contents.counts else ():
        yield counting(table.assay)
