"""What the joint fit minimises: the binned rank likelihood with weak priors, and its gradient."""

import numpy as np
from scipy.special import expit, softmax

from scop.model.joint.bins import Rows
from scop.model.joint.mixture import JointMixture, class_posteriors, log_table
from scop.model.ranks import Floats

# theta is the logit of the sites' share, and then these, each with a value for every list. GAP is mu − K.
LOGIT_OWN, GAP, CUTOFF, LOG_SIGMA, ATANH_LOADING, LOGIT_SENSITIVITY = range(6)


def by_list(theta: Floats) -> Floats:
    """A view, with a row for each of those parameters."""
    return theta[1:].reshape(6, -1)


def to_mixture(theta: Floats) -> JointMixture:
    each = by_list(theta)
    pi = softmax(np.concatenate([[0, theta[0]], each[LOGIT_OWN]]))
    return JointMixture(
        pi_noise=pi[0],
        pi_site=pi[1],
        pi_own=pi[2:],
        mu=each[GAP] + each[CUTOFF],
        sigma=np.exp(each[LOG_SIGMA]),
        cutoff=each[CUTOFF],
        loading=np.tanh(each[ATANH_LOADING]),
        sensitivity=expit(each[LOGIT_SENSITIVITY]),
    )


class Objective:
    """Minus the log posterior, with its exact gradient by the chain rule run backwards."""

    def __init__(self, rows: Rows) -> None:
        # One more row, censored everywhere, has the mass 1 − R.
        self._rows = Rows(rows.edges, np.vstack([rows.bins, rows.censored]), np.append(rows.counts, 0))
        self._by_bin = self._rows.indicator.T
        self._splits = np.cumsum(rows.censored + 1)[:-1]

    def __call__(self, theta: Floats) -> tuple[float, Floats]:
        mixture, counts = to_mixture(theta), self._rows.counts.copy()
        sides = mixture.sides(self._rows)
        posteriors, log_mass = class_posteriors(mixture.shares, log_table(sides), self._rows)
        loci, reported = counts.sum(), -np.expm1(log_mass[-1])
        value = counts @ log_mass - loci * np.log(reported)

        counts[-1] = loci * (1 - reported) / reported  # the loci that no list holds, as in EM
        posteriors *= counts[:, None]
        expected = np.split(self._by_bin @ posteriors, self._splits)  # loci by bin and class, for each list
        d_p, d_mu, d_cutoff, d_log_sigma, d_loading, d_q = np.transpose(
            [side.backward(loci_in / side.by_class) for side, loci_in in zip(sides, expected, strict=True)]
        )

        q, in_class, lists = mixture.sensitivity, expected[0].sum(axis=0), len(sides)
        d_log_site = in_class[1 + lists :].sum() + mixture.pi_site * d_p @ q
        d_log_own = in_class[1 : 1 + lists] + mixture.pi_own * d_p
        d_log_all = in_class[0] + d_log_site + d_log_own.sum()
        gradient = np.concatenate(
            [
                [d_log_site - mixture.pi_site * d_log_all],
                d_log_own - mixture.pi_own * d_log_all,
                d_mu,
                d_mu + d_cutoff,
                d_log_sigma,
                d_loading,
                (d_q + mixture.pi_site * d_p) * q * (1 - q),
            ]
        )
        penalty, d_penalty = _prior_penalty(theta)
        return float(penalty - value), d_penalty - gradient


def _prior_penalty(theta: Floats) -> tuple[float, Floats]:
    """The two-list priors, and one that expects a replicate to have most sites."""
    each, gradient = by_list(theta), np.zeros_like(theta)
    mu, penalty = each[GAP] + each[CUTOFF], 0.0
    for parameters, offset, spread in (
        ([GAP, CUTOFF], mu + 3.5, 1.5),
        ([GAP, CUTOFF], mu - mu.mean(), 0.5),
        ([CUTOFF], each[CUTOFF] + 2, 1),
        ([LOG_SIGMA], each[LOG_SIGMA], 0.3),
        ([LOGIT_SENSITIVITY], each[LOGIT_SENSITIVITY] - 3, 2),
    ):
        penalty += offset @ offset / spread**2 / 2
        by_list(gradient)[parameters] += offset / spread**2
    return penalty, gradient
