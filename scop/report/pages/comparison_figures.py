"""Which figures the report on a comparison has, and their captions."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from scop.records.summaries.comparison import Summary
from scop.report.figures import curves, pair, sets
from scop.report.figures.drawing import Drawn, style
from scop.report.figures.signal import SignalSection, signal_section
from scop.report.rendering import Picture, picture
from scop.results.comparison import Comparison


@dataclass(frozen=True)
class Figures:
    main: list[Picture]  # the one that answers the question comes first
    checks: list[Picture]  # of the fit, which the page folds away
    signal: SignalSection | None


def draw_figures(result: Comparison, folder: Path) -> Figures:
    main = _of_factors(result) if result.summary.kind == "cobinding" else _of_replicates(result)
    with style():
        signal = signal_section(result.signal, result.summary.names, folder)
        return Figures(_saved(main, folder), _saved(_checks_of_fit(result), folder), signal)


def _saved(figures: Iterable[Drawn], folder: Path) -> list[Picture]:
    return [picture(each.axes, folder, each.file, each.title, each.how_to_read) for each in figures]


def _of_factors(result: Comparison) -> Iterator[Drawn]:
    summary = result.summary
    if summary.fitted:
        band = " The shading is its 95% band." if summary.settings.bootstrap else ""
        how = (
            f"The solid line is the co-occurrence probability (COP): the estimated share of the top {summary.things} "
            f"that is signal in both lists, near misses included.{band} The dotted line counts the overlaps seen."
        )
        for j in (1, 2):
            yield Drawn(curves.of_factor(result, j), f"cop-{j}", f"Shared part of list {j}", how)
        how = "Overlaps as counted. Each tenth stands alone, so that no running mean hides a dip at the top."
        yield Drawn(pair.deciles(result), "deciles", "Sharing, from strong to weak", how)
        if len(pair.summit_distances(result)):
            how = (
                "A sharp spike at 0 means one spot for both. A broad or flat shape means neighbouring sites, or chance."
            )
            yield Drawn(pair.distances(result), "distances", "Distance between paired summits", how)
    yield from pair.overlap_and_ranks(result)


def _of_replicates(result: Comparison) -> Iterator[Drawn]:
    summary = result.summary
    for j, entry in enumerate(summary.lists, 1):
        if entry.in_fit:
            yield Drawn(
                curves.of_replicate(result, j),
                f"idr-{j}",
                f"How much of list {j} is found again",
                _how_to_read_curve(summary),
            )
    if summary.is_pair:
        yield from pair.overlap_and_ranks(result)
    elif summary.overlaps:
        shown = sum(each.seen for each in summary.overlaps)
        how = "Each bar counts the loci that just the lists with a dark dot hold, and its blue part is selected."
        if shown < summary.counts.loci:
            how += f" These hold {shown:,} of the {summary.counts.loci:,} loci."
        yield Drawn(sets.upset(summary), "upset", "Which lists hold each locus", how)


def _how_to_read_curve(summary: Summary) -> str:
    sentences = ["Higher is better."]
    if summary.repeat_parameters:
        sentences.append(f"Blue is the share of the top {summary.things} that a repeat should find.")
    if summary.is_pair or not summary.repeat_parameters:
        lists = "both lists" if summary.is_pair else f"{summary.settings.at_least} lists or more"
        sentences.append(
            f"Orange is the co-occurrence probability (COP), the share that the model takes for signal in {lists}."
        )
    if summary.settings.bootstrap:
        sentences.append("Shading is the 95% band, which assumes that the model is right and so is often too narrow.")
    if summary.li_parameters:
        sentences.append(f"The classic IDR sees only the shared {summary.things}.")
    return " ".join(sentences)


def _checks_of_fit(result: Comparison) -> Iterator[Drawn]:
    summary = result.summary
    if not summary.fitted:
        return
    if summary.kind == "cobinding":
        yield from pair.checks_of_fit(result)
    elif summary.is_pair:
        how = "Take the top k of each list: this is the share that they have in common. It needs no model."
        yield Drawn(pair.cat(result), "cat", "Correspondence at the top", how)
        yield from pair.checks_of_fit(result)
    else:
        how = "A line marks where the fit expects each bar to end. Wide gaps mean that the model suits them badly."
        yield Drawn(sets.seen_against_fitted(summary), "fit", "Check of fit", how)
