import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import multivariate_normal

from scop.model.pair.correlated import estimate_cobinding
from scop.model.pair.mixture import Mixture, both_above
from scop.model.pair.objective import Objective, prior_penalty, to_mixture
from scop.model.ranks import RankTable, quantiles
from tests.support import PARTNERS

KNOWN = Mixture(
    np.array([0.70, 0.05, 0.10, 0.15]), np.array([-3.2, -2.8]), np.array([1.1, 0.9]), np.array([-1.8, -1.5]), 0.6
)
TABLE = RankTable.of(quantiles(PARTNERS.draw(0)[0]))
TIED = RankTable.of(quantiles(PARTNERS.draw(0)[0].round()))
RANGES = [(-5, 1)] * 3 + [(-3, -0.5)] * 2 + [(-3, -0.5)] * 2 + [(-0.3, 0.8)] * 2 + [(0, 1.5)]
thetas = st.tuples(*(st.floats(low, high) for low, high in RANGES)).map(np.array)


@pytest.mark.parametrize(
    ("u", "log_likelihood", "cop"),
    [
        ((0.05, 0.10), 0.2149, 0.9999),
        ((0.90, 0.80), -1.0354, 0.7966),
        ((0.05, np.nan), -1.9796, 0.0040),
        ((np.nan, 0.60), -0.9135, 0.1016),
    ],
)
def test_check_values_of_two_independent_implementations(u, log_likelihood, cop):
    u1, u2 = np.array(u)[:, None]
    assert KNOWN.reported() == pytest.approx(0.3535, abs=1e-4)
    assert KNOWN.log_likelihood(u1, u2)[0] == pytest.approx(log_likelihood, abs=1e-4)
    assert KNOWN.posteriors(u1, u2)[3, 0] == pytest.approx(cop, abs=1e-4)


@given(st.floats(-3, 3), st.floats(-3, 3), st.floats(0, 0.98))
def test_the_joint_tail_agrees_with_scipy(a, b, rho):
    expected = multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf([-a, -b])
    assert both_above(a, b, rho) == pytest.approx(expected, abs=1e-5)


@given(thetas, st.sampled_from([TABLE, TIED]))
def test_the_gradient_matches_finite_differences(theta, table):
    objective, step = Objective(table), 1e-5
    numeric = [(objective(theta + d)[0] - objective(theta - d)[0]) / (2 * step) for d in step * np.eye(10)]
    np.testing.assert_allclose(objective(theta)[1], numeric, rtol=1e-4, atol=0.01)


@given(thetas)
def test_the_objective_is_the_likelihood_of_the_binned_ranks(theta):
    rows, columns = np.nonzero(TABLE.counts)
    u1, u2 = (np.append(TABLE.u(j), np.nan) for j in (0, 1))
    by_cell = to_mixture(theta).log_likelihood(u1[rows], u2[columns])
    expected = prior_penalty(theta)[0] - TABLE.counts[rows, columns] @ by_cell
    assert Objective(TABLE)(theta)[0] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("table", [TABLE, TIED])
def test_a_quick_refit_of_a_resample_is_as_good_as_a_fit_from_scratch(table):
    rng = np.random.default_rng(0)
    refit = estimate_cobinding(table, None)[0].refitter(table)
    for resampled in (table.resample(rng) for _ in range(3)):
        assert refit(resampled).bic == pytest.approx(estimate_cobinding(resampled, None)[0].bic, abs=0.05)
