"""The four-class copula mixture: its margins, likelihood and posteriors.

Each locus has a latent pair z, smaller being stronger, and list j reports it when z_j ≤ K_j. The classes
are, in order: noise, only 1, only 2 and both.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr

from scop.model.ranks import Floats

_LOG_ROOT_2PI = 0.5 * np.log(2 * np.pi)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_GRID = np.linspace(0, 1, 256)


def log_density(x: Floats) -> Floats:
    return -0.5 * x * x - _LOG_ROOT_2PI


def density(x: Floats) -> Floats:
    return np.exp(log_density(x))


def both_above(a: float, b: float, rho: float) -> float:
    """P(x > a, y > b) for standard normals of correlation rho, by Plackett's integral."""
    half_arc = np.arcsin(rho) / 2
    sine = np.sin(half_arc * (_NODES + 1))
    integrand = np.exp(-(a * a + b * b - 2 * a * b * sine) / (2 * (1 - sine * sine)))
    return float(ndtr(-a) * ndtr(-b) + half_arc * (_WEIGHTS @ integrand) / (2 * np.pi))


@dataclass(frozen=True)
class Margin:
    """One list's latent scores: N(mu, sigma²) in share p, the rest N(0, 1)."""

    p: float
    mu: float
    sigma: float

    def standardise(self, z: Floats) -> Floats:
        return (z - self.mu) / self.sigma

    def cdf(self, z: Floats) -> Floats:
        return (1 - self.p) * ndtr(z) + self.p * ndtr(self.standardise(z))

    def pdf(self, z: Floats) -> Floats:
        return (1 - self.p) * density(z) + self.p / self.sigma * density(self.standardise(z))

    def latent(self, u: Floats, cutoff: float) -> Floats:
        """z = F⁻¹(u · F(cutoff)): read off a grid, then polished by Newton's method."""
        low = min(self.mu - 7 * self.sigma, cutoff - 7)
        grid = low + (cutoff - low) * _GRID
        cdf = self.cdf(grid)
        target, step = u * cdf[-1], grid[1] - low
        z = np.interp(np.log(target), np.log(cdf), grid)
        for _ in range(2):
            z -= np.minimum(np.maximum((self.cdf(z) - target) / self.pdf(z), -step), step)
        return z


@dataclass(frozen=True)
class Mixture:
    pi: Floats
    mu: Floats
    sigma: Floats
    cutoff: Floats
    rho: float

    @property
    def swapped(self) -> "Mixture":
        return Mixture(self.pi[[0, 2, 1, 3]], self.mu[::-1], self.sigma[::-1], self.cutoff[::-1], self.rho)

    def margin(self, j: int) -> Margin:
        return Margin(min(self.pi[1 + j] + self.pi[3], 1.0), self.mu[j], self.sigma[j])

    def latent(self, u: Floats, j: int) -> Floats:
        """z of list j's entries. A censored entry stands at the cutoff."""
        z = np.full(u.shape, self.cutoff[j])
        seen = ~np.isnan(u)
        z[seen] = self.margin(j).latent(u[seen], self.cutoff[j])
        return z

    def reported(self) -> float:
        """R, the chance that a locus is in either list."""
        k = (self.cutoff - self.mu) / self.sigma
        noise, signal = ndtr(-self.cutoff), ndtr(-k)
        both = both_above(k[0], k[1], self.rho)
        return float(1 - self.pi @ [noise[0] * noise[1], signal[0] * noise[1], noise[0] * signal[1], both])

    def log_terms(self, u1: Floats, u2: Floats) -> Floats:
        """log π_k h_k, with the classes on a new first axis. The two arrays broadcast."""
        x, noise, signal = [], [], []
        for j, u in enumerate((u1, u2)):
            z, censored = self.latent(u, j), np.isnan(u)
            x.append(self.margin(j).standardise(z))
            signal_tail = log_ndtr((self.mu[j] - self.cutoff[j]) / self.sigma[j])
            noise.append(np.where(censored, log_ndtr(-self.cutoff[j]), log_density(z)))
            signal.append(np.where(censored, signal_tail, log_density(x[j]) - np.log(self.sigma[j])))

        spread = np.sqrt(1 - self.rho**2)
        has_1, has_2 = ~np.isnan(u1), ~np.isnan(u2)
        residual = np.where(has_1, x[1] - self.rho * x[0], x[0] - self.rho * x[1]) / spread
        other_side = log_density(residual) - np.log(self.sigma[1] * spread)
        unshared = ~(has_1 & has_2)
        other_side[unshared] = log_ndtr(-residual[unshared])
        both = np.where(has_1, signal[0], signal[1]) + other_side

        log_h = (noise[0] + noise[1], signal[0] + noise[1], noise[0] + signal[1], both)
        with np.errstate(divide="ignore"):  # a dropped class has share 0
            return np.stack([log_pi + term for log_pi, term in zip(np.log(self.pi), log_h, strict=True)])

    def posteriors(self, u1: Floats, u2: Floats) -> Floats:
        terms = self.log_terms(u1, u2)
        weights = np.exp(terms - terms.max(axis=0))
        return weights / weights.sum(axis=0)

    def log_likelihood(self, u1: Floats, u2: Floats) -> Floats:
        """Each locus's rank likelihood, given that it is reported at all."""
        total = np.logaddexp.reduce(self.log_terms(u1, u2)) - np.log(self.reported())
        for j, u in enumerate((u1, u2)):
            margin = self.margin(j)
            jacobian = np.log(margin.cdf(self.cutoff[j])) - np.log(margin.pdf(self.latent(u, j)))
            total += np.where(np.isnan(u), 0, jacobian)
        return total

    def absent_from_other(self, u: Floats, j: int) -> Floats:
        """The chance that the other list lacks an entry that list j holds at u."""
        missing = np.full(1, np.nan)
        terms = self.log_terms(u, missing) if j == 0 else self.log_terms(missing, u)
        return np.exp(terms).sum(axis=0) / self.margin(j).pdf(self.latent(u, j))
