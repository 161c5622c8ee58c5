"""The chance that a repeat of the experiment would call each locus, and the selection that follows from it."""

import numpy as np
import pandas as pd

from scop.analysis.pair import last_rank_under
from scop.findings.replicates import shallow_lists
from scop.loci.table import Loci
from scop.model.repeat.replicates import Replicates
from scop.model.repeat.sites import FAILED_BELOW
from scop.records.notices import Notice
from scop.records.summaries.comparison import Overlap, Summary
from scop.results.comparison import Comparison
from scop.settings import Settings

_MOST_OVERLAPS = 20
_REPEAT_CURVE = ["p_repeat", "p_repeat_low", "p_repeat_high"]
_OF_SELECTION_BY_COP = ("rival_fit", "rests_on_bound")  # notices whose figures are those of that selection


def add_repeat_fit(result: Comparison, loci: Loci, settings: Settings) -> None:
    """A pair has its two-list fit already, and gains these columns. For more lists, this fit is the only one."""
    summary = result.summary
    if summary.is_pair and not summary.fitted:
        result.loci["p_repeat"] = result.curves[_REPEAT_CURVE] = np.nan
        return
    fit = Replicates(loci.scores, summary.names, loci.crowding, settings.bootstrap, settings.seed)
    curves = [pd.DataFrame(fit.curve(j)) for j in range(len(summary.lists))]
    if not summary.is_pair:
        _as_joint_fit(result, fit, curves)
    result.loci["p_repeat"] = fit.p_repeat
    result.curves[_REPEAT_CURVE] = pd.concat(curves)[_REPEAT_CURVE].to_numpy()
    summary.repeat_parameters = fit.parameters()
    for j in fit.taking_part if fit.fitted else ():
        summary.lists[j].p_repeat = round(float(curves[j]["p_repeat"].iloc[-1]), 6)
    for entry in shallow_lists([entry for entry in summary.lists if entry.in_fit]):
        entry.shallow = True

    if not summary.is_pair or (fit.fitted and _selects_by_repeat(summary, settings)):
        summary.settings.select = "repeat"
        result.loci["global_idr"] = fit.global_idr(summary.settings.at_least, settings.lone_peaks)
        summary.converged = summary.converged and fit.converged
        summary.notices = [notice for notice in summary.notices if notice.code not in _OF_SELECTION_BY_COP]
        summary.notices += [notice for notice in fit.notices if not summary.warns_of(notice.code)]
    if fit.fitted:
        summary.counts.expected_in_repeat = round(result.selected["p_repeat"].sum())
    if not summary.is_pair:
        selected = (result.loci["global_idr"] <= settings.threshold).to_numpy()
        summary.overlaps = [Overlap(*each) for each in fit.overlaps(selected, _MOST_OVERLAPS)]


def _selects_by_repeat(pair: Summary, settings: Settings) -> bool:
    """Two gene tables, and the paper's own model, always go by `cop`."""
    return settings.select == "repeat" and settings.model != "paper" and not pair.pairing.of_genes


def _as_joint_fit(result: Comparison, fit: Replicates, curves: list[pd.DataFrame]) -> None:
    """Fill the columns and estimates that a pair gets from its two-list fit. `cop` is `p_repeat` here."""
    summary = result.summary
    tables = [
        pd.DataFrame(
            {
                "list": j,
                "rank": curve["rank"],
                **{f"cop{end}": curve[f"p_repeat{end}"] for end in ("", "_low", "_high")},
                "idr": np.maximum(1 - curve["p_repeat"], 0),
                **curve[["naive_venn", "cat", "fitted_venn"]],
            }
        )
        for j, curve in enumerate(curves, 1)
    ]
    idr = {f"idr_{j + 1}": fit.rankings[j].by_locus(table["idr"].to_numpy()) for j, table in enumerate(tables)}
    result.loci = result.loci.assign(listed_in=fit.listed.sum(axis=1), cop=fit.p_repeat, global_idr=np.nan, **idr)
    result.curves = pd.concat(tables, ignore_index=True)
    summary.fitted, summary.converged, summary.parameters = fit.fitted, fit.converged, fit.parameters()
    summary.notices += fit.notices
    if fit.fitted and len(fit.taking_part) < summary.settings.at_least:
        text = f"A locus must be in {summary.settings.at_least} lists, and only {len(fit.taking_part)} can take part."
        summary.notices.append(Notice("too_few_lists", f"{text} Lower at_least."))
    for j, (entry, table) in enumerate(zip(summary.lists, tables, strict=True)):
        entry.shared, entry.sensitivity = int((fit.listed[:, j] & ~fit.alone(j)).sum()), fit.sensitivity(j)
        if entry.sensitivity is not None:
            entry.cop = round(float(table["cop"].iloc[-1]), 6)
            entry.depth = last_rank_under(summary.settings.threshold, table)
            entry.failed = entry.sensitivity < FAILED_BELOW
