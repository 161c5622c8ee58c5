"""What the fit minimises: the binned rank likelihood with weak priors, and its exact gradient."""

import numpy as np
from scipy.special import expit

from scop.model.pair.mixture import density
from scop.model.ranks import Floats
from scop.model.repeat.bins import Rows
from scop.model.repeat.sites import LOG_STRENGTHS, TINY, SiteModel, Table

# theta is α, β and log c, and then these, each with a value for every list.
LOG_SPREAD = 2
LOG_DEPTH, LOG_ARTEFACTS, LOG_NOISE, LOGIT_SENSITIVITY = range(4)


def by_list(theta: Floats) -> Floats:
    """A view of theta, with a row for each of a list's parameters."""
    return theta[3:].reshape(4, -1)


def to_model(theta: Floats, crowding: Floats) -> SiteModel:
    each = by_list(theta)
    return SiteModel(
        alpha=theta[0],
        beta=theta[1],
        spread=np.exp(theta[LOG_SPREAD]),
        depth=np.exp(each[LOG_DEPTH]),
        artefacts=np.exp(each[LOG_ARTEFACTS]),
        noise=np.exp(each[LOG_NOISE]),
        sensitivity=expit(each[LOGIT_SENSITIVITY]),
        crowding=crowding,
    )


class Objective:
    """Minus the log posterior of theta, and its gradient."""

    def __init__(self, rows: Rows, crowding: Floats) -> None:
        self._rows, self._crowding, self._to_bins = rows, crowding, rows.indicator.T

    def __call__(self, theta: Floats) -> tuple[float, Floats]:
        rows, model = self._rows, to_model(theta, self._crowding)
        table, weights, loci = Table(model, rows.edges), model.class_weights(), rows.counts.sum()
        terms, log_scale = table.terms(rows)
        mass = np.maximum(terms @ weights, TINY)
        log_likelihood = rows.counts @ (np.log(mass) + log_scale) - loci * np.log(model.total)

        terms *= (rows.counts / mass)[:, None]
        by_bin = (self._to_bins @ terms).reshape(table.by_class.shape)
        d_by_class, d_class_weights = by_bin * weights / table.by_class, by_bin[0].sum(axis=0)
        gradient = _backward(model, table, rows.edges, d_by_class, d_class_weights, -loci / model.total)
        penalty, d_penalty = _prior_penalty(theta)
        return float(penalty - log_likelihood), d_penalty - gradient


def _backward(
    model: SiteModel, table: Table, edges: Floats, d_by_class: Floats, d_class_weights: Floats, d_total: float
) -> Floats:
    """The chain rule, run back through `Table` and `SiteModel`. Each d_x is the log likelihood's derivative by x."""
    readings, w, private, sources = model.readings, model.weights, model.private, model.sources

    # The total, and the weights of the classes.
    d_empty = d_class_weights[0] + d_total * (1 - model.no_private.prod()) if model.empty else 0.0
    d_seen = d_total - d_empty
    d_unseen = -(d_class_weights[0] + d_seen) * w
    d_w = d_class_weights - d_class_weights[0] * model.unseen + d_seen * (1 - model.unseen)

    # The table. Its last edge is the cutoff, so `above` there is the chance of being called.
    d_missed = (table.stray[:, None] @ d_by_class)[:, 0] + d_unseen * model.unseen / model.missed
    d_stray = np.vecdot(d_by_class, model.missed[:, None])
    d_stray[:, -1] -= d_total * model.empty * model.no_private.prod() / model.no_private
    d_stray[model.no_private <= TINY, -1] = 0
    d_private_in_bin = (d_stray[:, :-1] - d_stray[:, -1:]) / model.slots  # a private entry leaves the censored bin
    d_site_in_bin = d_by_class[:, :-1] - d_missed[:, None]  # and so does a site
    d_slots = d_empty - (d_private_in_bin * table.stray[:, :-1]).sum()
    d_private = (d_private_in_bin[:, None] @ table.in_bin)[:, 0]
    d_reads = (d_site_in_bin * table.in_bin).sum(axis=1)
    d_in_bin = d_site_in_bin * model.reads[:, None] + d_private_in_bin[:, :, None] * private[:, None]
    d_above = -np.diff(d_in_bin, axis=1, append=0)

    # Each edge z keeps the mass above it at u times the list's size. The implicit function theorem gives its move.
    pdf = density(table.excess) / readings.sd[:, None]
    d_tail = -np.vecdot(d_above, pdf) / np.vecdot(pdf, sources[:, None])
    d_tail[:, -1] += d_slots / model.crowding.sum() - np.vecdot(d_tail, edges)  # the last tail is the size
    d_above += d_tail[:, :, None] * sources[:, None]
    d_sources = (d_tail[:, None] @ table.above)[:, 0]

    # The parameters.
    d_excess = d_above * pdf
    through_sd = -(d_excess * table.excess).sum(axis=1) * (readings.sd - 1 / readings.sd)
    d_log_depth = (d_excess.sum(axis=1) * readings.mean + through_sd).sum(axis=1)
    d_private += d_sources
    d_reads += d_sources * w
    d_w += (d_sources * model.reads).sum(axis=0) + model.artefacts @ d_private
    d_log_w = (d_w * w)[1:]
    d_log_w -= d_log_w.sum() * np.where(LOG_STRENGTHS > 0, w[1:], 0)  # the weights are scaled to a fixed sum
    d_log_private = d_private * private
    return np.concatenate(
        [
            [-d_log_w @ LOG_STRENGTHS, -d_log_w @ LOG_STRENGTHS**2, through_sd.sum()],
            d_log_depth,
            d_log_private[:, 1:].sum(axis=1),
            d_log_private[:, 0],
            np.vecdot(d_reads, model.reads) * (1 - model.sensitivity),
        ]
    )


def _prior_penalty(theta: Floats) -> tuple[float, Floats]:
    """Normal priors. That of the mean log depth is tight, as it only fixes the scale of the strengths."""
    each, gradient = by_list(theta), np.zeros_like(theta)
    spread, scale = (theta[LOG_SPREAD] + 1.6) / 0.5, each[LOG_DEPTH].mean() / 0.05
    others = (each[LOG_ARTEFACTS:] - [[-5.5], [-2], [3]]) / 2
    gradient[LOG_SPREAD] = spread / 0.5
    by_list(gradient)[LOG_DEPTH] = scale / 0.05 / each.shape[1]
    by_list(gradient)[LOG_ARTEFACTS:] = others / 2
    return (spread**2 + scale**2 + (others**2).sum()) / 2, gradient
