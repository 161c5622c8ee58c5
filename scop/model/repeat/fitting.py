"""From the ranks of two or more replicates to each locus's chance of a repeat, and each list's curves."""

import logging
from collections.abc import Sequence

import numpy as np

from scop.errors import FitError
from scop.model.curves import Ranking
from scop.model.pair.bands import half_width
from scop.model.pair.mixture import density
from scop.model.ranks import Flags, Floats
from scop.model.repeat.bins import Rows
from scop.model.repeat.estimate import Problem
from scop.model.repeat.objective import to_model
from scop.model.repeat.sites import CUTOFF, STRENGTHS, TINY, SiteModel

_BINS_TO_FIT, _BINS_TO_PREDICT = 25, 155
_MOST_ROWS = 8000  # three lists seldom have so many; of more lists, the fit takes a sample
_LEAST_CROWDING = 1e-9

_log = logging.getLogger(__name__)


def longest_first(u: Floats) -> list[int]:
    """An order of the lists that goes by their content, so that the user's order can't steer the optimiser."""
    place = np.where(np.isnan(u), 0, 1 + 1000 * u).astype(np.int64)
    keys = list(zip((place > 0).sum(axis=0), place.sum(axis=1) @ place, strict=True))
    return sorted(range(len(keys)), key=keys.__getitem__, reverse=True)


class RepeatFit:
    """The model fitted to `u`, which has a column for each list, in `longest_first` order, and no row of NaN alone."""

    def __init__(self, u: Floats, crowding: Floats, bootstrap: int = 0, seed: int = 0) -> None:
        if u.shape[1] < 2:
            raise FitError(f"The model needs two lists, and only {u.shape[1]} of these can take part.")
        if (np.nanmin(u, axis=0) < np.nanmax(u, axis=0)).sum() < 2:
            raise FitError("The model needs two lists whose scores are not all tied, since it goes by their ranks.")

        self._entries = np.count_nonzero(~np.isnan(u), axis=0)
        self._coarse = Rows.of(u, _BINS_TO_FIT)[0]
        problem = Problem(
            self._coarse.thinned(_MOST_ROWS), np.maximum(crowding, _LEAST_CROWDING), self._entries.astype(float)
        )
        theta, self.converged = problem.estimate()
        self.model = to_model(theta, problem.crowding)
        self._fine, self._row = Rows.of(u, _BINS_TO_PREDICT)
        self.p_repeat = self.model.chance_of(self.model.found_by_repeat, self._fine)[self._row]
        self._alone = self.model.alone(self._fine.edges)

        self._errors: Floats | None = None
        if bootstrap:
            _log.info("Resampling %d times for the bands of the chance of a repeat", bootstrap)
            self._errors = problem.bootstrap_errors(theta, bootstrap, seed)

    def p_found_by(self, entries: Sequence[int]) -> Floats:
        """Each locus's chance of being in at least one of some further replicates of these lengths."""
        sizes = np.maximum(np.multiply(entries, self.model.sizes.sum() / self._entries.sum()), TINY)
        return self.model.chance_of(self.model.found_by(self.model.depth_for(sizes)), self._fine)[self._row]

    def p_alone(self, j: int) -> Floats:
        """For each locus, the fitted chance that no other list holds an entry of its rank in list j."""
        return np.append(self._alone[j], np.nan)[self._fine.bins[self._row, j]]

    def half_width(self, j: int, ranking: Ranking, p_repeat: Floats) -> Floats | float:
        """Half the width of the band down list j, or NaN without resamples."""
        if self._errors is None:
            return np.nan
        sizes = self._coarse.by_bin()[j]
        return half_width(self._errors[j][sizes > 0], sizes[sizes > 0], ranking, p_repeat)

    def share_with(self, patterns: Flags) -> Floats:
        """For each row of `patterns`, the share of the loci that the fit expects in just those lists."""
        return self.model.share_of(Rows.of_patterns(patterns))


def describe(model: SiteModel) -> dict[str, float | Floats]:
    """The parameters under the names that summary.json has always had, and then the model's own."""
    readings, w = model.readings, model.weights
    artefacts = model.artefacts * (readings.called @ w)
    pi_site = model.seen / model.total
    per_private = (1 - pi_site) / (artefacts + model.noise).sum()

    # The moments of a normal reading above the cutoff, by list and class, summed over the sites.
    at_cutoff = readings.sd * density((readings.mean - CUTOFF) / readings.sd)
    first = readings.mean * readings.called + at_cutoff
    second = (readings.mean**2 + readings.sd**2) * readings.called + (readings.mean + CUTOFF) * at_cutoff
    called = readings.called @ w
    mean, strength = first @ w / called, readings.called @ (w * STRENGTHS) / called
    sigma = np.sqrt(second @ w / called - mean**2)
    strength_sd = np.sqrt(readings.called @ (w * STRENGTHS**2) / called - strength**2)
    return {
        "pi_noise": per_private * model.noise.sum(),
        "pi_site": pi_site,
        "pi_own": per_private * artefacts,
        "mu": -mean,
        "sigma": sigma,
        "cutoff": np.full(len(mean), -CUTOFF),
        "loading": (first @ (w * STRENGTHS) / called - mean * strength) / (sigma * strength_sd),
        "sensitivity": model.sensitivity,
        "alpha": model.alpha,
        "beta": model.beta,
        "spread": model.spread,
        "depth": model.depth,
        "artefacts": model.artefacts,
        "noise": model.noise,
        "crowding": model.crowding,
    }
