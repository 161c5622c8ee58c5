"""Three or more replicates to one result."""

import logging
from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np
import pandas as pd
from msgspec import structs

from scop.analysis.pair import compare_lists, holds_genes, versions
from scop.lists.read import RankedList
from scop.loci.blacklist import Blacklist
from scop.loci.group_peaks import group_peaks
from scop.loci.intervals import overlaps
from scop.loci.pair_genes import pair_genes
from scop.model.joint.replicates import Replicates
from scop.records.summaries.comparison import SettingsUsed
from scop.records.summaries.joint import (
    JointCounts,
    JointParameters,
    JointSummary,
    Overlap,
    Replicate,
    Without,
)
from scop.results.comparison import Combination, with_column_types
from scop.results.joint_findings import about_replicates, needs_attention
from scop.settings import Settings

_FAILED_BELOW = 0.5  # sensitivity
_MOST_OVERLAPS = 20

_log = logging.getLogger(__name__)


def combine_lists(
    lists: Sequence[RankedList], settings: Settings, at_least: int, blacklist: Blacklist | None = None
) -> Combination:
    result = _analyse(lists, settings, at_least, blacklist)
    for entry in needs_attention(result.summary):
        _log.info("Selecting again without %s", entry.name)
        rest = [ranked for ranked in lists if ranked.name != entry.name]
        entry.without = _without(result, rest, replace(settings, bootstrap=0), at_least, blacklist)
    result.summary.notices[:0] = about_replicates(result.summary)
    return result


def _without(
    whole: Combination, rest: Sequence[RankedList], settings: Settings, at_least: int, blacklist: Blacklist | None
) -> Without:
    """Just as a user would get it from the other lists, their loci made afresh."""
    if len(rest) == 2:
        theirs = compare_lists(rest, settings, blacklist).selected
    else:
        theirs = _analyse(rest, settings, min(at_least, len(rest)), blacklist).selected
    if "id" in theirs:
        return Without(len(theirs), int(whole.selected["id"].isin(theirs["id"]).sum()))
    return Without(len(theirs), min(len(np.unique(rows)) for rows in overlaps(whole.selected, theirs)))


def _analyse(
    lists: Sequence[RankedList], settings: Settings, at_least: int, blacklist: Blacklist | None
) -> Combination:
    if holds_genes(lists, settings, blacklist):
        grouped = pair_genes(lists, settings.cutoff)
    else:
        grouped = group_peaks(lists, settings.window, blacklist, settings.pairing)
    _log.info("Fitting all %d lists together: %s loci", len(lists), f"{len(grouped.loci):,}")
    fit = Replicates(grouped.scores, [ranked.name for ranked in lists], at_least, settings.bootstrap, settings.seed)

    curves = [pd.DataFrame({"list": j + 1, **fit.curve(j)}) for j in range(len(lists))]
    idr = {f"idr_{j + 1}": fit.rankings[j].by_locus(curve["idr"].to_numpy()) for j, curve in enumerate(curves)}
    listed_in, selected = fit.listed.sum(axis=1), fit.global_idr <= settings.threshold
    added = pd.DataFrame({"listed_in": listed_in, "cop": fit.cop, "global_idr": fit.global_idr, **idr})
    parameters = fit.parameters()
    summary = JointSummary(
        fitted=parameters is not None,
        converged=fit.converged,
        pairing=grouped.rule,
        counts=JointCounts(
            len(added), int((listed_in > 1).sum()), int((listed_in == len(lists)).sum()), int(selected.sum())
        ),
        lists=[
            _replicate(fit, j, lists[j], grouped.left_after[j], curves[j], settings.threshold)
            for j in range(len(lists))
        ],
        overlaps=[Overlap(*each) for each in fit.overlaps(selected, _MOST_OVERLAPS)],
        parameters=JointParameters(**parameters) if parameters else None,
        notices=[*dict.fromkeys(n for ranked in lists for n in ranked.warnings), *grouped.warnings, *fit.notices],
        settings=SettingsUsed(
            **asdict(settings) | {"at_least": at_least}, blacklist=blacklist.about if blacklist else None
        ),
        versions=versions(),
    )
    loci = pd.concat([grouped.loci, added], axis=1)
    return Combination(with_column_types(loci), pd.concat(curves, ignore_index=True), summary)


def _replicate(
    fit: Replicates, j: int, ranked: RankedList, left_after: dict[str, int], curve: pd.DataFrame, threshold: float
) -> Replicate:
    sensitivity, others = fit.sensitivity(j), [len(fit.rankings[k]) for k in fit.taking_part if k != j]
    known = sensitivity is not None
    return Replicate(
        name=ranked.name,
        **structs.asdict(ranked.about),
        left_after=left_after,
        entries=len(curve),
        shared=int((fit.listed[:, j] & ~fit.alone(j)).sum()),
        cop=round(float(curve["cop"].iloc[-1]), 6) if known else None,
        depth=int(curve["rank"].to_numpy()[curve["idr"] <= threshold].max(initial=0)) if known else None,
        sensitivity=sensitivity,
        failed=sensitivity is not None and sensitivity < _FAILED_BELOW,
        shallow=bool(others and 2 * len(curve) < np.median(others)),
        without=None,
    )
