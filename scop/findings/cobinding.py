"""How far two factors share their sites. It is a finding and not a grade, so pages show the headline alone."""

import math

from scop.findings.replicates import UNRELATED
from scop.findings.words import percent
from scop.model.curves import screening_score
from scop.records.summaries.comparison import Finding, Summary

_MOST, _ABOUT_HALF = 0.55, 0.4
_SHARED_TOP = 20  # entries of each list that pass the threshold, from its top down
_ABOVE_CHANCE = 3  # times


def shares(summary: Summary) -> list[float]:
    """For each list, the part that was seen to be shared, less what chance would give."""
    (overlap,) = summary.agreement
    return [overlap.beyond_chance(entries) for entries in overlap.entries]


def score(summary: Summary) -> float:
    """The score of a screen: how far the strongest quarter of each list is shared with the other."""
    return screening_score(*(math.nan if entry.top_cop is None else entry.top_cop for entry in summary.lists))


def times_chance(summary: Summary) -> float | None:
    """How many times larger the overlap is than chance would make it, where that is clearly so."""
    (overlap,) = summary.agreement
    if overlap.chance is None or overlap.shared <= _ABOVE_CHANCE * (overlap.chance + 1):
        return None
    return overlap.shared / max(overlap.chance, 1)


def verdict(summary: Summary) -> Finding:
    sites = summary.sites
    (low, outer), (high, inner) = sorted(zip(shares(summary), summary.names, strict=True))
    figures = f"{percent(high)} of those of {inner}, and {percent(low)} of those of {outer}"
    if high < UNRELATED:
        tops_shared = all((entry.depth or 0) >= _SHARED_TOP for entry in summary.lists)
        if times_chance(summary):
            headline = f"Few {sites} are shared, though more than by chance: {figures}"
        else:
            headline = f"Largely unrelated: few {sites} are shared beyond chance"
        return Finding("partly shared", "fair", headline) if tops_shared else Finding("unrelated", "bad", headline)
    if low >= _MOST:
        return Finding("mostly shared", "good", f"Most {sites} are shared: {figures}")
    if high >= _MOST:
        headline = f"Most {sites} of {inner} are shared ({percent(high)}), and {percent(low)} of those of {outer}"
    elif low >= _ABOUT_HALF:
        headline = f"About half of the {sites} are shared: {figures}"
    else:
        headline = f"Some {sites} are shared: {figures}"
    return Finding("partly shared", "fair", headline)
