"""What the correlated model minimises: the binned rank likelihood with weak priors, and its gradient."""

import numpy as np
from scipy.special import ndtr

from scop.model.pair.mixture import Margin, Mixture, both_above, density
from scop.model.ranks import Floats, RankTable

# The ten free parameters. GAP is mu − K: bounding it keeps signal on the reported side of the cutoff.
LOGITS, GAP, CUTOFF, LOG_SIGMA, ATANH_RHO = slice(0, 3), slice(3, 5), slice(5, 7), slice(7, 9), 9
ONLY_1, ONLY_2 = 0, 1
MIRROR = [1, 0, 2, 4, 3, 6, 5, 8, 7, 9]

_TINY = 1e-290


def to_mixture(theta: Floats) -> Mixture:
    """A logit of −inf drops its class."""
    weights = np.exp(np.concatenate([[0], theta[LOGITS]]))
    return Mixture(
        pi=weights / weights.sum(),
        mu=theta[GAP] + theta[CUTOFF],
        sigma=np.exp(theta[LOG_SIGMA]),
        cutoff=theta[CUTOFF],
        rho=float(np.tanh(theta[ATANH_RHO])),
    )


class Objective:
    """Minus the log posterior of a table, with its exact gradient by the chain rule run backwards.

    The table's empty corner stands for loci censored in both lists. The mixture's mass there is 1 − R,
    so the condition on being reported needs no case of its own.
    """

    def __init__(self, table: RankTable) -> None:
        self._counts, self._total = table.counts, table.total
        self._u, self._by_bin = zip(table.nodes(0), table.nodes(1), strict=True)
        self._listed = table.sizes(0).sum(), table.sizes(1).sum()

    def __call__(self, theta: Floats) -> tuple[float, Floats]:
        mixture = to_mixture(theta)
        pi = mixture.pi
        one, two = (_Side(mixture.margin(j), mixture.cutoff[j], self._u[j]) for j in (0, 1))
        both = _Both(one, two, mixture.rho)

        independent = np.array([[pi[0], pi[2]], [pi[1], 0]])  # noise or signal in 1, by the same in 2
        mass = one.terms.T @ independent @ two.terms + pi[3] * both.h + _TINY
        reported = 1 - mass[-1, -1]
        rows, columns = self._by_bin
        copula = mass / np.outer(one.margin_pdf, two.margin_pdf)
        by_cell = rows @ copula @ columns.T
        value = (self._counts * np.log(by_cell)).sum() - self._total * np.log(reported)
        value += self._listed @ np.log([one.listed, two.listed])

        counts = copula * (rows.T @ (self._counts / by_cell) @ columns)  # each cell's loci, shared among its nodes
        d_mass = counts / mass
        d_mass[-1, -1] = self._total / reported
        along_1, along_2 = two.terms @ d_mass.T, one.terms @ d_mass
        d_x1, d_x2, d_rho, d_both, d_log_sigma = both.backward(pi[3] * d_mass)
        d_p1, *side_1 = one.backward(independent @ along_1, d_x1, counts[:-1].sum(axis=1))
        d_p2, *side_2 = two.backward(independent.T @ along_2, d_x2, counts[:, :-1].sum(axis=0))
        d_mu, d_cutoff, d_log_sigma_by_side = np.array([side_1, side_2]).T

        d_independent = one.terms @ along_1.T
        d_log_pi = pi * [d_independent[0, 0], d_independent[1, 0] + d_p1, d_independent[0, 1] + d_p2, 0]
        d_log_pi[3] = d_both + pi[3] * (d_p1 + d_p2)

        gradient = np.empty(10)
        gradient[LOGITS] = (d_log_pi - pi * d_log_pi.sum())[1:]
        gradient[GAP] = d_mu
        gradient[CUTOFF] = d_mu + d_cutoff
        gradient[LOG_SIGMA] = d_log_sigma + d_log_sigma_by_side
        gradient[ATANH_RHO] = d_rho * (1 - mixture.rho**2)

        penalty, d_penalty = prior_penalty(theta)
        return float(penalty - value), d_penalty - gradient


def prior_penalty(theta: Floats) -> tuple[float, Floats]:
    """Weak normal priors, which steady the fit on the likelihood's flat ridges."""
    mu = theta[GAP] + theta[CUTOFF]
    level, apart = (mu + 3.5) / 1.5, (mu[0] - mu[1]) / 0.7
    width, cutoff = theta[LOG_SIGMA] / 0.3, theta[CUTOFF] + 2
    gradient = np.zeros(10)
    gradient[GAP] = level / 1.5 + np.array([apart, -apart]) / 0.7
    gradient[CUTOFF] = gradient[GAP] + cutoff
    gradient[LOG_SIGMA] = width / 0.3
    return float(level @ level + apart**2 + width @ width + cutoff @ cutoff) / 2, gradient


