from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit

from scop.model.patterns.fitting import choose_number, fit_patterns
from scop.model.patterns.mixture import Mixture
from scop.model.patterns.states import StateTable, indicators, states_of
from scop.simulate.patterns import PatternCase, Planted

SEEDS = st.integers(0, 10**6)


def shared_states(case, seed):
    scores, truth = case.draw(np.random.default_rng(seed))
    shared = np.isfinite(scores).sum(axis=1) > 1
    return states_of(scores)[shared], truth[shared]


def test_states_are_thirds_and_ties_share_one():
    scores = np.array([[6, 5, 4, 3, 2, 1, np.nan], [9, 2, 2, 2, 2, 2, 2]]).T
    assert states_of(scores).T.tolist() == [[1, 1, 2, 2, 3, 3, 0], [1, 2, 2, 2, 2, 2, 2]]


@given(SEEDS, st.integers(3, 4), st.integers(1, 3), st.floats(-8, 4))
def test_the_likelihood_is_that_of_the_manual(seed, lists, patterns, typical_log_odds):
    rng = np.random.default_rng(seed)
    log_odds = rng.normal(typical_log_odds, 1, (patterns, lists))
    mixture = Mixture(rng.dirichlet(np.ones(patterns)), log_odds, rng.dirichlet(np.ones(3), (patterns, lists)))
    rows = np.array([row for row in product(range(4), repeat=lists) if np.count_nonzero(row) > 1], dtype=np.uint8)
    of_state = np.dstack([expit(-log_odds), expit(log_odds)[..., None] * mixture.thirds])
    within = of_state[:, np.arange(lists), rows].prod(axis=2)
    joint = mixture.shares[:, None] * within / within.sum(axis=1, keepdims=True)
    posterior, log_likelihood = mixture.posterior(indicators(rows))
    np.testing.assert_allclose(np.exp(log_likelihood), joint.sum(axis=0), rtol=1e-6)
    np.testing.assert_allclose(posterior.T, joint / joint.sum(axis=0), rtol=1e-6)


def test_the_chances_are_those_before_the_lone_loci_were_dropped():
    states, _ = shared_states(PatternCase(4, [Planted(100_000, [0], 0.4)], stray_chance=0.1, own_sites=0), 0)
    fitted = fit_patterns(StateTable.of(states), 1)
    assert fitted.converged
    assert (states > 0).mean(axis=0)[0] > 0.8
    np.testing.assert_allclose(expit(fitted.mixture.log_odds[0]), [0.4, 0.1, 0.1, 0.1], rtol=0.08)


def test_rare_planted_patterns_are_found_beside_common_ones():
    sizes = (5000, 2500, 1200, 600, 300)
    states, truth = shared_states(PatternCase(12, [Planted(n, [2 * k, 2 * k + 1]) for k, n in enumerate(sizes)]), 1)
    table = StateTable.of(states)
    assert choose_number(table).patterns == 5
    found = fit_patterns(table, 5).mixture.posterior(indicators(states))[0].argmax(axis=1)
    commonest = np.array([np.bincount(found[truth == k]).argmax() for k in range(5)])
    assert len(set(commonest)) == 5
    assert np.mean(commonest[truth] == found) > 0.98


@pytest.mark.parametrize(
    ("lists", "sites", "chance"), [(3, 5000, 0.3), (6, 400, 0.3), (12, 50_000, 0.01), (10, 3000, 0.6)]
)
def test_independent_lists_give_one_pattern(lists, sites, chance):
    states, _ = shared_states(PatternCase(lists, [Planted(sites, [])], stray_chance=chance), 2)
    assert choose_number(StateTable.of(states)).patterns == 1


@pytest.mark.parametrize("row", [[2, 2, 0], [1, 1, 1], [3, 1] + [0] * 98, [1] * 100])
def test_loci_that_are_all_alike_are_fitted(row):
    table = StateTable.of(np.tile(np.array(row, dtype=np.uint8), (200_000, 1)))
    fitted = fit_patterns(table, 2)
    assert fitted.converged
    assert -0.01 < fitted.log_likelihood <= 0
    assert choose_number(table).patterns == 1
