"""Wei and Ji's model of two lists, for replicates and for factors, with Li's IDR beside it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from scop.analysis.too_few import too_few
from scop.errors import FitError
from scop.lists.read import RankedList
from scop.loci.table import Loci
from scop.model import li
from scop.model.curves import TOP, Ranking, at_share, cat, global_idr
from scop.model.pair.fitting import Fit, fit_lists
from scop.model.ranks import Floats
from scop.records.notices import Notice
from scop.records.summaries.comparison import ListSummary, Summary
from scop.results.comparison import Comparison
from scop.settings import Settings


def add_pair_fit(result: Comparison, loci: Loci, lists: Sequence[RankedList], settings: Settings) -> None:
    """Fill in the columns and estimates of the two-list model. Where it can't be fitted they are NaN or None."""
    summary, scores = result.summary, loci.scores
    fitted = None
    try:
        fitted = fit_lists(scores, settings, summary.names, summary.counts.shared_by_local_chance)
    except FitError as error:
        summary.notices += list(too_few(lists, loci.left_after)) or [Notice("not_fitted", str(error))]
    else:
        summary.notices += fitted.notices
        summary.fitted, summary.converged, summary.parameters = True, fitted.converged, fitted.parameters

    rankings = [Ranking(column) for column in scores.T]
    curves = [_curve(j, rankings, scores, fitted) for j in (0, 1)]
    posteriors = fitted.posteriors if fitted else np.full((len(scores), 4), np.nan)
    result.curves = pd.concat(curves, ignore_index=True)
    result.loci = result.loci.assign(
        cop=posteriors[:, 3],
        p_noise=posteriors[:, 0],
        p_only_1=posteriors[:, 1],
        p_only_2=posteriors[:, 2],
        global_idr=fitted.global_idr if fitted else np.nan,
        idr_1=rankings[0].by_locus(curves[0]["idr"]),
        idr_2=rankings[1].by_locus(curves[1]["idr"]),
        li_idr=_li_idr(scores, summary),
    )
    if fitted:
        for j, entry in enumerate(summary.lists):
            _add_estimates(entry, posteriors[rankings[j].order][:, [3, 1 + j]], curves[j], settings.threshold)


def last_rank_under(threshold: float, curve: pd.DataFrame) -> int:
    """How many of a list's top entries, taken together, have an IDR within the threshold."""
    return int(curve["rank"].to_numpy()[curve["idr"] <= threshold].max(initial=0))


def _curve(j: int, rankings: list[Ranking], scores: Floats, fitted: Fit | None) -> pd.DataFrame:
    curve = fitted.curves[j] if fitted else {}
    return pd.DataFrame(
        {
            "list": j + 1,
            "rank": np.arange(1, len(rankings[j]) + 1),
            **{column: curve.get(column, np.nan) for column in ("cop", "cop_low", "cop_high")},
            "idr": np.maximum(1 - curve.get("cop", np.nan), 0),
            "naive_venn": rankings[j].running_mean(np.isnan(scores[:, 1 - j])),
            "cat": cat(rankings[j], rankings[1 - j]),
            "fitted_venn": curve.get("fitted_venn", np.nan),
        }
    )


def _li_idr(scores: Floats, summary: Summary) -> Floats:
    """Li's global IDR of the shared loci. Its parameters and its count go into the summary."""
    values, shared = np.full(len(scores), np.nan), ~np.isnan(scores).any(axis=1)
    if summary.fitted and shared.sum() >= li.MIN_SHARED:
        local, parameters = li.local_idr(scores[shared])
        values[shared] = global_idr(local)
        summary.li_parameters = {name: float(value) for name, value in parameters._asdict().items()}
        summary.counts.li_selected = int((values <= summary.settings.threshold).sum())
    return values


def _add_estimates(entry: ListSummary, signal: Floats, curve: pd.DataFrame, threshold: float) -> None:
    """`signal` has each of the list's entries' chances of being signal in both lists, and in this one alone."""
    both, own = map(float, signal.sum(axis=0))
    entry.cop = round(both / entry.entries, 6)
    entry.top_cop = round(float(at_share(curve["cop"].to_numpy(), TOP)), 6)
    entry.depth = last_rank_under(threshold, curve)
    entry.true_sites = round(both + own)
    entry.true_sites_shared = round(both / (both + own), 6) if both + own >= 1 else 0.0
