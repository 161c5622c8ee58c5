"""Climbing to the joint model's best fit, and the spread of its curves over resamples."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, lsq_linear, minimize
from scipy.special import stdtrit

from scop.model.joint.bins import Rows
from scop.model.joint.objective import Objective, to_mixture
from scop.model.ranks import Floats

# Each gives the logit of the sites' share, and then a list's six parameters. The sensitivity may fall to nearly
# 0: were a list of 30 peaks made to hold a fixed share of the sites, there could be few sites.
_LOW, _HIGH = (-14, -14, -8, -4, 0, 0, -9), (8, 8, -0.5, -0.5, 1.1, 2.4, 7)
_STARTS = (
    (-2.5, -5.5, -2.5, -1.7, 0, 1.2, 3),
    (-3.0, -6.0, -1.0, -2.5, 0, 1.2, 3),
    (0.0, -3.0, -1.5, -1.5, 0, 1.2, 3),
)
_STEP = 30  # the objective is scaled to so many loci, which suits SLSQP's first steps
_TOLERANCE = 1e-3  # in the log posterior
_LEAST_CURVATURE = 0.3


@dataclass(frozen=True)
class Estimate:
    theta: Floats
    converged: bool


def estimate(rows: Rows) -> Estimate:
    objective, scale = Objective(rows), _STEP / rows.counts.sum()

    def scaled(theta: Floats) -> tuple[float, Floats]:
        value, gradient = objective(theta)
        return value * scale, gradient * scale

    bounds, options = Bounds(_for_all(_LOW, rows), _for_all(_HIGH, rows)), {"ftol": _TOLERANCE * scale, "maxiter": 1000}
    found = [
        minimize(scaled, _for_all(start, rows), jac=True, method="SLSQP", bounds=bounds, options=options)
        for start in _STARTS
    ]
    best = min(found, key=lambda each: each.fun)
    return Estimate(best.x, bool(best.success))


def bootstrap_errors(theta: Floats, rows: Rows, at_least: int, resamples: int, seed: int) -> list[Floats]:
    """How far each list's curve strays, by bin. A resample's fit is one Newton step from ours, within the bounds."""
    objective, step, rng = Objective(rows), 1e-5, np.random.default_rng(seed)
    gradient = objective(theta)[1]
    hessian = np.array([objective(theta + shift)[1] - gradient for shift in step * np.eye(len(theta))]) / step
    low, high = _for_all(_LOW, rows) - theta, _for_all(_HIGH, rows) - theta
    curvatures, axes = np.linalg.eigh((hessian + hessian.T) / 2)
    roots = np.sqrt(np.maximum(np.abs(curvatures), _LEAST_CURVATURE))

    def curves(at: Floats) -> Floats:
        cop = to_mixture(at).cop(rows, at_least)
        sums = ((rows.by_bin(j, cop), rows.by_bin(j)) for j in range(len(rows.edges)))
        return np.concatenate([np.cumsum(part) / np.maximum(np.cumsum(whole), 1) for part, whole in sums])

    centre, squares = curves(theta), np.zeros(rows.censored.sum())
    for _ in range(resamples):
        pull = Objective(rows.resample(rng))(theta)[1] @ axes
        shift = lsq_linear((axes * roots).T, -pull / roots, (low, high), "bvls").x
        squares += (curves(theta + shift) - centre) ** 2
    return np.split(stdtrit(resamples, 0.975) * np.sqrt(squares / resamples), np.cumsum(rows.censored)[:-1])


def _for_all(values: tuple[float, ...], rows: Rows) -> Floats:
    """As a theta that treats all lists alike."""
    return np.append(values[0], np.repeat(values[1:], len(rows.edges))).astype(float)
