"""The joint model on arrays: its formulas and its accuracy."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scop
from benchmarks.truth import false_share
from scop.model.curves import Ranking, curve_gap, selection_idr
from scop.model.joint import fitting
from scop.model.joint.bins import Rows
from scop.model.joint.fitting import fit_jointly
from scop.model.joint.mixture import JointMixture
from scop.model.joint.objective import Objective
from scop.model.ranks import quantiles
from scop.simulate.joint_cases import JOINT_CASES, JointCase

CHECKED = JointMixture(
    pi_noise=0.70,
    pi_site=0.24,
    pi_own=np.array([0.01, 0.02, 0.03]),
    mu=np.array([-3.2, -2.8, -3.0]),
    sigma=np.array([1.1, 1.0, 1.2]),
    cutoff=np.array([-1.8, -1.5, -2.0]),
    loading=np.array([0.9, 0.8, 0.7]),
    sensitivity=np.array([0.95, 0.9, 0.6]),
)


def in_quarters(bins):
    """0 is the best quarter, and 4 is censored."""
    return Rows([np.array([0.25, 0.5, 0.75, 1])] * 3, np.array(bins), np.ones(len(bins)))


def test_check_values():
    rows = in_quarters([[0, 0, 0], [0, 1, 4], [3, 3, 4], [0, 4, 4], [4, 4, 3]])
    assert CHECKED.reported() == pytest.approx(0.3653, abs=5e-5)
    assert CHECKED.mass(rows) == pytest.approx([0.012039, 0.005457, 0.006785, 0.004559, 0.016153], abs=5e-7)
    assert CHECKED.cop(rows, 2) == pytest.approx([1, 0.9970, 0.8261, 0.0255, 0.0815], abs=5e-5)


def test_masses_and_cops_add_up_to_the_shares_of_the_classes():
    rows, (a, b, c) = in_quarters(list(np.ndindex(5, 5, 5))), CHECKED.sensitivity
    mass = CHECKED.mass(rows)
    assert mass.sum() == pytest.approx(1)
    assert mass @ CHECKED.cop(rows, 3) == pytest.approx(0.24 * a * b * c)
    assert mass @ CHECKED.cop(rows, 2) == pytest.approx(0.24 * (a * b + a * c + b * c - 2 * a * b * c))
    by_bin = mass.reshape(5, 5, 5)
    assert CHECKED.alone(1, rows.edges[1]) == pytest.approx((by_bin[4, :, 4] / by_bin.sum(axis=(0, 2)))[:4])


@settings(max_examples=8)
@given(st.integers(2, 5), st.integers(0, 1000), st.booleans())
def test_the_gradient_matches_finite_differences(lists, seed, tied):
    scores = JointCase(1500, 0.2, 0.02, (-3,) * lists, 0.8, 0.9).draw(seed)[0]
    objective = Objective(Rows.of(quantiles(scores.round() if tied else scores), 25)[0])
    low, high = ([-3, *np.repeat([-6, -3, -3, 0, 0, -3], lists)], [0, *np.repeat([-2, -0.5, -0.5, 1, 2.4, 5], lists)])
    theta = np.random.default_rng(seed).uniform(low, high)
    slopes = [(objective(theta + h)[0] - objective(theta - h)[0]) / 2e-5 for h in 1e-5 * np.eye(len(theta))]
    assert objective(theta)[1] == pytest.approx(slopes, rel=1e-4, abs=1e-3)


def true_loci_of_best_pair(scores, true):
    selections = []
    for pair in combinations(scores.T, 2):
        either = ~np.isnan(pair).all(axis=0)
        selections.append(true[either][scop.fit(np.transpose(pair)[either], bootstrap=0).global_idr <= 0.05])
    return max(selections, key=len).sum()


@pytest.mark.parametrize("name", JOINT_CASES)
def test_accuracy(name):
    case = JOINT_CASES[name]
    scores, signal = case.draw(0)
    fit, true = fit_jointly(quantiles(scores), 2, bootstrap=10), signal.sum(axis=1) >= 2
    assert fit.converged
    assert false_share(selection_idr(fit.cop) <= 0.05, true) <= 0.06
    assert (true & (selection_idr(fit.cop) <= 0.05)).sum() > true_loci_of_best_pair(scores, true)
    assert fit.mixture.sensitivity == pytest.approx(np.broadcast_to(case.sensitivity, len(case.mu)), abs=0.05)
    for ranking, curve in zip(map(Ranking, scores.T), fit.curves, strict=True):
        truth = ranking.running_mean(true)
        assert curve_gap(ranking.running_mean(fit.cop), truth) <= 0.02
        assert ((curve["cop_low"] <= truth) & (truth <= curve["cop_high"])).mean() > 0.5
        assert 0 < curve["cop_high"][-1] - curve["cop_low"][-1] < 0.08


def test_at_least_three_is_calibrated_too():
    scores, signal = replace(JOINT_CASES["uneven"], loci=10_000).draw(0)
    fit, true = fit_jointly(quantiles(scores), 3), signal.all(axis=1)
    assert fit.cop.sum() == pytest.approx(true.sum(), rel=0.05)
    assert false_share(selection_idr(fit.cop) <= 0.05, true) <= 0.075


def test_a_sample_of_many_lists_rows_gives_nearly_the_fit_of_all(monkeypatch):
    u = quantiles(JointCase(8000, 0.2, 0.005, (-3,) * 5, 0.85, 0.9).draw(0)[0])
    whole = fit_jointly(u, 2)
    monkeypatch.setattr(fitting, "_MOST_ROWS", 800)
    assert 0 < np.abs(fit_jointly(u, 2).cop - whole.cop).mean() < 0.005


def test_a_tie_stays_in_one_bin():
    scores = JointCase(3000, 0.2, 0, (-3,) * 3, 0.9).draw(0)[0].round()
    rows, row = Rows.of(quantiles(scores), 25)
    assert len(rows) == len(np.unique(np.nan_to_num(scores), axis=0))
    assert rows.edges[0] == pytest.approx(np.cumsum(rows.by_bin(0)) / np.isfinite(scores[:, 0]).sum())
    assert np.array_equal(np.bincount(row), rows.counts)
