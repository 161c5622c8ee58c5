"""Climbing to the best fit, and the spread of its curves over resamples."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, OptimizeResult, lsq_linear, minimize
from scipy.special import stdtrit

from scop.model.ranks import Floats
from scop.model.repeat.bins import Rows
from scop.model.repeat.objective import Objective, to_model

_DEPTH_SLACK = 0.25
_STEP = 30  # the objective is scaled to so many loci, which suits SLSQP's first steps
_TOLERANCE = 1e-3  # in the log posterior
_LEAST_CURVATURE = 0.3


@dataclass(frozen=True)
class Problem:
    rows: Rows
    crowding: Floats
    entries: Floats  # of each list

    @property
    def _log_lengths(self) -> Floats:
        """Each list's length over the median length."""
        return np.log(self.entries) - np.median(np.log(self.entries))

    def _theta(self, shape: tuple[float, float, float], *for_lists: Floats | float) -> Floats:
        return np.concatenate([shape, *(np.broadcast_to(value, len(self.entries)) for value in for_lists)], dtype=float)

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """A list may be deeper only as far as it is longer, or unrelated lists would pass for deep and shallow."""
        # Two lists can hardly tell a site that one missed from the other's artefact, so neither may miss many.
        least_logit_q = -9 if len(self.entries) > 2 else 3  # a sensitivity of 0.95
        low = self._theta((-8, 0, -3), np.minimum(self._log_lengths, 0) - _DEPTH_SLACK, -10, -10, least_logit_q)
        high = self._theta((8, 8, -0.7), np.maximum(self._log_lengths, 0) + _DEPTH_SLACK, 4, 7, 7)
        return low, high

    @property
    def starts(self) -> list[Floats]:
        """Lists that differ by depth; that differ by noise; that are mostly noise; and that are mostly artefacts."""
        lengths = self._log_lengths
        starts = [
            self._theta((1, 0.3, -1.6), lengths / 2, -4, -3, 3),
            self._theta((0, 0.6, -1.6), 0, -4, 2 * lengths, 3),
            self._theta((1, 0.3, -1.6), 0, -2, 3 + lengths, 3),
            self._theta((2, 1, -1.6), 0, 1 + lengths, -2, 3),
        ]
        return [np.clip(start, *self.bounds) for start in starts]

    def estimate(self) -> tuple[Floats, bool]:
        """The best theta, and whether its climb converged."""
        best = min((self._climb(start) for start in self.starts), key=lambda found: found.fun)
        return best.x, bool(best.success)

    def _climb(self, start: Floats) -> OptimizeResult:
        objective, scale = Objective(self.rows, self.crowding), _STEP / self.rows.counts.sum()

        def scaled(theta: Floats) -> tuple[float, Floats]:
            value, gradient = objective(theta)
            return value * scale, gradient * scale

        options = {"ftol": _TOLERANCE * scale, "maxiter": 1000}
        return minimize(scaled, start, jac=True, method="SLSQP", bounds=Bounds(*self.bounds), options=options)

    def bootstrap_errors(self, theta: Floats, resamples: int, seed: int) -> Floats:
        """Lists × bins: how far the curves stray. A resample's fit is one Newton step from ours, within the bounds."""
        rows, step, rng = self.rows, 1e-5, np.random.default_rng(seed)
        objective = Objective(rows, self.crowding)
        gradient = objective(theta)[1]
        hessian = np.array([objective(theta + shift)[1] - gradient for shift in step * np.eye(len(theta))]) / step
        curvatures, axes = np.linalg.eigh((hessian + hessian.T) / 2)
        roots = np.sqrt(np.maximum(np.abs(curvatures), _LEAST_CURVATURE))
        room = tuple(bound - theta for bound in self.bounds)
        ranks = np.maximum(np.cumsum(rows.by_bin(), axis=1), 1)

        def curves(at: Floats) -> Floats:
            model = to_model(at, self.crowding)
            return np.cumsum(rows.by_bin(model.chance_of(model.found_by_repeat, rows)), axis=1) / ranks

        centre, squares = curves(theta), np.zeros(rows.edges.shape)
        for _ in range(resamples):
            pull = Objective(rows.resample(rng), self.crowding)(theta)[1] @ axes
            shift = lsq_linear((axes * roots).T, -pull / roots, room, "bvls").x
            squares += (curves(theta + shift) - centre) ** 2
        return stdtrit(resamples, 0.975) * np.sqrt(squares / resamples)
