"""The section of a study's index that shows how its samples relate."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from scop.findings.relations import describe
from scop.records.counts import Relations, StudyCounts
from scop.report.figures.drawing import style
from scop.report.figures.relations import components, correlation_map, distance_map
from scop.report.rendering import Picture, picture


@dataclass(frozen=True)
class RelatedSamples:
    """Those of one assay."""

    assay: str
    sentences: list[str]
    pictures: list[Picture]


def relations_section(counts: StudyCounts, labels: Mapping[str, str], folder: Path) -> list[RelatedSamples]:
    """What relations.html shows. `labels` gives the title of each group."""
    return [
        RelatedSamples(
            table.assay, describe(table, labels), _pictures(table, labels, folder) if table.distances else []
        )
        for table in counts.tables
    ]


def _pictures(table: Relations, labels: Mapping[str, str], folder: Path) -> list[Picture]:
    with style():
        drawn = [
            (
                distance_map(table),
                "distances",
                "Distances between samples",
                "Darker is more alike, and like samples stand side by side, so replicates should form a dark block. "
                "At a distance of 1, counts typically differ twofold. Each mark shows a sample's group.",
            ),
            (
                components(table, labels),
                "components",
                "Principal components",
                "Each point is a sample, placed along the two directions in which the samples differ most. "
                "Replicates should lie together.",
            ),
            (
                correlation_map(table),
                "correlations",
                "Correlations between samples",
                "Whether the same sites are the strong ones. A sample with little binding correlates poorly even "
                "with its replicates, so go by the distances.",
            ),
        ]
        return [picture(axes, folder, f"{name}-{table.assay}", title, how) for axes, name, title, how in drawn]
