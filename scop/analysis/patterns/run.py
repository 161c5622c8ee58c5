"""Lists that have been read, to one result."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from math import fsum

import numpy as np
import pandas as pd
from msgspec import structs

from scop.analysis.inputs import Inputs, versions
from scop.analysis.patterns.assigning import assign, describe, doubts
from scop.analysis.patterns.names import names_for_tables
from scop.analysis.screen.library import too_short
from scop.analysis.signal import measure_groups
from scop.findings.patterns import about_as_few, finding, lacks_structure
from scop.lists.read import RankedList
from scop.loci.matching import Matching, values_by_locus
from scop.loci.peaks import locus_places, match_peaks
from scop.model.patterns.states import states_of
from scop.model.ranks import Flags, Floats, Ints, quantiles
from scop.records.lists import score_columns
from scop.records.notices import Notice
from scop.records.summaries.patterns import (
    FEWEST_LISTS,
    Meetings,
    PatternCounts,
    PatternList,
    PatternSettingsUsed,
    PatternsSummary,
)
from scop.records.summaries.screen import Skipped
from scop.results.patterns import PatternTables, exact_sets, with_column_types
from scop.settings import Settings

_log = logging.getLogger(__name__)


def find_patterns(
    inputs: Inputs, settings: Settings, patterns: int | None = None, skipped: Sequence[Skipped] = ()
) -> PatternTables:
    """Lists that are too short join `skipped`. Where fewer than three are left, the result is empty and says why."""
    settings = replace(settings, kind="cobinding")
    unusable = {ranked.name: why for ranked in inputs.lists if (why := _unusable(ranked, settings))}
    inputs = inputs.only([ranked.name for ranked in inputs.lists if ranked.name not in unusable])
    names, renamings = names_for_tables([ranked.name for ranked in inputs.lists])
    lists = [replace(ranked, name=name) for ranked, name in zip(inputs.lists, names, strict=True)]
    blacklist = inputs.blacklist.about if inputs.blacklist else None
    used = PatternSettingsUsed(settings.window, settings.pairing, patterns, blacklist)

    result = (
        _empty(len(lists), used)
        if len(lists) < FEWEST_LISTS
        else _analyse(replace(inputs, lists=lists), settings, used)
    )
    summary = result.summary
    summary.skipped = [*skipped, *unusable.values()]
    of_reading = (notice for ranked in lists for notice in ranked.warnings)
    summary.notices = list(dict.fromkeys([*summary.notices, *renamings, *of_reading]))
    summary.finding = finding(summary, result.sets)
    return result


def _unusable(ranked: RankedList, settings: Settings) -> Skipped | None:
    if ranked.holds_genes:
        text = f"{ranked.about.source or ranked.name} lists genes, and patterns are found among peaks."
        return Skipped(ranked.name, ranked.about.source, "unreadable", text)
    return too_short(ranked, settings)


def _empty(usable: int, used: PatternSettingsUsed) -> PatternTables:
    text = f"Patterns need {FEWEST_LISTS} lists of peaks or more, and {usable} could be used."
    summary = PatternsSummary(
        counts=PatternCounts(0, 0, 0, 0), notices=[Notice("too_few_lists", text)], settings=used, versions=versions()
    )
    loci = pd.DataFrame(columns=["chrom", "start", "end", "summit", "listed_in", "pattern", "p_pattern"], dtype=float)
    return PatternTables(with_column_types(loci), exact_sets(np.zeros((0, 0), dtype=bool), []), summary)


def _analyse(inputs: Inputs, settings: Settings, used: PatternSettingsUsed) -> PatternTables:
    names = [ranked.name for ranked in inputs.lists]
    matched = match_peaks(inputs.lists, settings, inputs.blacklist)
    places, members = locus_places(matched)
    scores = values_by_locus(matched.matching.sides, members, "score")
    listed = ~np.isnan(scores)
    listed_in = listed.sum(axis=1)
    entries, alone = listed.sum(axis=0).tolist(), listed[listed_in == 1].sum(axis=0).tolist()
    shared = np.flatnonzero(listed_in > 1)
    _log.info("Finding patterns among %d lists, which share %s sites", len(names), f"{len(shared):,}")

    order = _order_by_content(listed, places["summit"].to_numpy(), names)
    states, mean_ranks = states_of(scores)[:, order], _mean_ranks(scores, order)
    assignment = assign(states[shared], used.patterns)
    patterns = describe(assignment, states[shared], mean_ranks[shared], {names[j]: entries[j] for j in order})

    loci = pd.concat([places, pd.DataFrame(scores, columns=score_columns(len(names)), copy=False)], axis=1).assign(
        listed_in=listed_in,
        pattern=pd.Series(assignment.pattern, index=shared, dtype="Int64"),
        p_pattern=pd.Series(assignment.chance, index=shared),
    )
    sets = exact_sets(listed, names)
    summary = PatternsSummary(
        pairing=matched.matching.rule,
        converged=assignment.converged,
        counts=PatternCounts(len(loci), len(shared), int((listed_in == len(names)).sum()), len(sets)),
        lists=[
            PatternList(
                name=ranked.name,
                **structs.asdict(ranked.about),
                left_after=matched.left_after[j],
                entries=entries[j],
                alone=alone[j],
            )
            for j, ranked in enumerate(inputs.lists)
        ],
        patterns=patterns,
        held_out=assignment.held_out,
        meetings=_meetings(matched.matching, listed) if len(patterns) <= 1 else None,
        notices=[*matched.notices, *doubts(assignment, used.patterns)],
        settings=used,
        versions=versions(),
    )
    if patterns and lacks_structure(summary):
        patterns[0].name = "All shared sites"  # naming its factors would call them partners

    strongest_first = loci[[*places, "pattern"]].iloc[np.argsort(mean_ranks, kind="stable")]
    groups = {f"Pattern {number}": sites for number, sites in strongest_first.groupby("pattern")}
    signal = measure_groups(groups, inputs.tracks, whole_loci=not matched.matching.rule.has_windows)
    return PatternTables(with_column_types(loci), sets, summary, signal)


def _order_by_content(listed: Flags, summits: Ints, names: Sequence[str]) -> list[int]:
    """The model's order of the lists. Its starts depend on that, so it must not be the order that they came in."""
    return sorted(range(len(names)), key=lambda j: (listed[:, j].sum(), summits[listed[:, j]].sum(), names[j]))


def _mean_ranks(scores: Floats, order: Sequence[int]) -> Floats:
    """The mean rank of each locus's peaks, as a share of their lists. A list at a time, which spares memory."""
    total = sum(np.nan_to_num(quantiles(scores[:, [j]])[:, 0]) for j in order)
    return total / (~np.isnan(scores)).sum(axis=1)


def _meetings(matching: Matching, listed: Flags) -> Meetings:
    shared = listed[listed.sum(axis=1) > 1].astype(float)
    pairs, entries = np.triu_indices(listed.shape[1], 1), listed.sum(axis=0)
    seen, by_lengths = (shared.T @ shared)[pairs], np.outer(entries, entries)[pairs]
    expected = by_lengths * (seen.sum() / by_lengths.sum())
    even = all(map(about_as_few, seen, expected)) and all(map(about_as_few, expected, seen))
    return Meetings(int(seen.sum()), round(fsum(matching.local_chance[pairs]), 1), even)
