"""The estimator in Wei and Ji's appendix: Kaplan-Meier margins, pseudo-data and EM."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr, ndtr

from scop.model.pair.mixture import Mixture, density, log_density
from scop.model.ranks import Floats, RankTable

BINS = 150
_GRID_POINTS = 5000
_MAX_ROUNDS, _MAX_EM_STEPS = 60, 10
_SETTLED = 1e-5  # change in log-likelihood per locus
_SHARES = ([0.25, 0.25, 0.25, 0.25], [0.45, 0.02, 0.02, 0.51], [0.03, 0.01, 0.01, 0.95])
_MEANS = (-2.5, -5.0)
_TINY = 1e-290


@dataclass(frozen=True)
class PaperFit:
    mixture: Mixture
    bic: float  # of the copula likelihood: the pseudo-data's own can't be compared between fits
    converged: bool
    start: Mixture

    @property
    def swapped(self) -> "PaperFit":
        return replace(self, mixture=self.mixture.swapped, start=self.start.swapped)

    def refitter(self, table: RankTable) -> "Callable[[RankTable], PaperFit]":
        # From the same start, since a fit that never settled would drift on from where it stopped.
        return partial(_iterate, start=self.start)

    def with_looser_bounds(self, table: RankTable) -> None:
        """The paper sets no bounds."""


def estimate(table: RankTable) -> list[PaperFit]:
    """The fit with the best copula likelihood over fixed starts."""
    shares = [np.array(pi) for pi in _SHARES]
    if not table.symmetric:
        counts = table.counts
        venn = np.array([0, counts[:, -1].sum(), counts[-1].sum(), counts[:-1, :-1].sum()])
        shares.append(0.92 * venn / table.total + 0.02)
    starts = [Mixture(pi, np.full(2, mu), np.ones(2), np.zeros(2), 0.0) for pi in shares for mu in _MEANS]
    return [min((_iterate(table, start) for start in starts), key=lambda fit: fit.bic)]


def _iterate(table: RankTable, start: Mixture) -> PaperFit:
    mixture, previous, converged = start, -np.inf, False
    for _ in range(_MAX_ROUNDS):
        mixture, value = _em(table, mixture, _pseudo_data(table, mixture))
        converged, previous = bool(abs(value - previous) < _SETTLED), value
        if converged:
            break
    z = _pseudo_data(table, mixture)
    _, _, mass = _class_terms(mixture, z)
    joint = (table.counts * np.log(mass)).sum()
    copula = joint - sum(table.sizes(j) @ np.log(mixture.margin(j).pdf(z[j][:-1]) + _TINY) for j in (0, 1))
    mixture = replace(mixture, cutoff=np.array([z[0][-1], z[1][-1]]))
    return PaperFit(mixture, float(7 * np.log(table.total) - 2 * copula), converged, start)


def _pseudo_data(table: RankTable, mixture: Mixture) -> list[Floats]:
    """z = G⁻¹(S) for each bin, then for the cutoff."""
    pseudo = []
    for j in (0, 1):
        margin = mixture.margin(j)
        # All censoring comes after the last entry, so Kaplan-Meier is the plain share of the union.
        listed = min(table.sizes(j).sum(), table.total - 1e-3)
        failed = np.append(table.u(j), 1) * listed / table.total
        reach = 5 * margin.sigma
        grid = np.linspace(min(-5, margin.mu - reach), max(5, margin.mu + reach), _GRID_POINTS)
        pseudo.append(np.interp(failed, margin.cdf(grid), grid))
    return pseudo


def _class_terms(mixture: Mixture, z: list[Floats]) -> tuple[list[Floats], Floats, Floats]:
    """Each side's noise and signal terms, the shares as a 2 × 2 table, and every cell's likelihood."""
    terms = []
    for j in (0, 1):
        x = mixture.margin(j).standardise(z[j])
        side = np.array([density(z[j]), density(x) / mixture.sigma[j]])
        side[:, -1] = ndtr(-z[j][-1]), ndtr(-x[-1])
        terms.append(side)
    shares = mixture.pi.reshape(2, 2).T
    return terms, shares, terms[0].T @ shares @ terms[1] + _TINY


def _em(table: RankTable, mixture: Mixture, z: list[Floats]) -> tuple[Mixture, float]:
    previous = -np.inf
    for _ in range(_MAX_EM_STEPS):
        (one, two), shares, mass = _class_terms(mixture, z)
        value = float((table.counts * np.log(mass)).sum() / table.total)
        if value - previous < _SETTLED:
            break
        previous, weights = value, table.counts / mass
        pi = (shares * (one @ weights @ two.T)).T.ravel() / table.total
        signal = [one[1] * (weights @ (shares[1] @ two)), two[1] * ((shares[:, 1] @ one) @ weights)]
        mu, sigma = _fit_signals(mixture, z, [w / table.total for w in signal])
        mixture = replace(mixture, pi=pi, mu=mu, sigma=sigma)
    return mixture, value


def _fit_signals(mixture: Mixture, z: list[Floats], weights: list[Floats]) -> tuple[Floats, Floats]:
    """The M-step for mu and sigma: two weighted normal samples, each censored at its last element."""
    moments = [[w[:-1] @ side[:-1] ** power for power in range(3)] for w, side in zip(weights, z, strict=True)]
    count, first, second = np.array(moments).T
    censored, cutoff = np.array([w[-1] for w in weights]), np.array([side[-1] for side in z])

    def minus_q(values: Floats) -> tuple[float, Floats]:
        mu, log_sigma = values[:2], values[2:]
        sigma = np.exp(log_sigma)
        squares, k = (second - 2 * mu * first + mu**2 * count) / sigma**2, (cutoff - mu) / sigma
        log_tail = log_ndtr(-k)
        hazard = censored * np.exp(log_density(k) - log_tail)
        value = squares / 2 + count * log_sigma - censored * log_tail
        d_mu = (mu * count - first) / sigma**2 - hazard / sigma
        return float(value.sum()), np.concatenate([d_mu, count - squares - hazard * k])

    start = np.concatenate([mixture.mu, np.log(mixture.sigma)])
    bounds = [(-20, 0)] * 2 + [(-2, 2)] * 2  # mu < 0 is the paper's; the rest keep the numbers finite
    found = minimize(minus_q, start, jac=True, method="L-BFGS-B", bounds=bounds).x
    return found[:2], np.exp(found[2:])
