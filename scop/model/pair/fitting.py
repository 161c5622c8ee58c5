"""From an array of scores to posteriors, curves, bands and warnings."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from scop.errors import FitError, InputError
from scop.model.curves import Ranking, selection_idr
from scop.model.pair import bands, correlated, diagnostics, paper
from scop.model.ranks import MIN_ENTRIES, Floats, RankTable, quantiles
from scop.records.notices import Notice
from scop.settings import DEFAULTS, Kind, Model, Settings, within

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted model. Its arrays have a row for each row of the scores.

    Attributes:
        posteriors: n × 4; the chances of noise, only 1, only 2 and both.
        global_idr: the expected false share among all loci at least as good as each one; 1 − cop where cop < 0.5.
        curves: for each list, arrays by rank: `cop`, `cop_low`, `cop_high`, `naive_venn`, `fitted_venn`.
        parameters: `pi`, `mu`, `sigma`, `cutoff` and `rho`.
        converged: whether the estimator settled before its limit of iterations.
        warnings: reasons to doubt the fit, in plain words.
    """

    posteriors: Floats = field(repr=False)
    global_idr: Floats = field(repr=False)
    curves: list[dict[str, Floats]] = field(repr=False)
    parameters: dict[str, Any]
    converged: bool
    warnings: list[str]

    @property
    def cop(self) -> Floats:
        """The chance that each locus is signal in both lists."""
        return self.posteriors[:, 3]


@dataclass(frozen=True, eq=False)
class CodedFit(Fit):
    """Private. A fit with its warnings' codes."""

    notices: list[Notice] = field(repr=False)


def fit(
    scores: ArrayLike,
    *,
    kind: Kind = DEFAULTS.kind,
    model: Model = DEFAULTS.model,
    threshold: float = DEFAULTS.threshold,
    bootstrap: int = DEFAULTS.bootstrap,
    seed: int = DEFAULTS.seed,
    chance: float | None = None,
) -> Fit:
    """Fit the model to paired scores.

    Args:
        scores: n × 2, larger being better, with NaN where a list lacks the locus. Only ranks matter.
        kind: "replicates", or "cobinding" for two different factors.
        model: "correlated", or "paper" for Wei and Ji's own estimator.
        threshold: the global IDR at which rival fits are compared for the warnings.
        bootstrap: resamples for the bands; with 0 they are NaN.
        seed: for the resamples. The fit itself is not random.
        chance: for co-binding, how many loci the lists would share by chance, if you know.

    Raises:
        InputError: the array or a setting is malformed.
        FitError: a list has under 20 entries, or all of its scores are equal.
    """
    settings = Settings(kind=kind, model=model, threshold=threshold, bootstrap=bootstrap, seed=seed)
    if chance is not None and not within(chance, Real, 0, 1e18):
        raise InputError(f"chance is {chance!r}; it must be a number of loci, 0 or more.")
    return fit_lists(_as_scores(scores), settings, ("List 1", "List 2"), chance)


def fit_lists(scores: Floats, settings: Settings, names: Sequence[str], chance: float | None = None) -> CodedFit:
    _require_ranks(scores, names)
    u = quantiles(scores)
    table = RankTable.of(u, paper.BINS) if settings.model == "paper" else RankTable.of(u)
    fits = _estimate(table, settings, chance)
    mixture = fits[0].mixture
    posteriors = mixture.posteriors(u[:, 0], u[:, 1]).T
    cop = posteriors[:, 3]
    idr = selection_idr(cop)

    errors = None
    if settings.bootstrap:
        _log.info("Resampling %d times for the bands", settings.bootstrap)
        errors = bands.bootstrap_errors(fits, table, settings.bootstrap, settings.seed)
    curves = []
    for j, ranking in enumerate(map(Ranking, scores.T)):
        mean = ranking.running_mean(cop)
        reach = bands.half_width(errors[j], table.sizes(j), ranking, cop) if errors else np.nan
        absent = ranking.by_locus(mixture.absent_from_other(u[ranking.order, j], j))
        curves.append(
            {
                "cop": mean,
                "cop_low": np.maximum(mean - reach, 0),
                "cop_high": np.minimum(mean + reach, 1),
                "naive_venn": ranking.running_mean(np.isnan(scores[:, 1 - j])),
                "fitted_venn": ranking.running_mean(absent),
            }
        )
    selected = int((idr <= settings.threshold).sum())
    notices = [
        *diagnostics.about_ranks(scores, names),
        *diagnostics.about_fit(curves, names),
        *diagnostics.about_rivals(fits, table, settings.threshold, selected),
    ]
    if settings.kind == "replicates":  # co-binding always rests on its bounds, and so its answer is a range
        notices += diagnostics.about_bounds(fits[0], table, settings.threshold, selected)
    return CodedFit(
        posteriors=posteriors,
        global_idr=idr,
        curves=curves,
        parameters={name: np.asarray(value).tolist() for name, value in vars(mixture).items()},
        converged=fits[0].converged,
        warnings=[notice.text for notice in notices],
        notices=notices,
    )


def _estimate(table: RankTable, settings: Settings, chance: float | None) -> Sequence[bands.Estimate]:
    # One fixed order of the lists, so that swapping them can't lead the optimiser down another path.
    if table.swapped.counts.tolist() < table.counts.tolist():
        return [fit.swapped for fit in _estimate(table.swapped, settings, chance)]
    if settings.model == "paper":
        return paper.estimate(table)
    if settings.kind == "cobinding":
        return correlated.estimate_cobinding(table, chance)
    return correlated.estimate_replicates(table)


def _as_scores(scores: ArrayLike) -> Floats:
    try:
        array = np.ma.filled(np.ma.asarray(scores, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"scores must be numbers, with NaN where censored ({error}).") from None
    if array.ndim != 2 or array.shape[1] != 2:
        raise InputError(f"scores has shape {array.shape}; give a row per locus and a column per list, n × 2.")
    if (empty := np.isnan(array).all(axis=1)).any():
        raise InputError(f"Row {np.argmax(empty)} of scores is NaN in both lists. Drop such rows.")
    return array


def _require_ranks(scores: Floats, names: Sequence[str]) -> None:
    for name, column in zip(names, scores.T, strict=True):
        seen = column[~np.isnan(column)]
        if len(seen) < MIN_ENTRIES:
            raise FitError(
                f"{name} has too few entries to fit the model: {len(seen)}, where it needs {MIN_ENTRIES}. "
                "A more relaxed cutoff would give more."
            )
        if seen.min() == seen.max():
            raise FitError(f"All scores of {name} are tied, so it has no ranking. Rank on another column.")
