"""report.html of a test between two conditions."""

from pathlib import Path
from typing import Any

from scop.findings.conditions import signed, times
from scop.records.summaries.conditions import REFERENCE_NAMES, ConditionsSummary, Reference
from scop.report.figures.conditions import ma_plot, sample_levels, signal_side_by_side
from scop.report.figures.drawing import style
from scop.report.methods.conditions import CITATIONS, testing
from scop.report.rendering import Picture, picture, render
from scop.results.conditions import Changes

_SITES_SHOWN = 10  # on each side of the shift

_ASSUMPTIONS: dict[Reference, str] = {
    "reads": "This assumes that most reads are background, and that the ChIP worked equally well in both groups. "
    "Where most reads lie in the sites, as they may in CUT&RUN or for a widespread mark, it understates a shift.",
    "spike_in": "This assumes that every sample got the same amount of spike-in for each cell, and that the "
    "treatment does not alter how much of the spike-in is recovered.",
    "table": "This assumes that binding at most of the reference's sites is the same in both groups; for a spike-in, "
    "that every sample got the same amount for each cell.",
    "sites": "This assumes that most sites stay the same. If most of them fell, those that fell least are wrongly "
    "called gained, and the other way round.",
    "none": "That can't show a change that most sites share, so every change here is relative to the typical site.",
}


def write_report(changes: Changes, folder: Path) -> None:
    summary = changes.summary
    render(
        "conditions.html",
        folder / "report.html",
        summary=summary,
        measured=summary.shift.low is not None,
        uncertain=summary.finding.word == "shift uncertain",
        reference_names=REFERENCE_NAMES,
        assumptions=_ASSUMPTIONS,
        label_of=dict(zip(summary.groups, summary.labels, strict=True)),
        signed=signed,
        times=times,
        pictures=_pictures(changes, folder) if summary.counts.tested else [],
        above=_most_unlike_the_rest(changes, direction=1),
        below=_most_unlike_the_rest(changes, direction=-1),
        heat_maps=_heat_maps(changes, folder),
        methods=testing(summary),
        versions=summary.versions,
        citations=CITATIONS,
    )


def _pictures(changes: Changes, folder: Path) -> list[Picture]:
    summary = changes.summary
    with style():
        pictures = [picture(ma_plot(changes.sites, summary), folder, "ma", "Each site's change", _about_ma(summary))]
        if summary.shift.low is not None:
            how = (
                f"Each point is one sample's binding at the typical site, relative to its "
                f"{REFERENCE_NAMES[summary.shift.reference]}, and each line is a group's mean. The shift is sure only "
                "if the groups differ by more than their replicates do."
            )
            if summary.has_batches:
                how += " The shift compares samples within each batch, so it may differ from the gap between the lines."
            pictures.append(picture(sample_levels(summary), folder, "levels", "Each sample's scale", how))
    return pictures


def _heat_maps(changes: Changes, folder: Path) -> list[Picture]:
    if not (signal := changes.signal):
        return []
    place = "across" if signal.whole_loci else "around"
    how = (
        f"Each row is the mean signal {place} one or a few sites, with the highest counts at the top. "
        "The two conditions share one colour scale."
    )
    with style():
        return [
            picture(
                signal_side_by_side(signal, group, changes.summary.labels),
                folder,
                f"heat-{number}",
                f"{group.label} sites",
                how if group.measured == group.loci else f"{how} It shows {group.measured:,} evenly spread sites.",
            )
            for number, group in enumerate(signal.groups, 1)
        ]


def _about_ma(summary: ConditionsSummary) -> str:
    if summary.shift.low is None:
        return "An MA plot: each point is a site. The changes are relative to the typical site, so they centre on 0."
    return (
        "An MA plot: each point is a site. The solid line is no change. The dashed line is the overall shift, and "
        "the grey band its 95% interval. A site far from the dashed line changed differently from the rest."
    )


def _most_unlike_the_rest(changes: Changes, direction: int) -> list[dict[str, Any]]:
    sites = changes.sites
    clear = (sites["relative_qvalue"] <= changes.summary.settings.fdr) & (sites["relative_log2_fold"] * direction > 0)
    return sites[clear].nsmallest(_SITES_SHOWN, "relative_qvalue").to_dict("records")
