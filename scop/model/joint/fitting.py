"""From the scores of several replicates to each locus's cop, and each list's curves."""

import logging
from dataclasses import dataclass

import numpy as np

from scop.errors import FitError
from scop.model.curves import Ranking
from scop.model.joint.bins import Rows
from scop.model.joint.estimate import bootstrap_errors, estimate
from scop.model.joint.mixture import JointMixture
from scop.model.joint.objective import to_mixture
from scop.model.pair.bands import half_width
from scop.model.ranks import Flags, Floats

_BINS_TO_FIT, _BINS_FOR_COP = 25, 155
_MOST_ROWS = 8000  # three lists seldom have so many; of more lists, the fit takes a sample

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class JointFit:
    """The mixture and the curves have the lists in the order of the columns that were fitted."""

    mixture: JointMixture
    converged: bool
    cop: Floats
    curves: list[dict[str, Floats]]  # by rank: cop_low, cop_high and fitted_venn

    def share_with(self, patterns: Flags) -> Floats:
        """For each row, the share of the loci that the fit expects in just those lists."""
        return self.mixture.mass(Rows.of_patterns(patterns)) / self.mixture.reported()


def longest_first(u: Floats) -> list[int]:
    """An order of the lists that goes by their content, so that the user's order can't steer the optimiser."""
    depth = np.where(np.isnan(u), 0, 1 + 1000 * u).astype(np.int64)
    keys = list(zip((depth > 0).sum(axis=0), depth.sum(axis=1) @ depth, strict=True))
    return sorted(range(len(keys)), key=keys.__getitem__, reverse=True)


def fit_jointly(u: Floats, at_least: int, bootstrap: int = 0, seed: int = 0) -> JointFit:
    """`u` has a column for each list, and no row that is all NaN. It should have `longest_first` order."""
    lists = u.shape[1]
    if lists < at_least:
        raise FitError(f"A locus must be signal in {at_least} lists, and only {lists} of these can take part.")
    if (np.nanmin(u, axis=0) < np.nanmax(u, axis=0)).sum() < 2:
        raise FitError("The model needs two lists whose scores are not all tied. Rank on another column.")

    coarse = Rows.of(u, _BINS_TO_FIT)[0]
    sample = coarse.thinned(_MOST_ROWS)
    found = estimate(sample)
    mixture = to_mixture(found.theta)
    fine, row = Rows.of(u, _BINS_FOR_COP)
    cop = mixture.cop(fine, at_least)[row]

    errors = None
    if bootstrap:
        _log.info("Resampling %d times for the bands", bootstrap)
        errors = bootstrap_errors(found.theta, sample, at_least, bootstrap, seed)
    curves = []
    for j, ranking in enumerate(map(Ranking, -u.T)):
        mean = ranking.running_mean(cop)
        reach = half_width(errors[j], coarse.by_bin(j), ranking, cop) if errors else np.nan
        alone = np.append(mixture.alone(j, fine.edges[j]), np.nan)[fine.bins[row, j]]
        curves.append(
            {
                "cop_low": np.maximum(mean - reach, 0),
                "cop_high": np.minimum(mean + reach, 1),
                "fitted_venn": ranking.running_mean(alone),
            }
        )
    return JointFit(mixture, found.converged, cop, curves)
