"""index.html, for a study or for several lists compared by hand."""

from collections.abc import Sequence
from pathlib import Path

from scop import __version__
from scop.records.notices import Notice, by_code
from scop.records.study import AboutStudy, FinalSet, GroupRow, SampleRow
from scop.records.summaries.comparison import ListSummary
from scop.report.figures import strands
from scop.report.methods import citations
from scop.report.methods.lists import comparing, joint_model
from scop.report.methods.reads import peak_calling, tracks
from scop.report.pages import overview
from scop.report.pages.all_pairs import AllPairs, all_pairs
from scop.report.rendering import render
from scop.results.final import Combined, Compared


def write_index(
    folder: Path,
    samples: Sequence[SampleRow | ListSummary],
    groups: list[GroupRow],
    comparisons: list[Compared],
    joint_fits: list[Combined],
    heat_maps: list[AllPairs],
    warnings: Sequence[Notice],
    brief_pairs: bool,
    study: AboutStudy | None = None,
) -> list[Notice]:
    """Return the warnings shown. Without a study, `samples` are the lists that were compared."""
    named_already = {entry.name for each in joint_fits for entry in each.summary.lists if entry.without}
    odd_ones = [each for each in heat_maps if each.odd_one and each.odd_one not in named_already]
    notices = [Notice("odd_one_out", f"{each.title}: {each.sentence}") for each in odd_ones]
    notices = overview.all_warnings([*notices, *warnings], comparisons, joint_fits)
    paragraphs = [peak_calling(study.calls)] if study and study.calls else []
    paragraphs += [tracks(study.tracks)] if study and study.tracks else []
    paragraphs += [comparing(each.summary) for each in comparisons[:1]]
    paragraphs += [joint_model(each.summary) for each in joint_fits[:1]]
    if any(each.role == "self" for each in comparisons):
        paragraphs.append(
            "Pseudoreplicates were seeded halves of each library, and the rescue and self-consistency ratios "
            "(Landt et al. 2012) were computed from these selections."
        )
    render(
        "index.html",
        folder / "index.html",
        study=study,
        samples=samples,
        groups=groups,
        comparisons=comparisons,
        heat_maps=heat_maps,
        strands=strands.curves([row for row in samples if isinstance(row, SampleRow)], folder),
        most_strands=strands.MOST_FIGURES,
        answers=list(overview.answers(comparisons, joint_fits)),
        joint_fits=joint_fits,
        brief_pairs=brief_pairs,
        warnings=by_code(notices),
        methods=" ".join(paragraphs),
        versions=study.versions if study else comparisons[0].summary.versions | {"scop": __version__},
        citations=citations.CITATIONS + citations.WORKFLOW_CITATIONS * bool(study),
    )
    return notices


def write_index_of_lists(
    folder: Path, comparisons: list[Compared], joint: Combined | None, final: FinalSet | None, brief_pairs: bool
) -> None:
    lists = list({entry.name: entry for each in comparisons for entry in each.summary.lists}.values())
    groups = [GroupRow(group="", label="All lists", samples=len(lists), final=final)] if final else []
    heat_map = all_pairs(comparisons, "All lists", folder, "pairs")
    heat_maps = [heat_map] if heat_map else []
    write_index(folder, lists, groups, comparisons, [joint] if joint else [], heat_maps, [], brief_pairs)
