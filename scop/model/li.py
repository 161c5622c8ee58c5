"""The classic IDR of Li, Brown, Huang and Bickel (2011), a baseline that sees the shared loci alone.

As in that paper, larger z is stronger here.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtr

from scop.model.pair.mixture import Margin
from scop.model.ranks import Floats, RankTable, quantiles

MIN_SHARED = 20
_EDGES = np.append(ndtr(np.linspace(-4, 4, 127)), 1)
_MAX_STEPS, _SETTLED = 1000, 1e-4


class LiParameters(NamedTuple):
    mu: float = 2.6
    sigma: float = 1.3
    rho: float = 0.8
    p: float = 0.7

    def latent(self, u: Floats) -> Floats:
        grid = np.linspace(min(-6, self.mu - 6 * self.sigma), max(6, self.mu + 6 * self.sigma), 1000)
        return np.interp(1 - u, Margin(self.p, self.mu, self.sigma).cdf(grid), grid)

    def log_odds_of_signal(self, z1: Floats, z2: Floats) -> Floats:
        x1, x2, unexplained = (z1 - self.mu) / self.sigma, (z2 - self.mu) / self.sigma, 1 - self.rho**2
        prior = np.log(self.p / (1 - self.p) / self.sigma**2 / np.sqrt(unexplained))
        own_1, own_2 = ((z * z - x * x / unexplained) / 2 for z, x in ((z1, x1), (z2, x2)))
        return (prior + own_1) + own_2 + (self.rho / unexplained * x1) * x2


def local_idr(shared_scores: Floats) -> tuple[Floats, LiParameters]:
    """The noise posterior of each row of an n × 2 array that has no NaN."""
    u = quantiles(shared_scores)
    fitted = _estimate(RankTable.with_edges(u, _EDGES))
    z1, z2 = fitted.latent(u.T)
    # A locus weaker than the average noise is never reproducible, however well its two ranks agree.
    return np.where(z1 + z2 < 0, 1.0, expit(-fitted.log_odds_of_signal(z1, z2))), fitted


def untied(scores: Floats, seed: int) -> Floats:
    """Each column's ranks, with its ties in a random order of their own, as the idr tool takes them."""
    draws = np.random.default_rng(seed).random(scores.shape)
    return np.lexsort([draws, scores], axis=0).argsort(axis=0).astype(float)


def _estimate(table: RankTable) -> LiParameters:
    """Alternate pseudo-data and one EM step until the parameters stand still."""
    counts, u, current = table.counts[:-1, :-1], np.concatenate([table.u(0), table.u(1)]), LiParameters()
    for _ in range(_MAX_STEPS):
        z = current.latent(u)
        z1, z2 = z[: len(counts)], z[len(counts) :]
        weights = counts * expit(current.log_odds_of_signal(z1[:, None], z2)) + 1e-300
        by_bin = np.concatenate([weights.sum(axis=1), weights.sum(axis=0)])
        mu = np.average(z, weights=by_bin)
        variance = np.average((z - mu) ** 2, weights=by_bin) + 1e-12
        rho = (z1 - mu) @ weights @ (z2 - mu) / weights.sum() / variance
        values = [mu, np.sqrt(variance), rho, weights.sum() / table.total]
        previous, current = current, LiParameters(*np.clip(values, [0, 0.2, 0, 0.01], [20, 20, 0.99, 0.99]))
        if np.abs(np.subtract(current, previous)).max() < _SETTLED:
            break
    return current
