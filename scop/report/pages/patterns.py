"""report.html for patterns."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from scop.findings import patterns as words
from scop.findings.patterns import ExactSet
from scop.findings.words import percent
from scop.model.patterns.fitting import FEWEST_LOCI_TO_CHOOSE
from scop.records.notices import by_code
from scop.records.summaries.patterns import Pattern
from scop.records.summaries.signal import REACH
from scop.report.figures import patterns as figures
from scop.report.figures.drawing import style
from scop.report.methods.citations import CITATIONS
from scop.report.methods.patterns import finding_patterns
from scop.report.rendering import Picture, picture, render
from scop.results.patterns import PatternTables, bed_file

_MOST_SETS = 15
_MOST_DETAILED = 6  # lists in the table of patterns
_LEAST_DETAILED = 0.25  # the share of a pattern that such a list holds

_log = logging.getLogger(__name__)


class _Row(NamedTuple):
    pattern: Pattern
    file: str
    factors: str


def write_report(result: PatternTables, folder: Path) -> None:
    _log.info("Drawing the report of patterns")
    summary = result.summary
    few_lists = len(summary.lists) <= words.MOST_LISTS_FOR_SETS
    sets = words.commonest_sets(result.sets, _MOST_SETS, shared_only=not few_lists)
    no_structure = words.lacks_structure(summary)
    shows_patterns = summary.counts.shared >= FEWEST_LOCI_TO_CHOOSE and not no_structure
    with style():
        of_sets = list(_of_sets(result, sets, few_lists, folder))
        of_patterns = list(_of_patterns(result, folder)) if shows_patterns else []
        of_signal = list(_of_signal(result, folder))
        of_choice = list(_of_choice(result, folder))
    render(
        "patterns.html",
        folder / "report.html",
        summary=summary,
        finding=summary.finding,
        sites=words.sites,
        leads_with_sets=few_lists,
        sets=sets,
        no_structure=no_structure,
        near_chance=summary.meetings and words.near_chance(summary.meetings),
        shows_patterns=shows_patterns,
        rows=[_Row(each, bed_file(each.number), _factors(each)) for each in summary.patterns],
        busy=[each for each in summary.patterns if each.busy],
        pictures={"sets": of_sets, "patterns": of_patterns, "signal": of_signal, "choice": of_choice},
        warnings=by_code(summary.notices),
        methods=finding_patterns(summary),
        versions=summary.versions,
        citations=CITATIONS[:1],
    )


def _factors(pattern: Pattern) -> str:
    """Such as "USF1 96%, USF2 91%, MAX 41%"."""
    shares = {name: pattern.held[name] / pattern.loci for name in words.most_held_first(pattern.held)}
    common = [f"{name}\N{NO-BREAK SPACE}{percent(share)}" for name, share in shares.items() if share >= _LEAST_DETAILED]
    if len(common) > _MOST_DETAILED:
        return f"{', '.join(common[:_MOST_DETAILED])}, and {len(common) - _MOST_DETAILED} more"
    return ", ".join(common) or "none"


def _of_sets(result: PatternTables, sets: list[ExactSet], few_lists: bool, folder: Path) -> Iterator[Picture]:
    if not sets:
        return
    how = "Each bar counts the sites that just the factors with a dark dot hold."
    if not few_lists:
        shown, shared = sum(each.loci for each in sets), result.summary.counts.shared
        how += f" These sets hold {shown:,} of the {shared:,} shared sites. A factor in none of them has no row."
    yield picture(figures.upset(sets), folder, "upset", "Exact sets" if few_lists else "The commonest exact sets", how)


def _of_patterns(result: PatternTables, folder: Path) -> Iterator[Picture]:
    unprinted = f"Shares under {figures.LEAST_PRINTED:.0%} are not printed."
    how = f"Read down a column: the percentage of that pattern's sites that each factor holds. {unprinted}"
    yield picture(figures.shares_of_patterns(result.summary), folder, "patterns", "The factors of each pattern", how)
    how = (
        "Read along a row: the percentage of that factor's sites that falls in each pattern, or that no other "
        f"factor here holds. {unprinted}"
    )
    yield picture(figures.shares_of_lists(result.summary), folder, "factors", "Where each factor's sites fall", how)


def _of_signal(result: PatternTables, folder: Path) -> Iterator[Picture]:
    signal = result.signal
    if not signal or not signal.groups:
        return
    place = "across the sites and their flanks" if signal.whole_loci else f"within {REACH:,} bp of the summits"
    units = " or ".join(dict.fromkeys(track.unit for track in signal.tracks))
    how = (
        f"Each cell is a factor's mean {units} {place}. A row has one scale, whose top is at its right, so compare "
        "along a row. A hump is signal, whether or not a peak was called there."
    )
    if any(group.measured < group.loci for group in signal.groups):
        how += " Large patterns are sampled evenly."
    yield picture(figures.signal_by_pattern(result.summary, signal), folder, "signal", "The signal by pattern", how)


def _of_choice(result: PatternTables, folder: Path) -> Iterator[Picture]:
    if held_out := result.summary.held_out:
        how = (
            "Higher is better: how much better than one pattern each number describes sites that the fit had not seen."
        )
        yield picture(figures.held_out_gain(held_out), folder, "held-out", "The choice of how many patterns", how)
