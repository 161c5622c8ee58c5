"""Only ranks matter, and neither list comes first."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scop
from scop.simulate.cases import Case


@st.composite
def score_arrays(draw):
    own = [draw(st.sampled_from([0, 0.1, 0.25])) for _ in range(2)]
    both = draw(st.sampled_from([0.02, 0.1, 0.3]))
    mu = draw(st.floats(-5, -2.5)), draw(st.floats(-5, -2.5))
    case = Case(draw(st.integers(800, 3000)), (1 - sum(own) - both, *own, both), mu, draw(st.floats(0, 0.9)))
    scores, _ = case.draw(draw(st.integers(0, 1000)))
    return scores.round(draw(st.sampled_from([0, 1, 6])))  # at 0, about five distinct scores are left


def check(scores, rng, **options):
    def posteriors(of):
        return scop.fit(of, bootstrap=0, **options).posteriors

    plain, order = posteriors(scores), rng.permutation(len(scores))
    changed = np.column_stack([np.exp(scores[:, 0]), 7 * scores[:, 1] ** 3 - 1000])
    np.testing.assert_allclose(plain.sum(axis=1), 1)
    assert plain.min() >= 0
    np.testing.assert_allclose(posteriors(scores[:, ::-1])[:, [0, 2, 1, 3]], plain, atol=1e-3)
    np.testing.assert_allclose(posteriors(changed[order]), plain[order], atol=1e-3)


@settings(max_examples=12)
@given(score_arrays(), st.sampled_from(["replicates", "cobinding"]))
def test_swapping_shuffling_and_rescaling_change_nothing(scores, kind):
    check(scores, np.random.default_rng(0), kind=kind)


@settings(max_examples=2)
@given(score_arrays())
def test_likewise_for_the_papers_model(scores):
    check(scores, np.random.default_rng(0), model="paper")


@pytest.mark.parametrize("kind", ["replicates", "cobinding"])
def test_likewise_where_each_list_mirrors_the_other(kind):
    scores, _ = Case(2000, (0.6, 0.2, 0, 0.2), (-3, -3)).draw(0)
    check(np.vstack([scores, scores[:, ::-1]]), np.random.default_rng(0), kind=kind)


def test_bands_follow_the_seed_and_change_nothing_else():
    scores, _ = Case(2000, (0.7, 0, 0, 0.3), (-3, -3), 0.7).draw(0)
    none, first, again, other = (scop.fit(scores, bootstrap=n, seed=s) for n, s in ((0, 0), (8, 1), (8, 1), (8, 2)))
    assert np.array_equal(none.posteriors, first.posteriors)
    assert np.isnan(none.curves[0]["cop_low"]).all()
    assert np.array_equal(first.curves[0]["cop_low"], again.curves[0]["cop_low"])
    assert not np.array_equal(first.curves[0]["cop_low"], other.curves[0]["cop_low"])
