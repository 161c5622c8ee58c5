"""95% bands for the COP curves, from a bootstrap of the binned counts."""

from collections.abc import Sequence

import numpy as np
from scipy.special import stdtrit

from scop.model.curves import Ranking
from scop.model.pair.correlated import Candidate
from scop.model.pair.mixture import Mixture
from scop.model.pair.paper import PaperFit
from scop.model.ranks import Floats, RankTable

type Estimate = Candidate | PaperFit

_MOST_RIVALS = 4


def cop_by_cell(mixture: Mixture, table: RankTable) -> Floats:
    u1, u2 = (np.append(table.u(j), np.nan) for j in (0, 1))
    return mixture.posteriors(u1[:, None], u2)[3]


def curves_by_bin(mixture: Mixture, table: RankTable) -> list[Floats]:
    """COP_1 and COP_2 at the end of each bin."""
    both = table.counts * cop_by_cell(mixture, table)
    return [np.cumsum(both.sum(axis=1 - j)[:-1]) / np.cumsum(table.sizes(j)) for j in (0, 1)]


def bootstrap_errors(fits: Sequence[Estimate], table: RankTable, resamples: int, seed: int) -> list[Floats]:
    """How far the resamples' curves stray, by bin. Each resample chooses afresh among the close fits."""
    rng = np.random.default_rng(seed)
    centre = curves_by_bin(fits[0].mixture, table)
    squares = [np.zeros_like(curve) for curve in centre]
    refits = [fit.refitter(table) for fit in fits[:_MOST_RIVALS]]
    for _ in range(resamples):
        resampled = table.resample(rng)
        if not (resampled.sizes(0).size and resampled.sizes(1).size):
            continue
        best = min((refit(resampled) for refit in refits), key=lambda fit: fit.bic)
        for j, curve in enumerate(curves_by_bin(best.mixture, table)):
            squares[j] += (curve - centre[j]) ** 2
    return [stdtrit(resamples, 0.975) * np.sqrt(total / resamples) for total in squares]


def half_width(errors: Floats, bin_sizes: Floats, ranking: Ranking, chances: Floats) -> Floats:
    """Half the width of a band, by rank. It is for these very loci, so their own luck counts beside the fit's error."""
    from_fit = np.interp(ranking.depth, np.cumsum(bin_sizes), errors)
    from_loci = 1.96 * np.sqrt(ranking.running_mean(chances * (1 - chances)) / ranking.depth)
    return np.hypot(from_fit, from_loci) + 0.5 / ranking.depth  # a share of k loci moves in steps of 1/k
