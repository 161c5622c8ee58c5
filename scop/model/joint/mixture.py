"""The joint mixture: the mass of each row of rank bins, and the chance that it is signal in enough lists.

Given its class the lists are independent. The classes are, in order: noise, each list's own, and a site at
each of `STRENGTHS`, which stand for the integral over a site's strength.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from scop.model.joint.bins import Rows
from scop.model.pair.mixture import Margin, density
from scop.model.ranks import Floats

STRENGTHS = np.linspace(-4.5, 4.5, 61)
_WEIGHTS = density(STRENGTHS) / density(STRENGTHS).sum()
_TINY = 1e-100
_CHUNK = 1000  # rows whose terms stay in the processor's cache


@dataclass(frozen=True)
class JointMixture:
    pi_noise: float
    pi_site: float
    pi_own: Floats
    mu: Floats
    sigma: Floats
    cutoff: Floats
    loading: Floats
    sensitivity: Floats

    @property
    def shares(self) -> Floats:
        """Of each class."""
        return np.concatenate([[self.pi_noise], self.pi_own, self.pi_site * _WEIGHTS])

    def sides(self, rows: Rows) -> list["Side"]:
        return [Side(self, j, edges) for j, edges in enumerate(rows.edges)]

    def mass(self, rows: Rows) -> Floats:
        return np.exp(class_posteriors(self.shares, log_table(self.sides(rows)), rows)[1])

    def reported(self) -> float:
        """R, the chance that some list holds a locus."""
        return float(1 - self.mass(Rows.of_patterns(np.zeros((1, len(self.mu)), dtype=bool)))[0])

    def alone(self, j: int, edges: Floats) -> Floats:
        """For each bin of list j, the chance that no other list holds an entry there."""
        rows = Rows.of_patterns(np.tile(np.arange(len(self.mu)) == j, (len(edges), 1)))
        rows.edges[j], rows.bins[:, j] = edges, np.arange(len(edges))
        return self.mass(rows) / (Side(self, j, edges).by_class @ self.shares)[:-1]

    def cop(self, rows: Rows, at_least: int) -> Floats:
        """Each row's chance of being signal in at least so many lists, which must be two or more."""
        sides = self.sides(rows)
        table, is_signal = log_table(sides), [side.is_signal for side in sides]
        parts = []
        for first in range(0, len(rows), _CHUNK):
            chunk = rows[first : first + _CHUNK]
            site = class_posteriors(self.shares, table, chunk)[0][:, -len(STRENGTHS) :]
            # reached[k]: the chance of being a site that is signal in k or more of the lists so far.
            reached = [site, *np.zeros((at_least, *site.shape))]
            for j, bins in enumerate(chunk.bins.T):
                signal = is_signal[j][bins]
                for k in range(min(j + 1, at_least), 0, -1):
                    reached[k] += signal * (reached[k - 1] - reached[k])
            parts.append(reached[-1].sum(axis=1))
        return np.minimum(np.concatenate(parts), 1)


def log_table(sides: list["Side"]) -> Floats:
    """The bins of all lists, end to end, by class."""
    return np.log(np.concatenate([side.by_class for side in sides]))


def class_posteriors(shares: Floats, table: Floats, rows: Rows) -> tuple[Floats, Floats]:
    """Each row's chance of each class, and its log mass."""
    terms = rows.indicator @ table
    terms += np.log(shares + _TINY)
    top = terms.max(axis=1)
    terms -= top[:, None]
    np.exp(np.maximum(terms, -200, out=terms), out=terms)  # an underflow is slow
    total = terms.sum(axis=1)
    terms /= total[:, None]
    return terms, top + np.log(total)


class Side:
    """One list's bins on the latent scale. Their masses have a column for N, for A, and for S at each strength."""

    def __init__(self, mixture: JointMixture, j: int, edges: Floats) -> None:
        mu, sigma, cutoff = mixture.mu[j], mixture.sigma[j], mixture.cutoff[j]
        self.j, self.edges, self.loading, self.q = j, edges, mixture.loading[j], mixture.sensitivity[j]
        self.margin = Margin(mixture.pi_site * self.q + mixture.pi_own[j], mu, sigma)
        self.z = np.append(self.margin.latent(edges[:-1], cutoff), cutoff)

        mean = np.concatenate([[0, mu], mu + sigma * self.loading * STRENGTHS])
        self.spread = np.concatenate([[1, sigma], np.full(len(STRENGTHS), sigma * np.sqrt(1 - self.loading**2))])
        self.x = (self.z[:, None] - mean) / self.spread
        self.cdf = ndtr(self.x)
        self.masses = np.maximum(np.diff(self.cdf, axis=0, prepend=0, append=1), _TINY)

        noise = self.masses[:, :1]
        site = self.q * self.masses[:, 2:] + (1 - self.q) * noise
        self.by_class = np.hstack([np.repeat(noise, 1 + len(mixture.mu), axis=1), site])
        self.by_class[:, 1 + j] = self.masses[:, 1]

    @property
    def is_signal(self) -> Floats:
        """For a site, by bin and strength, the chance that this list has it as signal."""
        return self.q * self.masses[:, 2:] / self.by_class[:, -len(STRENGTHS) :]

    def backward(self, d_by_class: Floats) -> tuple[float, ...]:
        """Derivatives by p, mu, K, log sigma, atanh of the loading, and q at fixed p."""
        p, sigma, d_site = self.margin.p, self.margin.sigma, d_by_class[:, -len(STRENGTHS) :]
        d_signal = d_by_class[:, 1 + self.j]
        d_noise = d_by_class.sum(axis=1) - d_signal - self.q * d_site.sum(axis=1)
        d_q = (d_site * (self.masses[:, 2:] - self.masses[:, :1])).sum()
        d_cdf = -np.diff(np.column_stack([d_noise, d_signal, self.q * d_site]), axis=0)

        # F(z) = u F(K) fixes each inner edge, so by the implicit function theorem dz = (u dF(K) − dF(z)) / f(z).
        pdf = density(self.x) / self.spread
        d_margin = -(d_cdf * pdf).sum(axis=1) / (pdf[:, :2] @ [1 - p, p])
        d_margin[-1] = -d_margin[:-1] @ self.edges[:-1]
        d_cdf[:, :2] += np.outer(d_margin, [1 - p, p])
        d_p = d_margin @ (self.cdf[:, 1] - self.cdf[:, 0])

        d_z = d_cdf * pdf
        d_mean, d_log_spread = -d_z.sum(axis=0), -(d_z * self.x).sum(axis=0) * self.spread
        d_slope = sigma * d_mean[2:] @ STRENGTHS
        d_log_sigma = d_log_spread[1:].sum() + self.loading * d_slope
        d_loading = (1 - self.loading**2) * d_slope - self.loading * d_log_spread[2:].sum()
        return d_p, d_mean[1:].sum(), d_z[-1].sum(), d_log_sigma, d_loading, d_q
