import numpy as np

from scop.report.figures.matrix import clustered


def test_like_lists_stand_side_by_side_even_with_pairs_missing():
    family = np.random.default_rng(0).integers(4, size=30)
    scores = np.where(family[:, None] == family, 0.9, 0.1)
    scores[0, 1:5] = scores[1:5, 0] = np.nan
    assert np.count_nonzero(np.diff(family[clustered(scores)])) == 3
