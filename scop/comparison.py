"""Two lists to a result. A study's lists and a user's own both come through here."""

import logging
import os
import platform
import re
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy

from scop import __version__
from scop.errors import FitError, InputError
from scop.lists.blacklist import Blacklist
from scop.lists.pair_genes import pair_genes
from scop.lists.pair_peaks import pair_peaks
from scop.lists.pairs import Pairs
from scop.lists.read import RankedList, Source, read_list
from scop.model import li
from scop.model.curves import Ranking, cat, global_idr
from scop.model.fitting import Fit, fit_lists
from scop.model.ranks import Floats
from scop.result import SCHEMA_VERSION, Result
from scop.settings import DEFAULTS, Settings

_log = logging.getLogger(__name__)
_SUFFIXES = r"(?i)(_peaks|_summits|_peak)?(\.(\w+peak|bed|xlsx?|cod|tsv|csv|txt|tab))*(\.b?gz)?$"


def compare(
    a: Source,
    b: Source,
    *,
    kind: str = DEFAULTS.kind,
    model: str = DEFAULTS.model,
    window: int = DEFAULTS.window,
    threshold: float = DEFAULTS.threshold,
    bootstrap: int = DEFAULTS.bootstrap,
    seed: int = DEFAULTS.seed,
    blacklist: Source | None = None,
    cutoff: float = DEFAULTS.cutoff,
    names: str | Sequence[str] | None = None,
    rank: str | int | Sequence[str | int | None] | None = None,
    better: str | Sequence[str | None] | None = None,
) -> Result:
    """Compare two ranked lists of peaks or of genes.

    Lists too short to fit still give a result: its `summary["fitted"]` is false, and a warning says why.

    Args:
        a: a path, a DataFrame or a PyRanges. The format is recognised from the content.
        b: likewise.
        kind: "replicates", or "cobinding" for two different factors.
        model: "correlated", or "paper" for Wei and Ji's own estimator.
        window: the width around each summit, in bp.
        threshold: the largest `global_idr` selected.
        bootstrap: resamples for the bands; 0 for none.
        seed: for the resamples. The fit itself is not random.
        blacklist: regions whose peaks are left out.
        cutoff: the p-value at which a complete gene table is cut.
        names: labels for tables and plots; by default from the file names.
        rank: the ranking column's name or 1-based number; one for both lists, or one for each.
        better: "high" or "low", likewise. Needed for a column that we don't know.

    Raises:
        InputError: a list or a setting can't be used. The message names the line and the cure.
    """
    settings = Settings(kind, model, window, threshold, bootstrap, seed, cutoff)
    lists = read_lists([a, b], names, rank, better)
    return compare_lists(lists, settings, None if blacklist is None else Blacklist(blacklist))


def read_lists(sources: Sequence[Source], names: Any = None, rank: Any = None, better: Any = None) -> list[RankedList]:
    def per_list(value: Any, setting: str) -> list[Any]:
        values = list(value) if isinstance(value, list | tuple | np.ndarray) else [value]
        if len(values) not in (1, len(sources)):
            raise InputError(f"{setting} has {len(values)} values for {len(sources)} lists. Give one, or one each.")
        return values * (len(sources) // len(values))

    labels = _names_of(sources) if names is None else [" ".join(str(n).split()) for n in per_list(names, "names")]
    labels = [
        f"{label} {i}".strip() if labels.count(label) > 1 or not label else label for i, label in enumerate(labels, 1)
    ]
    lists = list(map(read_list, sources, labels, per_list(rank, "rank"), per_list(better, "better")))
    for ranked in lists:
        how = "{format}, {rows:,} rows, ranked by {rank} ({better} is better)".format(**ranked.about)
        _log.info("%s: %s", ranked.name, how)
    return lists


def _names_of(sources: Sequence[Source]) -> list[str]:
    paths = [Path(source) if isinstance(source, str | os.PathLike) else Path("list") for source in sources]
    stems = [re.sub(_SUFFIXES, "", path.name, count=1) or path.name for path in paths]
    if len(set(stems)) < len(stems) and len({path.parent.name for path in paths}) == len(paths):
        return [path.absolute().parent.name for path in paths]  # rep1/peaks.bed and rep2/peaks.bed
    return stems


def require_one_kind(lists: Sequence[RankedList]) -> None:
    by_kind = {ranked.holds_genes: ranked.about["source"] or ranked.name for ranked in lists}
    if len(by_kind) > 1:
        raise InputError(
            f"{by_kind[True]} lists genes and {by_kind[False]} lists peaks, which can't be paired. "
            "Give lists of one kind."
        )


def compare_lists(lists: Sequence[RankedList], settings: Settings, blacklist: Blacklist | None = None) -> Result:
    require_one_kind(lists)
    genes = lists[0].holds_genes
    if genes and blacklist:
        raise InputError("A blacklist removes peaks, and these lists hold genes. Leave it out.")
    pairs = pair_genes(lists, settings.cutoff) if genes else pair_peaks(lists, settings.window, blacklist)
    result = analyse(pairs, lists, settings)
    result.summary["settings"]["blacklist"] = blacklist and blacklist.about
    return result


def analyse(pairs: Pairs, lists: Sequence[RankedList], settings: Settings) -> Result:
    scores, names = pairs.scores, [ranked.name for ranked in lists]
    shared = ~np.isnan(scores).any(axis=1)
    _log.info("Fitting %s against %s: %s loci, %s shared", *names, f"{len(scores):,}", f"{shared.sum():,}")
    try:
        fitted = fit_lists(scores, settings, names)
        doubts = fitted.warnings
    except FitError as error:
        fitted, doubts = None, [str(error)]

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
    summary = {
        "schema_version": SCHEMA_VERSION,
        "fitted": fitted is not None,
        "converged": fitted is not None and fitted.converged,
        "pairing": pairs.rule,
        "counts": {
            "loci": len(loci),
            "shared": int(shared.sum()),
            "only_1": int(np.isnan(scores[:, 1]).sum()),
            "only_2": int(np.isnan(scores[:, 0]).sum()),
            "selected": int((loci["global_idr"] <= settings.threshold).sum()),
            "li_selected": int((li_idr <= settings.threshold).sum()) if li_parameters else None,
            "shared_by_chance": pairs.chance_overlap,
        },
        "lists": [
            {"name": names[j], **lists[j].about, "left_after": pairs.left_after[j], "entries": len(rankings[j])}
            | _estimates(j, loci, curves[j], settings.threshold)
            for j in (0, 1)
        ],
        "parameters": fitted and fitted.parameters,
        "li_parameters": li_parameters and {k: float(v) for k, v in li_parameters._asdict().items()},
        "warnings": [*dict.fromkeys(lists[0].warnings + lists[1].warnings), *pairs.warnings, *doubts],
        "settings": asdict(settings),
        "versions": {
            "scop": __version__,
            "python": platform.python_version(),
            **{module.__name__: module.__version__ for module in (np, scipy, pd)},
        },
    }
    return Result(loci, pd.concat(curves, ignore_index=True), summary)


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
        "depth": int(curve["rank"].to_numpy()[curve["idr"] <= threshold].max(initial=0)),
        "true_sites": round(both + own),
        "true_sites_shared": round(both / (both + own), 6) if both + own >= 1 else 0.0,
    }
