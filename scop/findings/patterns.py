"""Patterns in words: their names, which of them are busy, and the headline."""

from collections import defaultdict
from collections.abc import Sequence
from math import sqrt
from typing import Final, NamedTuple

import pandas as pd

from scop.findings.words import counted, in_words
from scop.model.patterns.fitting import FEWEST_LOCI_TO_CHOOSE
from scop.records.summaries.comparison import Finding
from scop.records.summaries.patterns import Meetings, Pattern, PatternsSummary
from scop.results.patterns import SEPARATOR, by_name

MOST_LISTS_FOR_SETS = 4  # so few lists have at most 15 sets, which can all be read

_TONE: Final = "plain"  # co-binding is a finding, and not a grade
_MOST_NAMED = 4  # lists in a name
_CLEARLY_WEAKER = 0.1  # in mean rank
_CLEARLY_MORE_LISTS = 1.5  # at a locus
_MOST_IN_BRIEF = 4  # patterns
_NEARLY_ALL = 0.9


class ExactSet(NamedTuple):
    lists: list[str]
    loci: int

    @property
    def name(self) -> str:
        return _together(self.lists, most=len(self.lists)) if len(self.lists) > 1 else f"{self.lists[0]} alone"


def commonest_sets(sets: pd.DataFrame, most: int, shared_only: bool) -> list[ExactSet]:
    """`sets` has the rows of sets.tsv."""
    if shared_only:
        sets = sets[sets["lists"].str.contains(SEPARATOR, regex=False)]
    return [ExactSet(names.split(SEPARATOR), int(loci)) for names, loci in sets.head(most).itertuples(index=False)]


def most_held_first(held: dict[str, int]) -> list[str]:
    return sorted(by_name(list(held)), key=lambda name: -held[name])


def is_busy(mean_lists: float, lists: int) -> bool:
    """Whether, beside any two lists, over a quarter of the others hold a typical site. A trio is never busy."""
    return mean_lists > max(2 + (lists - 2) / 4, 3.5)


def main_lists(listed: pd.DataFrame, entries: dict[str, int]) -> list[str]:
    """A pattern's commonest list, if it holds over half of the loci, and those that join it at over half of them.

    `listed` says which lists hold each of the pattern's loci, and `entries` gives the lists' lengths. The order is by
    a list's share of the pattern times the pattern's share of it: by the first alone, a long list would always lead.
    """
    held = listed.sum()
    with_commonest = listed[listed[held.idxmax()]].sum()
    main = with_commonest.index[with_commonest > len(listed) / 2]
    return sorted(main, key=lambda name: -(held[name] ** 2) / entries[name])


def name_patterns(patterns: Sequence[Pattern]) -> None:
    """Name each pattern by its main lists, and tell apart those that have the same ones."""
    alike = defaultdict(list)
    for pattern in patterns:
        pattern.name = _name_by_lists(pattern)
        alike[frozenset(pattern.main) or pattern.name].append(pattern)
    for group in alike.values():
        fewest_lists = min(pattern.mean_lists for pattern in group)
        rest = []
        for pattern in group:
            if pattern.mean_lists >= fewest_lists + _CLEARLY_MORE_LISTS:
                pattern.name += " (among more factors)"
            else:
                rest.append(pattern)
        rest.sort(key=lambda pattern: pattern.mean_rank)
        if rest[-1].mean_rank - rest[0].mean_rank >= _CLEARLY_WEAKER:
            rest[0].name += " (stronger peaks)"
            rest[-1].name += " (weaker peaks)"


def _name_by_lists(pattern: Pattern) -> str:
    if len(pattern.main) > 1:
        return _together([*by_name(pattern.main[:2]), *pattern.main[2:]], _MOST_NAMED)
    if pattern.main:
        return f"{pattern.main[0]} with various others"
    return "A mix of {}, {} and others".format(*most_held_first(pattern.held))


def _together(names: Sequence[str], most: int) -> str:
    """Such as "A with B", "A with B and C", or "A with B, C and 5 more"."""
    first, *others = names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]
    return f"{first} with {in_words(others)}"


def sites(count: int) -> str:
    return counted(count, "sites")


def about_as_few(count: float, other: float) -> bool:
    """Whether a count is at most twice another, give or take the noise of counting."""
    return count <= 2 * other + 3 * sqrt(other) + 3


def near_chance(meetings: Meetings) -> bool:
    return about_as_few(meetings.seen, meetings.by_chance)


def lacks_structure(summary: PatternsSummary) -> bool:
    """Whether the lists meet only by chance, or share sites with no factors keeping to each other."""
    if not summary.meetings:
        return False
    if near_chance(summary.meetings):
        return True
    # One pattern also describes a factor with partners that avoid each other, and factors that are always together.
    if not summary.held_out or not summary.meetings.even:
        return False
    (only,) = summary.patterns
    return sum(held >= _NEARLY_ALL * only.loci for held in only.held.values()) < 2


def in_brief(summary: PatternsSummary) -> list[str]:
    """What an index adds to the headline: the largest patterns that are not busy, and any lists left out."""
    sentences = []
    telling = [each for each in summary.patterns if len(each.main) > 1 and not each.busy][:_MOST_IN_BRIEF]
    if telling and len(summary.patterns) > 1 and len(summary.lists) > MOST_LISTS_FOR_SETS:
        sentences.append(f"They include {'; '.join(f'{each.name}: {sites(each.loci)}' for each in telling)}.")
        sentences.append("A site of a pattern need not hold every factor in its name, so these are not overlaps.")
    if summary.skipped:
        sentences.append(f"Skipped: {in_words([each.name for each in summary.skipped])}.")
    return sentences


def finding(summary: PatternsSummary, sets: pd.DataFrame) -> Finding:
    shared, lists = summary.counts.shared, len(summary.lists)
    if not summary.pairing:
        return Finding("too few lists", _TONE, "Too few lists could be used to look for patterns")
    if summary.meetings and near_chance(summary.meetings):
        return Finding("no structure", _TONE, "No structure: these factors meet little or no more than by chance")
    if lacks_structure(summary):
        return Finding("no structure", _TONE, "No structure: these factors share sites, but form no groups")
    if shared < FEWEST_LOCI_TO_CHOOSE:
        return Finding("too few sites", _TONE, f"Too few sites are shared to look for patterns: {shared}")
    word = "one pattern" if len(summary.patterns) == 1 else f"{len(summary.patterns)} patterns"
    if lists <= MOST_LISTS_FOR_SETS:
        (commonest,) = commonest_sets(sets, 1, shared_only=True)
        return Finding(word, _TONE, f"The commonest shared set is {commonest.name}: {sites(commonest.loci)}")
    if len(summary.patterns) == 1:
        return Finding(word, _TONE, f"One pattern, {summary.patterns[0].name}: {sites(shared)}")
    return Finding(word, _TONE, f"{word} describe the {sites(shared)} that two or more of these {lists} factors share")
