import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from scop.model.curves import Ranking, cat, global_idr, selection_idr
from scop.model.ranks import quantiles

NAN = np.nan


def test_tied_entries_take_their_mid_rank():
    u = quantiles(np.array([[9, 5, 5, 1, NAN]]).T).ravel()
    np.testing.assert_allclose(u, [0.125, 0.5, 0.5, 0.875, NAN])


def test_tied_entries_share_the_value_at_the_end_of_their_tie():
    ranking = Ranking(np.array([5, 9, NAN, 5, 1]))
    np.testing.assert_allclose(ranking.running_mean(np.array([1, 1, 7, 0, 0])), [1, 2 / 3, 2 / 3, 0.5])


@given(st.lists(st.sampled_from([0, 0.01, 0.3, 0.9, 1]), min_size=1, max_size=30))
def test_global_idr_is_the_mean_over_loci_at_least_as_good(values):
    local = np.array(values, dtype=float)
    np.testing.assert_allclose(global_idr(local), [local[local <= value].mean() for value in local])


@given(st.lists(st.sampled_from([0, 0.2, 0.49, 0.5, 0.9, 1]), min_size=1, max_size=60))
def test_sure_loci_never_pay_for_selecting_a_probable_false_one(values):
    cop = np.array(values, dtype=float)
    idr = selection_idr(cop)
    np.testing.assert_allclose(
        idr, [1 - value if value < 0.5 else 1 - cop[cop >= value].mean() for value in cop], atol=1e-12
    )
    assert (np.diff(idr[np.argsort(cop)]) <= 1e-12).all()


@given(st.permutations(range(12)), st.integers(1, 12))
def test_cat_is_the_share_common_to_both_tops(order, length):
    first, second = np.arange(12.0), np.array(order, dtype=float)
    second[second < 12 - length] = NAN
    one, two = Ranking(first), Ranking(second)
    expected = [len({*one.order[:k]} & {*two.order[:k]}) / k for k in range(1, 13)]
    np.testing.assert_allclose(cat(one, two), expected)
