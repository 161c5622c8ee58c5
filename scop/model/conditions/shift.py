"""The shift that all sites share, and the test of a site's whole change. docs/method-conditions.md derives both."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from scop.model.conditions.design import Labelled
from scop.model.ranks import Floats

CONFIDENCE = 0.95


@dataclass(frozen=True)
class GlobalShift:
    log2: float
    variance: float
    freedom: int  # the residual degrees of freedom

    @property
    def margin(self) -> float:
        """Half the width of its interval."""
        return float(stats.t.ppf((1 + CONFIDENCE) / 2, self.freedom) * np.sqrt(self.variance))


NO_SHIFT = GlobalShift(0.0, 0.0, 1)


def design_matrix(samples: Sequence[Labelled], first_group: str) -> Floats:
    """A column for each batch, and last a column that marks the first group."""
    batches = sorted({sample.batch for sample in samples})
    rows = [[*(sample.batch == batch for batch in batches), sample.group == first_group] for sample in samples]
    return np.array(rows, dtype=float)


def fit_shift(levels: Floats, design: Floats) -> GlobalShift:
    """Least squares of each sample's level: log2 of its size factor over its reference."""
    unscaled_covariance = np.linalg.inv(design.T @ design)
    coefficients = unscaled_covariance @ design.T @ levels
    freedom = design.shape[0] - design.shape[1]
    residual_variance = np.sum((levels - design @ coefficients) ** 2) / freedom
    return GlobalShift(float(coefficients[-1]), float(residual_variance * unscaled_covariance[-1, -1]), freedom)


def total_changes(relative: Floats, se: Floats, shift: GlobalShift) -> tuple[Floats, Floats, Floats]:
    """Each site's log2 fold change, its standard error and its p-value. With no shift, this is DESeq2's Wald test."""
    change, variance = relative + shift.log2, se**2 + shift.variance
    with np.errstate(divide="ignore", over="ignore"):
        freedom = variance**2 * shift.freedom / shift.variance**2
    return change, np.sqrt(variance), 2 * stats.t.sf(np.abs(change) / np.sqrt(variance), freedom)


def q_values(p_values: Floats) -> Floats:
    """Benjamini and Hochberg's, among the sites that have a p-value."""
    tested, q = np.isfinite(p_values), np.full(len(p_values), np.nan)
    q[tested] = stats.false_discovery_control(p_values[tested])
    return q
