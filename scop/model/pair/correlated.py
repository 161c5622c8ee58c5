"""The default estimator: the rank likelihood, climbed from fixed starts within bounds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, minimize
from scipy.special import ndtri

from scop.model.pair.mixture import Mixture
from scop.model.pair.objective import ATANH_RHO, CUTOFF, GAP, LOG_SIGMA, MIRROR, ONLY_1, ONLY_2, Objective, to_mixture
from scop.model.ranks import Flags, Floats, RankTable

# Ranks alone can't tell "never shared" from "shared, but nearly always below the cutoff". The bounds can.
_LOW = np.array([-14, -14, -14, -8, -8, -4, -4, -0.7, -0.7, 0])
_HIGH = np.array([8, 8, 8, -0.5, -0.5, -0.5, -0.5, 1.1, 1.1, 2.6])
_CUTOFF_BY_CHANCE = (-3.9, -0.5)  # the range of the bound that chance puts on K
_CUTOFF_WITHOUT_CHANCE = -1.5
_SLACK = np.zeros(10)
_SLACK[GAP], _SLACK[CUTOFF], _SLACK[LOG_SIGMA] = 0.4, 0.4, 0.3

# Each treats the two lists alike: sparse strong signal, a middle course, and plentiful weak signal.
_STARTS = np.array(
    [
        [-4.0, -4.0, -2.5, -2.5, -2.5, -1.7, -1.7, 0, 0, 0.5],
        [-2.5, -2.5, -3.0, -1.0, -1.0, -2.5, -2.5, 0, 0, 1.0],
        [0.0, 0.0, 0.0, -1.5, -1.5, -1.5, -1.5, 0, 0, 0.2],
    ]
)
_CLOSE_BIC = 10.0
_FAR_BEHIND = 200.0
_SAME_OPTIMUM = 0.02
_LEAST_CURVATURE = 0.3


@dataclass(frozen=True)
class Candidate:
    theta: Floats
    free: Flags
    bic: float
    converged: bool
    penalty: float  # the part of the BIC that pays for the free parameters
    limits: Floats  # the lower bounds, then the upper

    @property
    def mixture(self) -> Mixture:
        return to_mixture(self.theta)

    @property
    def deviance(self) -> float:
        return self.bic - self.penalty

    @property
    def swapped(self) -> "Candidate":
        return replace(self, theta=self.theta[MIRROR], free=self.free[MIRROR], limits=self.limits[:, MIRROR])

    def refitter(self, table: RankTable) -> "Callable[[RankTable], Candidate]":
        """A function that fits this candidate to resamples of the table that it was fitted on."""
        return partial(_refit, self, _standard_axes(self, table))

    def with_looser_bounds(self, table: RankTable) -> "Candidate | None":
        """The fit when the bounds that it rests on give way a little; None if it rests on none."""
        slack = np.where(np.isclose(self.theta, self.limits).any(axis=0), _SLACK, 0)
        looser = self.limits + np.array([-slack, slack])
        return _climb(table, self.theta, self.free, self.penalty, looser) if slack.any() else None


def estimate_replicates(table: RankTable) -> list[Candidate]:
    """The best of the nested candidates by BIC, followed by the others that the data can hardly tell from it."""
    fits: list[Candidate] = []
    for keep_1, keep_2, keep_rho in product((True, False), repeat=3):
        if table.symmetric and keep_1 != keep_2:
            continue  # its mirror image fits as well, and the order of the lists must not choose
        free = np.ones(10, dtype=bool)
        free[[ONLY_1, ONLY_2, ATANH_RHO]] = keep_1, keep_2, keep_rho
        if _hopeless(free, fits):
            continue
        dropped = np.where(np.arange(10) == ATANH_RHO, 0, -np.inf)
        penalty, limits = np.full(10, np.log(table.total)) @ free, np.array([_LOW, _HIGH])
        fits += [_climb(table, np.where(free, start, dropped), free, penalty, limits) for start in _STARTS]
    return _best_and_rivals(fits)


def estimate_cobinding(table: RankTable, chance: float | None) -> list[Candidate]:
    """One candidate with every class. `chance` is the overlap that the lists' neighbourhoods would give.

    Ranks can't say how often peaks meet by chance: left free, K explains real overlap away. So a locus that is not
    signal in a list is listed there no more often than its neighbourhood is.
    """
    low, high = limits = np.array([_LOW, _HIGH])
    low[LOG_SIGMA] = 0  # or noise has the longer tail, and takes the strongest peaks
    if chance is None:
        high[CUTOFF] = _CUTOFF_WITHOUT_CHANCE
    else:
        other_list = np.array([table.sizes(1).sum(), table.sizes(0).sum()])
        high[CUTOFF] = np.clip(ndtri(np.minimum((chance + 1) / other_list, 1)), *_CUTOFF_BY_CHANCE)
    free = np.ones(10, dtype=bool)
    return _best_and_rivals([_climb(table, np.clip(start, low, high), free, 0, limits) for start in _STARTS])


def _hopeless(free: Flags, fits: list[Candidate]) -> bool:
    """Whether the larger candidates that differ from this one only by a class are all far behind already."""
    larger = [fit.bic for fit in fits if fit.free[ATANH_RHO] == free[ATANH_RHO] and (fit.free >= free).all()]
    return bool(larger) and min(larger) > min(fit.bic for fit in fits) + _FAR_BEHIND


def _best_and_rivals(fits: list[Candidate]) -> list[Candidate]:
    """The best fit and those close to it. Fits that reached the same optimum count once."""
    fits = sorted(fits, key=lambda fit: fit.bic)
    kept: list[Candidate] = []
    for fit in fits:
        distinct = all(abs(fit.deviance - other.deviance) > _SAME_OPTIMUM for other in kept)
        if distinct and fit.bic <= fits[0].bic + _CLOSE_BIC:
            kept.append(fit)
    return kept


def _climb(table: RankTable, start: Floats, free: Flags, penalty: float, limits: Floats) -> Candidate:
    objective, theta = Objective(table), start.copy()
    symmetric = table.symmetric and np.array_equal(start, start[MIRROR])

    def per_locus(values: Floats) -> tuple[float, Floats]:
        theta[free] = values
        value, gradient = objective(theta)
        if symmetric:  # or rounding would tip the fit towards one list
            gradient = (gradient + gradient[MIRROR]) / 2
        return value / table.total, gradient[free] / table.total

    found = minimize(
        per_locus,
        start[free],
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(*limits[:, free]),
        options={"maxiter": 500, "maxcor": 20, "ftol": 1e-10, "gtol": 1e-6},
    )
    theta[free] = found.x
    if symmetric:
        theta = (theta + theta[MIRROR]) / 2
    bic = 2 * found.fun * table.total + penalty
    return Candidate(theta, free, float(bic), found.status != 1, penalty, limits)


def _standard_axes(fit: Candidate, table: RankTable) -> Floats:
    """Steps of one standard error along each axis of the optimum. In these units a refit is four times as quick."""
    objective, step = Objective(table), 1e-5
    gradients = np.array([objective(fit.theta + shift)[1] for shift in step * np.eye(10)[fit.free]])
    hessian = (gradients - objective(fit.theta)[1])[:, fit.free] / step
    curvatures, axes = np.linalg.eigh((hessian + hessian.T) / 2)
    return axes / np.sqrt(np.maximum(np.abs(curvatures), _LEAST_CURVATURE))


def _refit(fit: Candidate, axes: Floats, table: RankTable) -> Candidate:
    objective, start, (low, high) = Objective(table), fit.theta[fit.free], fit.limits[:, fit.free]

    def theta_at(steps: Floats) -> Floats:
        theta = fit.theta.copy()
        theta[fit.free] = np.clip(start + axes @ steps, low, high)
        return theta

    def along_axes(steps: Floats) -> tuple[float, Floats]:
        value, gradient = objective(theta_at(steps))
        return value, gradient[fit.free] @ axes

    bounds = LinearConstraint(axes, low - start, high - start)
    found = minimize(along_axes, np.zeros(len(start)), jac=True, method="SLSQP", constraints=bounds, tol=1e-3)
    return replace(fit, theta=theta_at(found.x), bic=2 * float(found.fun) + fit.penalty, converged=found.success)
