"""Heat maps and mean profiles of the tracks, and what they show in words."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import batched
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from scop.records.notices import HANDFUL
from scop.records.summaries.signal import BINS, REACH, Around, LociGroup, Signal
from scop.report.figures.drawing import COLOURS, GREEN, GREY, LISTS, legend, panel, style, wrapped
from scop.report.rendering import Picture, picture

_SIDE_BY_SIDE = 3
_LINES = {"selected": "-", "shared": "-", "rejected": "-", "near_miss": "--", "own": ":", "named": "-"}


@dataclass(frozen=True)
class SignalSection:
    sentences: list[str]
    pictures: list[Picture]
    kinds: set[str]  # of the groups shown
    files: dict[str, str]  # by the name of the list


def signal_section(signal: Signal | None, names: list[str], folder: Path) -> SignalSection | None:
    """`names` are those of the lists."""
    if not signal or not signal.groups:
        return None
    place = "across" if signal.whole_loci else "around the summits of"
    sampled = " Long groups are sampled evenly." if any(group.measured < group.loci for group in signal.groups) else ""
    heat = (
        f"Each row is the mean signal {place} a few loci, best ranked at the top. "
        f"A sample has one colour scale, so compare down a column and not across.{sampled}"
    )
    tracks, pictures = range(len(signal.tracks)), []
    with style():
        for number, columns in enumerate(batched(tracks, _SIDE_BY_SIDE), 1):
            pictures.append(picture(_heat_map(signal, names, columns), folder, f"heat-{number}", "Heat map", heat))
        for k in tracks:
            title = f"Mean signal of {names[signal.tracks[k].of_list - 1]}"
            how = "A hump in the middle is signal in this sample, whether or not it was called. A flat line is none."
            pictures.append(picture(_profile(signal, names, k), folder, f"profile-{k + 1}", title, how))
    return SignalSection(
        [*(text for k in tracks for text in _sentences(signal, names, k)), *_about_rejected(signal)],
        pictures,
        {group.kind for group in signal.groups},
        {names[track.of_list - 1]: track.source for track in signal.tracks},
    )


def _label(group: LociGroup, names: list[str]) -> str:
    if group.label:
        return group.label
    caller = wrapped(names[group.called_by - 1], 22).replace("\n", " ") if group.called_by else ""
    return {"near_miss": f"Near misses, called in {caller}", "own": f"Only {caller}"}.get(
        group.kind, group.kind.capitalize()
    )


def mark_positions(axes: Axes, signal: Signal) -> None:
    if signal.whole_loci:
        axes.set_xticks([BINS / 3, 2 * BINS / 3], ["start", "end"])
    else:
        axes.set_xticks(BINS / 2 * (1 + np.array([-1000, 0, 1000]) / REACH), ["−1 kb", "summit", "+1 kb"])


def _heat_map(signal: Signal, names: list[str], columns: tuple[int, ...]) -> Axes:
    groups = signal.groups
    heights = np.clip(1.6 * np.sqrt([group.loci / max(g.loci for g in groups) for group in groups]), 0.7, None)
    total = heights.sum() + 0.06 * len(groups) + 1.45  # in inches, with the titles above and the scales below
    figure, width = Figure(figsize=(4.8, total)), 0.73 / len(columns)
    for column, k in enumerate(columns):
        images = [np.array(group.tracks[k].rows) for group in groups]
        values = np.concatenate(images)
        low = min(np.percentile(values, 1), 0)
        high = max(np.percentile(values, 98), low + 1e-6)  # a few towers must not leave the rest blank
        left, top = 0.27 + column * width, total - 0.5
        for group, image, height in zip(groups, images, heights, strict=True):
            axes = figure.add_axes((left, (top - height) / total, width - 0.03, height / total), xticks=[], yticks=[])
            top -= height + 0.06
            shown = axes.imshow(
                image, "Blues", vmin=low, vmax=high, aspect="auto", interpolation="none", extent=(0, BINS, 1, 0)
            )
            axes.spines[:].set(visible=True, color=GREY, linewidth=0.5)
            if group is groups[0]:
                axes.set_title(wrapped(names[signal.tracks[k].of_list - 1], 42 // len(columns)), fontsize=9)
            if not column:
                label = f"{textwrap.fill(_label(group, names), 17, max_lines=3, placeholder='…')}\n{group.loci:,} loci"
                axes.set_ylabel(label, rotation=0, ha="right", va="center", fontsize=8)
        mark_positions(axes, signal)
        axes.tick_params(labelsize=8 if len(columns) < 3 else 6.5)
        scale = figure.add_axes((left, 0.55 / total, width - 0.03, 0.09 / total))
        figure.colorbar(shown, scale, orientation="horizontal", ticks=MaxNLocator(3), extend="max")
        scale.set_xlabel(signal.tracks[k].unit, fontsize=8)
        scale.tick_params(labelsize=8)
    return axes


def _colour(group: LociGroup, number: int) -> str:
    if group.kind == "named":
        return COLOURS[number % len(COLOURS)]
    if group.called_by:
        return LISTS[group.called_by - 1]
    return GREY if group.kind == "rejected" else GREEN


def _profile(signal: Signal, names: list[str], k: int) -> Axes:
    track = signal.tracks[k]
    axes = panel("", f"Mean {track.unit}", names[track.of_list - 1])
    for number, group in enumerate(signal.groups):
        colour = _colour(group, number)
        values = np.array(group.tracks[k].profile, dtype=float)
        axes.plot(np.arange(BINS) + 0.5, values, _LINES[group.kind], color=colour, label=_label(group, names))
    axes.set(xlim=(0, BINS), ylim=(min(axes.dataLim.y0, 0) if np.isfinite(axes.dataLim.y0) else 0, None))
    mark_positions(axes, signal)
    legend(axes, columns=1)
    axes.get_legend().set_bbox_to_anchor((0.43, -0.09))  # type: ignore[union-attr]
    return axes


def _sentences(signal: Signal, names: list[str], k: int) -> Iterator[str]:
    """Figures and no verdict, since a user's own track may be on any scale."""
    track = signal.tracks[k]
    name, other = names[track.of_list - 1], 3 - track.of_list
    at = {(group.kind, group.called_by): group.tracks[k] for group in signal.groups}
    sizes = {(group.kind, group.called_by): group.loci for group in signal.groups}
    places: dict[tuple[str, int | None], str] = {
        ("shared", None): "the shared sites",
        ("selected", None): "the selected loci",
        ("rejected", None): "the rejected ones" if ("selected", None) in at else "the rejected loci",
    }
    if len(names) == 2:
        places["own", other] = f"the sites of {names[other - 1]} alone"
    figures = [f"{_figure(at[key])} at {place}" for key, place in places.items() if key in at]
    if figures:
        yield f"{name} has a mean {track.unit} of {', and '.join(figures)}."
    missed, count = at.get(("near_miss", other)), sizes.get(("near_miss", other), 0)
    if missed and count >= HANDFUL:
        yield f"At the {count:,} near misses that {name} did not call, it has {_figure(missed)}."
    measured = sum(group.measured for group in signal.groups)
    if (off := sum(group.tracks[k].off_track for group in signal.groups) / measured) >= 0.01:
        yield f"{off:.0%} of the loci lie outside the track of {name}. They are blank, and left out of its means."


def _about_rejected(signal: Signal) -> Iterator[str]:
    """A reader would take it for a fault that the rejected loci have more signal than the selected."""
    centres = {group.kind: [each.centre or 0 for each in group.tracks] for group in signal.groups}
    if {"selected", "rejected"} <= centres.keys() and np.greater(centres["rejected"], centres["selected"]).any():
        why = (
            "A mean across a long locus takes in its gaps, while a short one may be a single spike in one replicate."
            if signal.whole_loci
            else "A locus can be strong in one replicate and missing from the rest."
        )
        yield (
            "The rejected loci have the higher mean in at least one track. "
            f"Selection goes by the lists' ranks and their agreement, and not by this mean. {why}"
        )


def _figure(around: Around) -> str:
    if around.centre is None or around.flanks is None:
        return "no value"
    centre, flanks = (f"{v:,.1f}" if abs(v) >= 1 else f"{v:.2g}" for v in (around.centre, around.flanks))
    return f"{centre} ({flanks} in the flanks)"
