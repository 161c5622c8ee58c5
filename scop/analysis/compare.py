"""Lists to a comparison. A study's lists and a user's own, two or many, all come through here."""

import logging
from dataclasses import asdict, replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from msgspec import structs

from scop.analysis import replicates
from scop.analysis.bigwigs import about_order
from scop.analysis.called import called_peaks
from scop.analysis.inputs import Inputs, versions
from scop.analysis.overlap import CountedOverlap, count_overlap
from scop.analysis.pair import add_pair_fit
from scop.analysis.signal import measure_signal
from scop.analysis.widths import wide_shares
from scop.findings.replicates import about_replicates, needs_attention
from scop.findings.verdicts import verdict
from scop.genome.intervals import overlaps
from scop.loci.table import Loci, match_loci
from scop.model.curves import selection_idr
from scop.records.lists import PairedOn
from scop.records.summaries.comparison import ListSummary, PlaceInStudy, Relaxed, SettingsUsed, Summary, Without
from scop.results.comparison import Comparison, with_column_types
from scop.results.stored import SCHEMA_VERSION
from scop.settings import Settings

_OTHER_THRESHOLDS = (0.01, 0.05, 0.1, 0.2)

_log = logging.getLogger(__name__)


def compare_lists(inputs: Inputs, settings: Settings, place: PlaceInStudy | None = None) -> Comparison:
    result = compare_loci(match_loci(inputs.lists, settings, inputs.blacklist), inputs, settings, place)
    summary = result.summary
    if all(entry.peak_calling for entry in summary.lists):  # MACS3's scores always tie, and the user has no other
        summary.notices = [notice for notice in summary.notices if notice.code != "large_tie"]
    for entry in needs_attention(summary):
        _log.info("Selecting again without %s", entry.name)
        entry.without = _without(entry.name, result, inputs, settings)
    summary.notices[:0] = about_replicates(summary)
    if summary.fitted and place is None:  # a study makes its own tracks, and so can't mix them up
        summary.notices += about_order(result.loci, summary.names, inputs.tracks)
    result.signal = measure_signal(result, inputs.tracks)
    return result


def compare_loci(loci: Loci, inputs: Inputs, settings: Settings, place: PlaceInStudy | None = None) -> Comparison:
    """Count what the lists share, fit the models that suit the question, select, and judge."""
    result = Comparison(loci.table, pd.DataFrame(), _counted(loci, inputs, settings, place))
    summary = result.summary
    names = " against ".join(summary.names) if summary.is_pair else f"all {len(summary.lists)} lists together"
    _log.info("Fitting %s: %s loci, %s shared", names, f"{summary.counts.loci:,}", f"{summary.counts.shared:,}")
    if summary.is_pair:
        add_pair_fit(result, loci, inputs.lists, settings)
        if not settings.lone_peaks:
            _bar_lone_peaks(result)
    if summary.kind == "replicates":
        replicates.add_repeat_fit(result, loci, settings)
    if not summary.pairing.of_genes:
        result.called = called_peaks(result, loci)

    result.loci = with_column_types(result.loci)
    summary.counts.selected = len(result.selected)
    summary.selected_at = {f"{each:g}": int((result.loci["global_idr"] <= each).sum()) for each in _OTHER_THRESHOLDS}
    summary.finding = verdict(summary)
    return result


def _bar_lone_peaks(result: Comparison) -> None:
    """Select a pair by `cop` among its shared loci alone."""
    if result.summary.fitted:
        shared = result.scores.notna().all(axis=1)
        result.loci["global_idr"] = 1.0
        result.loci.loc[shared, "global_idr"] = selection_idr(result.loci.loc[shared, "cop"].to_numpy())


def _counted(loci: Loci, inputs: Inputs, settings: Settings, place: PlaceInStudy | None) -> Summary:
    """The part of the summary that needs no model."""
    lists, listed = inputs.lists, ~np.isnan(loci.scores)
    overlap = count_overlap(loci, judge_strictly=settings.kind == "replicates")
    if len(lists) > 2 and loci.paired_on is PairedOn.DOMAINS:
        overlap = _recounted_pair_by_pair(overlap, inputs, settings)
    wide = [None] * len(lists) if loci.paired_on.of_genes else wide_shares(loci.table, len(lists))
    # The selection goes by `cop` until the fit of the replicates says otherwise.
    used: dict[str, Any] = asdict(settings) | {"at_least": settings.lists_needed(len(lists)), "select": "cop"}
    return Summary(
        schema_version=SCHEMA_VERSION,
        kind=settings.kind,
        pairing=loci.paired_on,
        counts=overlap.counts,
        lists=[
            ListSummary(
                name=ranked.name,
                **structs.asdict(ranked.about),
                left_after=loci.left_after[j],
                entries=int(listed[:, j].sum()),
                shared=int((listed[listed[:, j]].sum(axis=1) > 1).sum()),
                relaxed=overlap.relaxed[j],
                wide_share=wide[j],
            )
            for j, ranked in enumerate(lists)
        ],
        agreement=overlap.agreement,
        notices=[*dict.fromkeys(notice for ranked in lists for notice in ranked.warnings), *loci.notices],
        settings=SettingsUsed(**used, blacklist=inputs.blacklist.about if inputs.blacklist else None),
        versions=versions(),
        study=place,
    )


def _recounted_pair_by_pair(overlap: CountedOverlap, inputs: Inputs, settings: Settings) -> CountedOverlap:
    """The agreement of each two lists by themselves. The domains of many are cut to what two cover, which flatters."""
    relaxed: list[Relaxed | None] = [None] * len(inputs.lists)
    agreement = []
    for j, k in combinations(range(len(inputs.lists)), 2):
        loci = match_loci([inputs.lists[j], inputs.lists[k]], settings, inputs.blacklist, suggest_rules=False)
        pair = count_overlap(loci, judge_strictly=True)
        relaxed[j], relaxed[k] = relaxed[j] or pair.relaxed[0], relaxed[k] or pair.relaxed[1]
        agreement.append(structs.replace(pair.agreement[0], lists=(j + 1, k + 1)))
    return CountedOverlap(overlap.counts, relaxed, agreement)


def _without(name: str, whole: Comparison, inputs: Inputs, settings: Settings) -> Without:
    """The selection just as a user would get it from the other lists, with their loci made afresh."""
    rest = inputs.only([ranked.name for ranked in inputs.lists if ranked.name != name])
    settings = replace(settings, bootstrap=0, at_least=min(whole.summary.settings.at_least, len(rest.lists)))
    loci = match_loci(rest.lists, settings, rest.blacklist, suggest_rules=False)
    theirs = compare_loci(loci, rest, settings).selected
    if whole.summary.pairing.of_genes:
        return Without(len(theirs), int(whole.selected["id"].isin(theirs["id"]).sum()))
    return Without(len(theirs), min(len(np.unique(rows)) for rows in overlaps(whole.selected, theirs)))
