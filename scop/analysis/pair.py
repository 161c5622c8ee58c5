"""Two lists to a result. A study's lists and a user's own both come through here."""

import logging
import platform
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
import scipy
from msgspec import structs

from scop import __version__
from scop.analysis.inputs import require_one_kind
from scop.analysis.too_few import too_few
from scop.errors import FitError, InputError
from scop.lists.read import RankedList
from scop.loci.blacklist import Blacklist
from scop.loci.pair_genes import pair_genes
from scop.loci.pair_peaks import pair_peaks
from scop.loci.pairs import Pairs
from scop.model import li
from scop.model.curves import TOP, Ranking, at_share, cat, global_idr
from scop.model.pair.fitting import Fit, fit_lists
from scop.model.ranks import Floats
from scop.records.notices import Notice
from scop.records.summaries.comparison import Counts, ListSummary, Parameters, SettingsUsed, Summary
from scop.results.comparison import Comparison, with_column_types
from scop.settings import Settings

_log = logging.getLogger(__name__)


def compare_lists(lists: Sequence[RankedList], settings: Settings, blacklist: Blacklist | None = None) -> Comparison:
    genes = holds_genes(lists, settings, blacklist)
    pairs = (
        pair_genes(lists, settings.cutoff) if genes else pair_peaks(lists, settings.window, blacklist, settings.pairing)
    )
    result = analyse(pairs, lists, settings)
    result.summary.settings.blacklist = blacklist.about if blacklist else None
    return result


def holds_genes(lists: Sequence[RankedList], settings: Settings, blacklist: Blacklist | None) -> bool:
    """Or else peaks. The lists must agree, and the settings must suit them."""
    require_one_kind(lists)
    genes = lists[0].holds_genes
    if genes and blacklist:
        raise InputError("A blacklist removes peaks, and these lists hold genes. Leave it out.")
    if genes and settings.pairing != "auto":
        raise InputError("pairing is for peaks, and these lists hold genes, which pair on their ids. Leave it out.")
    return genes


def analyse(pairs: Pairs, lists: Sequence[RankedList], settings: Settings) -> Comparison:
    scores, names = pairs.scores, [ranked.name for ranked in lists]
    shared = ~np.isnan(scores).any(axis=1)
    _log.info("Fitting %s against %s: %s loci, %s shared", *names, f"{len(scores):,}", f"{shared.sum():,}")
    try:
        fitted = fit_lists(scores, settings, names, pairs.local_chance)
        doubts = fitted.notices
    except FitError as error:
        fitted, doubts = None, list(too_few(lists, pairs.left_after)) or [Notice("not_fitted", str(error))]

    li_idr, li_parameters = np.full(len(scores), np.nan), None
    if fitted and shared.sum() >= li.MIN_SHARED:
        local, li_parameters = li.local_idr(scores[shared])
        li_idr[shared] = global_idr(local)

    rankings = [Ranking(column) for column in scores.T]
    curves = [_curve(j, rankings, scores, fitted) for j in (0, 1)]
    posteriors = fitted.posteriors if fitted else np.full((len(scores), 4), np.nan)
    loci = pairs.loci.assign(
        cop=posteriors[:, 3],
        p_noise=posteriors[:, 0],
        p_only_1=posteriors[:, 1],
        p_only_2=posteriors[:, 2],
        global_idr=fitted.global_idr if fitted else np.nan,
        idr_1=rankings[0].by_locus(curves[0]["idr"]),
        idr_2=rankings[1].by_locus(curves[1]["idr"]),
        li_idr=li_idr,
    )
    summary = Summary(
        fitted=fitted is not None,
        converged=fitted is not None and fitted.converged,
        pairing=pairs.rule,
        counts=Counts(
            loci=len(loci),
            shared=int(shared.sum()),
            only_1=int(np.isnan(scores[:, 1]).sum()),
            only_2=int(np.isnan(scores[:, 0]).sum()),
            selected=int((loci["global_idr"] <= settings.threshold).sum()),
            li_selected=int((li_idr <= settings.threshold).sum()) if li_parameters else None,
            shared_by_chance=pairs.chance_overlap,
            shared_by_local_chance=pairs.local_chance,
        ),
        lists=[
            ListSummary(
                name=names[j],
                **structs.asdict(lists[j].about),
                left_after=pairs.left_after[j],
                entries=len(rankings[j]),
                **_estimates(j, loci, curves[j], settings.threshold),
            )
            for j in (0, 1)
        ],
        parameters=Parameters(**fitted.parameters) if fitted else None,
        li_parameters={k: float(v) for k, v in li_parameters._asdict().items()} if li_parameters else None,
        notices=[*dict.fromkeys(lists[0].warnings + lists[1].warnings), *pairs.warnings, *doubts],
        settings=SettingsUsed(**asdict(settings), blacklist=None),
        versions=versions(),
    )
    return Comparison(with_column_types(loci), pd.concat(curves, ignore_index=True), summary)


def versions() -> dict[str, str]:
    libraries = {module.__name__: module.__version__ for module in (np, scipy, pd)}
    return {"scop": __version__, "python": platform.python_version(), **libraries}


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


def _estimates(j: int, loci: pd.DataFrame, curve: pd.DataFrame, threshold: float) -> dict[str, Any]:
    """What the fit says of one list as a whole."""
    if curve["cop"].isna().all():
        return dict.fromkeys(("cop", "depth", "true_sites", "true_sites_shared"))
    listed = loci[loci[f"score_{j + 1}"].notna()]
    both, own = float(listed["cop"].sum()), float(listed[f"p_only_{j + 1}"].sum())
    return {
        "cop": round(both / len(listed), 6),
        "top_cop": round(float(at_share(curve["cop"].to_numpy(), TOP)), 6),
        "depth": int(curve["rank"].to_numpy()[curve["idr"] <= threshold].max(initial=0)),
        "true_sites": round(both + own),
        "true_sites_shared": round(both / (both + own), 6) if both + own >= 1 else 0.0,
    }
