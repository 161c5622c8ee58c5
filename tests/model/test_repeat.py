"""The model of replicates on arrays: its formulas, its rule of selection, and its accuracy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.truth import false_share
from scop.model.curves import curve_gap
from scop.model.ranks import quantiles
from scop.model.repeat import fitting
from scop.model.repeat.bins import Rows, distinct
from scop.model.repeat.estimate import Problem
from scop.model.repeat.objective import Objective, to_model
from scop.model.repeat.replicates import Replicates
from scop.model.repeat.sites import CUTOFF, STRENGTHS, SiteModel, Table
from scop.simulate.cases import FURTHER_CASES, PAPER_CASES
from scop.simulate.joint_cases import JOINT_CASES, JointCase
from tests.support import TRIO

# alpha, beta and spread; then each list's depth, artefacts, noise, sensitivity and crowding.
TWO = SiteModel(1, 0.3, 0.2, *np.array([[1.3, 0.8], [0.02, 0.05], [0.3, 0.1], [1, 1], [0.02, 0.01]]))
THREE = SiteModel(
    1, 0.3, 0.2, *np.array([[1.3, 1, 0.8], [0.02, 0.05, 0.01], [0.3, 0.1, 0.1], [0.98, 0.9, 0.5], [0.02, 0.01, 0.01]])
)
CENSORED = 4
RANKS, ABSENT = np.arange(2000.0), np.full(2000, np.nan)


def in_quarters(bins):
    """0 is the best quarter."""
    return Rows(np.tile([0.25, 0.5, 0.75, 1], (len(bins[0]), 1)), np.array(bins), np.ones(len(bins)))


def fit(scores, slots, bootstrap=0):
    """For lists whose loci lie in so many slots."""
    crowding = np.minimum(np.isfinite(scores).sum(axis=0) / slots, 0.5)
    return Replicates(scores, "abcdefghijkl"[: scores.shape[1]], crowding, bootstrap)


def selected(fitted, **rule):
    return fitted.global_idr(**rule) <= 0.05


def codes(fitted):
    return [notice.code for notice in fitted.notices]


@pytest.fixture(scope="module")
def scores():
    return TRIO.draw(0)[0]


@pytest.fixture(scope="module")
def trio(scores):
    return fit(scores, TRIO.loci)


@pytest.mark.parametrize(
    ("model", "bins", "share", "p_repeat"),
    [
        (TWO, [0, 0], 0.106866, 1),
        (TWO, [3, 3], 0.005109, 0.5958),
        (TWO, [0, CENSORED], 0.019863, 0.7654),
        (TWO, [CENSORED, 0], 0.005538, 0.0103),
        (THREE, [1, 2, CENSORED], 0.033896, 0.9372),
        (THREE, [0, CENSORED, CENSORED], 0.017461, 0.7696),
    ],
)
def test_check_values(model, bins, share, p_repeat):
    rows = in_quarters([bins])
    assert model.share_of(rows) == pytest.approx([share], rel=0.005)
    assert model.chance_of(model.found_by_repeat, rows) == pytest.approx([p_repeat], abs=0.001)


def test_the_shares_of_all_rows_add_up():
    rows = in_quarters(list(np.ndindex(5, 5, 5)))
    shares = THREE.share_of(rows)
    assert shares[:-1].sum() == pytest.approx(1)
    sites = shares[:-1] @ THREE.chance_of(np.ones(len(STRENGTHS)), rows)[:-1]
    assert sites == pytest.approx(fitting.describe(THREE)["pi_site"])
    by_bin = shares.reshape(5, 5, 5)
    assert THREE.alone(rows.edges)[1] == pytest.approx((by_bin[4, :, 4] / by_bin.sum(axis=(0, 2)))[:4])


def test_the_readings_are_described_as_a_simulation_finds_them():
    rng, described = np.random.default_rng(0), fitting.describe(THREE)
    strength = rng.choice(STRENGTHS, 400_000, p=THREE.weights / THREE.weights.sum())
    z = rng.normal(1.3 * strength, np.hypot(1, 0.2 * 1.3 * strength))
    strength, z = strength[z >= CUTOFF], z[z >= CUTOFF]
    simulated = [-z.mean(), z.std(), np.corrcoef(z, strength)[0, 1]]
    assert [described[key][0] for key in ("mu", "sigma", "loading")] == pytest.approx(simulated, rel=0.02)
    assert described["pi_site"] + described["pi_noise"] + described["pi_own"].sum() == pytest.approx(1)


def anywhere_in_bounds(lists, seed, tied, crowding):
    scores = JointCase(1500, 0.2, 0.02, (-3,) * lists, 0.8, 0.9).draw(seed)[0]
    rows = Rows.of(quantiles(scores.round() if tied else scores), 25)[0]
    problem = Problem(rows, np.full(lists, crowding), np.isfinite(scores).sum(axis=0))
    return problem, np.random.default_rng(seed).uniform(*problem.bounds)


@settings(max_examples=20)
@given(st.integers(2, 5), st.integers(0, 1000), st.booleans(), st.sampled_from([0.001, 0.1, 0.5]))
def test_the_gradient_matches_finite_differences(lists, seed, tied, crowding):
    problem, theta = anywhere_in_bounds(lists, seed, tied, crowding)
    objective, theta = Objective(problem.rows, problem.crowding), (theta + problem.starts[0]) / 2
    slopes = [(objective(theta + h)[0] - objective(theta - h)[0]) / 2e-5 for h in 1e-5 * np.eye(len(theta))]
    assert objective(theta)[1] == pytest.approx(slopes, rel=1e-4, abs=1e-2)


@given(st.integers(2, 5), st.integers(0, 1000), st.booleans())
def test_each_bin_holds_its_share_of_a_list_anywhere_within_the_bounds(lists, seed, tied):
    problem, theta = anywhere_in_bounds(lists, seed, tied, 0.01)
    model = to_model(theta, problem.crowding)
    above = np.vecdot(Table(model, problem.rows.edges).above, model.sources[:, None])
    assert above / model.sizes[:, None] == pytest.approx(problem.rows.edges, rel=1e-6)


@pytest.mark.parametrize("name", ["I", "II", "correlated replicates", "one shallow replicate"])
def test_a_pair_selects_nearly_all_that_overlap_finds_and_few_false_loci(name):
    case = (PAPER_CASES | FURTHER_CASES)[name]
    scores, classes = case.draw(0)
    fitted, true = fit(scores, case.loci), classes == 3
    assert fitted.converged
    assert false_share(selected(fitted), true) <= 0.06
    assert (selected(fitted) & true).sum() >= 0.95 * (fitted.listed.all(axis=1) & true).sum()


@pytest.mark.parametrize("name", JOINT_CASES)
def test_three_lists_or_more_are_accurate_and_predict_a_simulated_repeat(name):
    case, lists = JOINT_CASES[name], len(JOINT_CASES[name].mu)
    scores, signal = case.with_repeat().draw_all(0)
    listed = np.isfinite(scores[:, :lists]).any(axis=1)
    found_again = (np.isfinite(scores) & signal)[listed, lists:].any(axis=1)
    fitted, true = fit(scores[listed, :lists], case.loci, 10), signal[listed, :lists].sum(axis=1) >= 2
    chosen = selected(fitted)
    assert fitted.converged
    assert false_share(chosen, true) <= 0.06
    assert (chosen & true).sum() >= 0.95 * (true & (fitted.listed.sum(axis=1) >= 2)).sum()
    assert fitted.p_repeat[chosen].mean() == pytest.approx(found_again[chosen].mean(), abs=0.025)
    assert fitted.parameters()["sensitivity"] == pytest.approx(np.broadcast_to(case.sensitivity, lists), abs=0.05)
    for j, ranking in enumerate(fitted.rankings):
        curve = fitted.curve(j)
        assert curve_gap(curve["p_repeat"], ranking.running_mean(found_again)) <= 0.02
        assert 0 < curve["p_repeat_high"][-1] - curve["p_repeat_low"][-1] < 0.08


def drawn_from_the_model(depths, sites=60_000):
    """Readings of sites alone, with α = 1, β = 0.3 and c = 0.2."""
    rng = np.random.default_rng(0)
    mean = np.outer(rng.choice(STRENGTHS, sites, p=TWO.weights / TWO.weights.sum()), depths)
    z = rng.normal(mean, np.hypot(1, 0.2 * mean))
    return np.where(z >= CUTOFF, z, np.nan)


def test_on_its_own_data_the_fit_finds_the_depths_and_predicts_further_lists():
    z = drawn_from_the_model([1.25, 0.8, 0.7, 1.5, 1, 1])
    z, further = np.hsplit(z, [2])
    listed, further = np.isfinite(z).any(axis=1), np.isfinite(further)
    fitted = fit(z[listed], 10**7, bootstrap=20)
    assert fitted.parameters()["depth"] == pytest.approx([1.25, 0.8], rel=0.05)
    for lists in ([0], [1], [0, 1]):
        predicted = fitted.p_found_by(further[:, lists].sum(axis=0))
        assert predicted.mean() == pytest.approx(further[listed][:, lists].any(axis=1).mean(), abs=0.015)
    for j, ranking in enumerate(fitted.rankings):
        curve, seen = fitted.curve(j), ranking.running_mean(further[listed, 2:].any(axis=1))
        assert curve_gap(curve["fitted_venn"], curve["naive_venn"]) <= 0.005
        assert ((curve["p_repeat_low"] <= seen) & (seen <= curve["p_repeat_high"])).mean() > 0.8


def test_shared_loci_share_a_budget_and_lone_ones_pass_by_themselves():
    z = drawn_from_the_model([1.6, 0.6], 20_000)
    fitted = fit(z[np.isfinite(z).any(axis=1)], 10**7)
    shared, idr, p = fitted.listed.all(axis=1), fitted.global_idr(), fitted.p_repeat
    assert np.array_equal(idr[~shared], 1 - p[~shared])
    for locus in np.flatnonzero(shared)[::50]:
        as_good = shared & (p >= p[locus])
        assert idr[locus] == pytest.approx(1 - (p[as_good].mean() if p[locus] >= 0.5 else p[locus]))
    assert (selected(fitted) & ~shared).any()
    assert np.array_equal(fitted.global_idr(lone_peaks=False), np.where(shared, idr, 1))


@pytest.mark.parametrize("share", [0.005, 0.02, 0.05, 0.2])
def test_strong_peaks_that_an_equally_deep_list_lacks_are_not_selected(share):
    z, artefacts = drawn_from_the_model([1, 1], 40_000), round(share * 40_000)
    z[:artefacts, 1] = np.nan
    z = z[np.isfinite(z).any(axis=1)]
    assert not selected(fit(z, 10**7))[np.isnan(z[:, 1])].any()


def test_a_few_rows_dropped_do_not_cost_a_deep_list_its_lone_peaks():
    z = drawn_from_the_model([1.8, 0.55])
    fewer = np.where(np.random.default_rng(1).random(z.shape) < 0.02, np.nan, z)
    before, after = (fit(each[np.isfinite(each).any(axis=1)], 10**7) for each in (z, fewer))
    assert selected(before).sum() > 1.2 * selected(before, lone_peaks=False).sum()
    assert selected(after).sum() == pytest.approx(selected(before).sum(), rel=0.1)


def test_at_least_bars_the_loci_that_fewer_lists_hold(trio):
    in_all, idr = trio.listed.all(axis=1), trio.global_idr(at_least=3)
    assert (idr[~in_all] == 1).all()
    assert idr[in_all].max() == pytest.approx(1 - trio.p_repeat[in_all].mean())
    assert (trio.global_idr(at_least=4) == 1).all()


@settings(max_examples=4)
@given(st.permutations(range(3)), st.sampled_from([np.exp, np.cbrt, lambda x: 7 * x + 3]), st.integers(0, 99))
def test_the_order_of_lists_and_rows_and_the_scale_of_scores_move_nothing(trio, scores, order, increasing, seed):
    rows = np.random.default_rng(seed).permutation(len(scores))
    again = fit(increasing(scores[np.ix_(rows, order)]), TRIO.loci)
    assert np.array_equal(again.p_repeat, trio.p_repeat[rows])
    assert again.parameters()["depth"] == [trio.parameters()["depth"][j] for j in order]


def test_a_list_of_the_strongest_few_sites_is_shallow_and_has_not_failed(scores):
    short = np.where(scores[:, 2] > np.nanquantile(scores[:, 2], 0.9), scores[:, 2], np.nan)
    parameters = fit(np.column_stack([scores[:, :2], short]), TRIO.loci).parameters()
    assert parameters["sensitivity"][2] > 0.9
    assert parameters["depth"][2] < 0.7 * min(parameters["depth"][:2])


def test_lists_that_are_left_out_change_nothing(trio, scores):
    tiny = np.where(np.arange(len(scores)) < 5, 1.0, np.nan)
    fitted = fit(np.vstack([np.column_stack([scores, scores[:, 0], tiny]), [*[np.nan] * 4, 2]]), TRIO.loci)
    assert sorted(codes(fitted)) == ["copied_list", "too_few_entries"]
    assert np.array_equal(fitted.global_idr(), [*trio.global_idr(), 1])
    assert fitted.parameters()["depth"].count(None) == 2
    assert np.isnan(fitted.curve(4)["fitted_venn"]).all()


@pytest.mark.parametrize("second", [RANKS, np.ones(2000), np.r_[RANKS[:19], ABSENT[19:]], ABSENT])
def test_a_copy_or_a_list_without_ranks_leaves_no_fit(second):
    fitted = fit(np.column_stack([RANKS, second]), 10**6)
    assert (fitted.fitted, fitted.converged, fitted.parameters()) == (False, False, None)
    assert "not_fitted" in codes(fitted)
    assert np.isnan([fitted.p_repeat, fitted.global_idr(), fitted.p_found_by([100])]).all()
    assert len(fitted.curve(0)["rank"]) == 2000


@pytest.mark.parametrize("lists", [2, 3, 6])
@pytest.mark.parametrize(("share", "understated"), [(0.002, 1), (0.4, 1), (0.3, 2), (0.05, 5)])
def test_pure_noise_selects_next_to_nothing_even_if_it_meets_more_often_than_was_measured(lists, share, understated):
    slots = round(2000 / share)
    scores = np.random.default_rng(0).random((slots, lists))
    scores[scores > share] = np.nan
    assert selected(fit(scores[np.isfinite(scores).any(axis=1)], understated * slots)).sum() < 20


def hard_cases():
    rng = np.random.default_rng(0)
    few = np.full(50_000, np.nan)
    few[rng.choice(50_000, 20, replace=False)] = rng.random(20)
    yield "no overlap", [np.r_[RANKS, ABSENT], np.r_[ABSENT, RANKS]]
    yield "reversed", [RANKS, -RANKS]
    yield "the same loci in unrelated orders", [RANKS, rng.random(2000)]
    yield "nearly the same order", [RANKS, RANKS + rng.normal(0, 2, 2000)]
    yield "two scores", [RANKS // 1000, (RANKS + rng.normal(0, 300, 2000) > 1000) * 1.0]
    yield "one of three all tied", [RANKS, RANKS + rng.normal(0, 300, 2000), np.where(RANKS > 900, 1, np.nan)]
    yield "20 each", [np.r_[rng.random(20), ABSENT[:5]], np.r_[ABSENT[:5], rng.random(20)]]
    yield "20 against 50,000", [few, rng.random(50_000)]


@pytest.mark.parametrize("crowding", [0, 1e-4, 0.5])
@pytest.mark.parametrize(("name", "columns"), list(hard_cases()))
def test_hard_cases_give_chances_and_bands(name, columns, crowding):
    fitted = Replicates(np.column_stack(columns), "abc"[: len(columns)], np.full(len(columns), crowding), bootstrap=3)
    assert fitted.converged
    chances = [fitted.p_repeat, fitted.global_idr(), *list(fitted.curve(1).values())[1:]]
    assert all(((values >= 0) & (values <= 1 + 1e-9)).all() for values in chances)
    assert np.isfinite(np.hstack(list(fitted.parameters().values()))).all()
    assert ("opposite_orders" in codes(fitted)) == (name == "reversed")
    if name == "no overlap":
        assert not selected(fitted).any()
    if name == "nearly the same order":
        assert selected(fitted).mean() > 0.9


def test_a_sample_of_many_lists_rows_gives_nearly_the_fit_of_all(monkeypatch):
    scores = JointCase(8000, 0.2, 0.005, (-3,) * 5, 0.85, 0.9).draw(0)[0]
    whole = fit(scores, 8000)
    monkeypatch.setattr(fitting, "_MOST_ROWS", 800)
    assert 0 < np.abs(fit(scores, 8000).p_repeat - whole.p_repeat).mean() < 0.005


def test_a_tie_stays_in_one_bin():
    scores = JointCase(3000, 0.2, 0, (-3,) * 3, 0.9).draw(0)[0].round()
    rows, row = Rows.of(quantiles(scores), 25)
    assert len(rows) == len(np.unique(np.nan_to_num(scores), axis=0))
    assert rows.edges[0] == pytest.approx(np.cumsum(rows.by_bin()[0]) / np.isfinite(scores[:, 0]).sum())
    assert np.array_equal(np.bincount(row), rows.counts)


def test_rows_of_very_many_lists_are_told_apart():
    table = np.zeros((50, 40), dtype=int)
    table[:, 0] = np.arange(50) % 7
    first, which = distinct(table, 256)
    assert len(first) == 7
    assert np.array_equal(table[first][which], table)