class _Side:
    """One list's nodes on the latent scale. The last element of each array is the cutoff."""

    def __init__(self, margin: Margin, cutoff: float, u: Floats) -> None:
        self.margin, self.u = margin, u
        self.z = np.append(margin.latent(u, cutoff), cutoff)
        self.x = margin.standardise(self.z)
        self.noise, self.signal = density(self.z), density(self.x) / margin.sigma
        self.pdf = (1 - margin.p) * self.noise + margin.p * self.signal
        self.noise_cdf, self.signal_cdf = ndtr(self.z), ndtr(self.x)
        self.listed = (1 - margin.p) * self.noise_cdf[-1] + margin.p * self.signal_cdf[-1]
        self.margin_pdf = np.append(self.pdf[:-1], 1)  # a censored side has no density to divide by
        self.terms = np.array([self.noise, self.signal])
        self.terms[:, -1] = ndtr(-cutoff), ndtr(-self.x[-1])

    def backward(self, d_terms: Floats, d_x: Floats, sizes: Floats) -> tuple[float, float, float, float]:
        """Derivatives by p, mu, K and log sigma, given those by `terms` and by `x`."""
        p, sigma, z, x = self.margin.p, self.margin.sigma, self.z, self.x
        d_pdf = -sizes / self.pdf[:-1]
        d_log_noise = (d_terms[0, :-1] + (1 - p) * d_pdf) * self.noise[:-1]
        d_log_signal = (d_terms[1, :-1] + p * d_pdf) * self.signal[:-1]
        d_x = d_x - np.append(d_log_signal * x[:-1], d_terms[1, -1] * self.signal[-1] * sigma)
        d_z = d_x / sigma - np.append(d_log_noise * z[:-1], d_terms[0, -1] * self.noise[-1])

        # F(z) = u F(K) fixes z, so by the implicit function theorem dz = (u dF(K) − dF(z)) / f(z).
        d_cdf = -d_z / self.pdf
        d_cdf[-1] = sizes.sum() / self.listed - d_cdf[:-1] @ self.u
        d_x = d_x + d_cdf * p * self.signal * sigma

        d_p = d_cdf @ (self.signal_cdf - self.noise_cdf) + d_pdf @ (self.signal - self.noise)[:-1]
        d_cutoff = d_z[-1] + d_cdf[-1] * self.pdf[-1]
        return d_p, -d_x.sum() / sigma, d_cutoff, -(d_x @ x) - d_log_signal.sum()


class _Both:
    """h of the class "both" on every cell: a density inside, tails on the censored edges."""

    def __init__(self, one: _Side, two: _Side, rho: float) -> None:
        self.one, self.two, self.rho, self.spread = one, two, rho, np.sqrt(1 - rho**2)
        self.given_1 = (two.x - rho * one.x[:, None]) / self.spread
        self.given_2 = (one.x[-1] - rho * two.x) / self.spread
        self.joint = one.signal[:, None] / (two.margin.sigma * self.spread) * density(self.given_1)
        self.above_2 = one.signal * ndtr(-self.given_1[:, -1])
        self.above_1 = two.signal * ndtr(-self.given_2)
        self.h = self.joint.copy()
        self.h[:, -1], self.h[-1] = self.above_2, self.above_1
        self.h[-1, -1] = both_above(one.x[-1], two.x[-1], rho)

    def backward(self, d_h: Floats) -> tuple[Floats, Floats, float, float, Floats]:
        """Derivatives by x_1, x_2, rho, a common log scale, and each log sigma at fixed x."""
        x1, x2, rho, spread = self.one.x, self.two.x, self.rho, self.spread
        sigma_1, sigma_2 = self.one.margin.sigma, self.two.margin.sigma
        d_log_h = d_h * self.h
        rows, columns = d_log_h.sum(axis=1), d_log_h.sum(axis=0)

        inside, residual = d_log_h[:-1, :-1], self.given_1[:-1, :-1]
        pull = inside * residual / spread
        pull_1 = pull.sum(axis=1)
        edge_1 = d_h[:-1, -1] * self.joint[:-1, -1] * sigma_2  # in list 1 alone
        edge_2 = d_h[-1, :-1] * self.joint[-1, :-1] * sigma_1
        corner = d_h[-1, -1]

        d_x1 = np.append(
            rho * (pull_1 + edge_1) - x1[:-1] * rows[:-1], -edge_2.sum() - corner * self.above_2[-1] * sigma_1
        )
        d_x2 = np.append(
            rho * edge_2 - pull.sum(axis=0) - x2[:-1] * d_log_h[-1, :-1],
            -edge_1.sum() - corner * self.above_1[-1] * sigma_2,
        )
        d_rho = (
            pull_1 @ x1[:-1]
            + rho / spread * (inside.sum() / spread - (pull * residual).sum())
            + edge_1 @ (x1[:-1] - rho * x2[-1]) / spread**2
            + edge_2 @ (x2[:-1] - rho * x1[-1]) / spread**2
            + corner * self.joint[-1, -1] * sigma_1 * sigma_2
        )
        return d_x1, d_x2, d_rho, rows.sum(), -np.array([rows[:-1].sum(), columns[:-1].sum()])
