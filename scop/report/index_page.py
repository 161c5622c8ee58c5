"""index.html, for a study or for several lists compared by hand."""

from pathlib import Path
from typing import Any

from scop import __version__
from scop.report import methods
from scop.report.pages import render
from scop.report.pairs import AllPairs, Compared, all_pairs, write_final_set
from scop.results import findings


def write_index(
    folder: Path,
    samples: list[Any],
    groups: list[dict[str, Any]],
    comparisons: list[Compared],
    heat_maps: list[AllPairs],
    warnings: list[str],
    study: dict[str, Any] | None = None,
) -> None:
    """`study` holds the peak calls, versions and notes of a workflow run."""
    odd_ones = [f"{each.title}: {each.sentence}" for each in heat_maps if each.odd_one]
    paragraphs = [methods.peak_calling(study["calls"])] if study and study["calls"] else []
    paragraphs += [methods.comparing(each.summary) for each in comparisons[:1]]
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
        warnings=list(
            dict.fromkeys([*odd_ones, *_about_comparisons(comparisons), *warnings, *_doubts(comparisons, warnings)])
        ),
        methods=" ".join(paragraphs),
        versions=study["versions"] if study else comparisons[0].summary.versions | {"scop": __version__},
        citations=methods.CITATIONS + methods.WORKFLOW_CITATIONS * bool(study),
    )


def _about_comparisons(comparisons: list[Compared]) -> list[str]:
    sentences = []
    for each in comparisons:
        if each.role == "replicates" or (each.role == "cobinding" and not each.summary.fitted):
            weaker = findings.weaker(each.summary) if each.role == "replicates" else None
            parts = [f"{each.verdict.headline}."] * (each.verdict.tone == "bad")
            parts += [f"{weaker.name} is the weaker replicate."] if weaker else []
            sentences += [f"{' against '.join(each.names)}: {' '.join(parts)}"] if parts else []
    return sentences


def _doubts(comparisons: list[Compared], said: list[str]) -> list[str]:
    """Those of pseudoreplicates stay on their own pages, where they don't crowd out the rest."""
    return [
        f"{' against '.join(each.names)}: {warning}"
        for each in comparisons
        if each.role in ("replicates", "cobinding")
        for warning in (notice.text for notice in each.summary.notices)
        if not any(text.endswith(warning) for text in said)
    ]


def write_index_of_lists(folder: Path, comparisons: list[Compared]) -> None:
    lists = {entry.name: entry for each in comparisons for entry in each.summary.lists}
    groups = []
    if comparisons[0].role == "replicates":
        file = "final.tsv" if comparisons[0].summary.things == "genes" else "final.narrowPeak"
        groups = [{"label": "All lists", "final": write_final_set(comparisons, folder, file)}]
    heat_map = all_pairs(comparisons, "All lists", folder, "pairs")
    write_index(folder, list(lists.values()), groups, comparisons, [heat_map] if heat_map else [], [])
