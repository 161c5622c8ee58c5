import numpy as np
import pytest

import scop
from benchmarks.patterns import PARTNERS, by_chromosomes, fitted, hidden_factors, likeness, shares


@pytest.fixture(scope="module")
def result(data):
    return scop.patterns(data / "gm12878-peaks")


@pytest.mark.parametrize("pair", PARTNERS)
def test_known_partners_lead_a_pattern(result, pair):
    assert any(set(pair) == set(each["main"][:2]) and not each["busy"] for each in result.summary["patterns"])


def test_fits_on_odd_and_even_chromosomes_agree_and_predict_each_other(result):
    odd, even = by_chromosomes(result.loci)
    of_odd, of_even = fitted(odd), fitted(even)
    areas = hidden_factors(of_odd, even)
    assert areas.patterns >= max(0.8, areas.best_partner + 0.05)
    assert np.sum(likeness(shares(of_odd, odd), shares(of_even, even)) > 0.9) >= 10
