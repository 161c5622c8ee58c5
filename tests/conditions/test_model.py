"""The shift, the test of a site's whole change, and how samples relate."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.spatial.distance import pdist, squareform

from scop.analysis.conditions.relations import relate
from scop.model.conditions import relations, relative
from scop.model.conditions.design import design_faults
from scop.model.conditions.shift import NO_SHIFT, GlobalShift, design_matrix, fit_shift, total_changes
from scop.records.counts import CountedSample
from tests.conditions.tables import simulated


def labelled(groups, batches=None):
    batches = batches or [""] * len(groups)
    return [CountedSample(f"s{i}", *labels) for i, labels in enumerate(zip(groups, batches, strict=True))]


@given(st.lists(st.tuples(st.sampled_from("ab"), st.sampled_from("1234")), min_size=3, max_size=7))
def test_a_design_has_no_faults_exactly_when_it_can_be_fitted(labels):
    groups = [group for group, _ in labels]
    samples = labelled(groups, [batch for _, batch in labels])
    design = design_matrix(samples, "a")
    replicated = min(groups.count("a"), groups.count("b")) >= 2
    can_be_fitted = replicated and np.linalg.matrix_rank(design) == design.shape[1] < len(samples)
    assert (design_faults(samples, ("a", "b")) == []) == can_be_fitted


@pytest.mark.parametrize(("batches", "t_test"), [(None, stats.ttest_ind), ("123123", stats.ttest_rel)])
def test_the_shifts_interval_is_that_of_a_t_test(batches, t_test):
    levels = np.random.default_rng(0).normal(size=6)
    shift = fit_shift(levels, design_matrix(labelled("aaabbb", batches), "a"))
    expected = t_test(levels[:3], levels[3:]).confidence_interval()
    assert (shift.log2 - shift.margin, shift.log2 + shift.margin) == pytest.approx(tuple(expected))


def test_a_sites_test_runs_from_walds_to_the_shifts_own():
    change, se = np.array([1.0]), np.array([0.5])
    assert total_changes(change, se, NO_SHIFT)[2] == pytest.approx(2 * stats.norm.sf(2))
    assert total_changes(0 * change, 0 * se, GlobalShift(1, 0.25, 3))[2] == pytest.approx(2 * stats.t.sf(2, 3))


@pytest.mark.parametrize("batches", [None, "123123"])
def test_fitting_in_portions_changes_nothing_and_reports_progress(batches, monkeypatch):
    counts, design = simulated(40).counts.iloc[:, 3:].to_numpy(), design_matrix(labelled("aaabbb", batches), "a")
    whole, told = relative.relative_changes(counts, design), []
    monkeypatch.setattr(relative, "_SITES_AT_ONCE", 13)
    in_portions = relative.relative_changes(counts, design, progress=lambda _, done, total: told.append(done / total))
    assert in_portions.log2_fold == pytest.approx(whole.log2_fold)
    assert in_portions.se == pytest.approx(whole.se)
    assert told == sorted(told)
    assert (told[0], told[-1]) == (0, 1)


def test_size_factors_need_no_site_that_every_sample_has_reads_at():
    counts = np.outer(np.arange(10, 100), [1, 2, 4])
    counts[np.arange(90), np.arange(90) % 3] = 0
    factors = relative.size_factors(counts)
    assert factors[1:] / factors[:-1] == pytest.approx(2, rel=0.3)


def test_likeness_follows_its_definitions(monkeypatch):
    monkeypatch.setattr(relations, "_CELLS_AT_ONCE", 100)
    counts, reads = simulated().counts.iloc[:, 3:].to_numpy(), simulated().sheet["reads"].to_numpy()
    found, levels = relations.likeness(counts, reads), np.log2(counts * reads.mean() / reads + 1).T
    assert found.distances == pytest.approx(squareform(pdist(levels)) / np.sqrt(len(counts)), abs=1e-6)
    assert found.correlations == pytest.approx(np.corrcoef(levels))
    directions, sizes, _ = np.linalg.svd(levels - levels.mean(axis=0), full_matrices=False)
    assert np.abs(found.components) == pytest.approx(np.abs(directions * sizes)[:, :2] / np.sqrt(len(counts)))
    assert found.explained == pytest.approx(sizes[:2] ** 2 / np.sum(sizes**2))


def named(truth, groups, batches=None, sites=200):
    """Samples whose truth is `a` or `c` are bound alike, and `0` not at all. `x` and `y` have sites of their own."""
    rng = np.random.default_rng(0)
    bound = rng.lognormal(4, 1, sites)
    means = {"a": bound, "c": bound, "0": np.full(sites, 3), "x": rng.permutation(bound), "y": rng.permutation(bound)}
    counts = np.column_stack([rng.poisson(means[kind]) for kind in truth])
    found = relate("tf", labelled(groups, batches), counts, [10**6] * len(truth))
    return {each.sample: each.closer_to for each in found.misplaced}


def test_a_sample_under_the_wrong_label_is_named_and_its_replicates_are_not():
    assert named(truth="00aa0cc", groups="00aaacc") == {"s4": "0"}
    assert named(truth="00a0aa", groups="000aaa") == {"s2": "a", "s3": "0"}


def test_no_sample_is_named_without_clear_cause():
    assert named(truth="aaaccc", groups="aaaccc") == {}, "the groups are alike"
    assert named(truth="aaxcc", groups="aaacc") == {}, "the odd one is like no group"
    assert named(truth="xyxy", groups="aacc", batches="1212") == {}, "the batches differ"
    assert named(truth="00aa0", groups="00aaa", sites=20) == {}, "the sites are few"
