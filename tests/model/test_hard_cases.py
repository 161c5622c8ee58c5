import numpy as np
import pytest
from scipy.special import ndtri

import scop
from benchmarks.truth import curve_error
from scop.model.curves import dip_at_top
from scop.simulate.cases import Case
from tests.support import PARTNERS, REPLICATES

RANKS = np.arange(2000.0)
ABSENT = np.full(2000, np.nan)
every_model = pytest.mark.parametrize("model", ["correlated", "paper"])


def fit(first, second, **options):
    fitted = scop.fit(np.column_stack([first, second]), bootstrap=3, **options)
    assert np.isfinite(fitted.posteriors).all()
    assert np.isfinite(fitted.global_idr).all()
    assert all(np.isfinite(values).all() for curve in fitted.curves for values in curve.values())
    return fitted


def says(fitted, words):
    return any(words in warning for warning in fitted.warnings)


@every_model
def test_identical_lists_agree_and_are_suspected_of_being_copies(model):
    fitted = fit(RANKS, RANKS, model=model)
    assert fitted.cop[-200:].mean() > 0.95
    assert says(fitted, "not a copy")


@every_model
@pytest.mark.parametrize("kind", ["replicates", "cobinding"])
def test_lists_with_no_overlap_select_nothing(model, kind):
    fitted = fit(np.r_[RANKS, ABSENT], np.r_[ABSENT, RANKS], model=model, kind=kind)
    assert fitted.global_idr.min() > 0.5


def test_a_list_inside_another_is_shared_and_the_rest_is_less_so():
    scores, _ = REPLICATES.draw(0)
    outer, inner = scores[~np.isnan(scores[:, 0])].T
    inner = np.where(inner > 4, inner, np.nan)
    fitted = fit(outer, inner)
    assert fitted.curves[1]["cop"][-1] > 0.95
    assert fitted.curves[0]["cop"][-1] < fitted.curves[1]["cop"][-1]


@every_model
def test_reversed_ranks_are_not_to_be_trusted(model):
    assert says(fit(RANKS, -RANKS, model=model), "do not trust")


@every_model
def test_all_scores_tied_is_an_error(model):
    with pytest.raises(scop.FitError, match="All scores of List 2 are tied"):
        fit(RANKS, np.ones(2000), model=model)


def test_heavy_ties_draw_a_warning():
    scores, _ = REPLICATES.draw(0)
    assert says(fit(*scores.round().T), "tied at one score")
    assert scop.fit(scores, bootstrap=0).warnings == []


def test_large_ties_do_not_bend_the_fit():
    case = Case(20_000, (0.75, 0, 0, 0.25), (-4, -2.4), rho=0.7)
    scores, classes = case.draw(0)
    tied = np.floor(scores - 1.65)  # over half of the second list is then one tie
    assert curve_error(scop.fit(tied, bootstrap=0), tied, classes == 3) <= 0.02


@every_model
def test_thirty_peaks_fit_with_a_warning_and_wide_bands(model):
    rng = np.random.default_rng(0)
    fitted = fit(np.r_[rng.random(30), ABSENT[:10]], np.r_[ABSENT[:10], rng.random(30)], model=model)
    assert says(fitted, "small list (30 entries)")
    assert (fitted.curves[0]["cop_high"] - fitted.curves[0]["cop_low"]).mean() > 0.05


def test_nineteen_peaks_are_too_few():
    with pytest.raises(scop.FitError, match="too few entries to fit the model: 19"):
        fit(RANKS[:19], RANKS[:19])


def test_200_peaks_against_200_000_gives_no_false_confidence():
    rng = np.random.default_rng(0)
    short = np.full(200_000, np.nan)
    short[rng.choice(200_000, 200, replace=False)] = rng.random(200)
    assert (fit(short, rng.random(200_000)).global_idr <= 0.05).sum() <= 200


def test_a_shape_that_the_model_cannot_take_is_called_a_poor_fit():
    rng = np.random.default_rng(0)
    in_stripes = np.where(RANKS // 400 % 2 == 0, RANKS + rng.normal(0, 200, 2000), np.nan)
    assert says(fit(RANKS, in_stripes), "poorly")


def test_a_top_that_is_less_shared_than_the_middle_is_no_poor_fit():
    scores, _ = Case(20_000, (0.6, 0.1, 0.1, 0.2), (-3.5, -3.5), 0.6).draw(0)
    scores[scores[:, 0] > np.nanquantile(scores[:, 0], 0.9), 1] = np.nan
    fitted = scop.fit(scores, kind="cobinding", bootstrap=0)
    assert dip_at_top(fitted.curves[0]["naive_venn"]) > 0.4
    assert dip_at_top(fitted.curves[1]["naive_venn"]) == 0
    assert not says(fitted, "poorly")


@pytest.mark.parametrize("chance", [None, 0, 20, 10**6])
def test_chance_bounds_the_cutoffs_of_a_co_binding_fit(chance):
    scores, _ = PARTNERS.draw(0)
    parameters = scop.fit(scores, kind="cobinding", chance=chance, bootstrap=0).parameters
    other_list = np.isfinite(scores).sum(axis=0)[::-1]
    bound = -1.5 if chance is None else np.clip(ndtri(np.minimum((chance + 1) / other_list, 1)), -3.9, -0.5)
    assert (np.array(parameters["cutoff"]) <= bound + 1e-9).all()
    assert min(parameters["sigma"]) >= 1


@pytest.mark.parametrize("chance", [-1, np.nan, "many"])
def test_a_bad_chance_is_refused(chance):
    with pytest.raises(scop.InputError, match="chance is"):
        scop.fit(PARTNERS.draw(0)[0], kind="cobinding", chance=chance)


def test_a_close_rival_that_disagrees_draws_a_warning():
    weak_signal = Case(1500, (0.3, 0.5, 0, 0.2), (-2.5, -2.5))
    assert any(says(scop.fit(weak_signal.draw(seed)[0], bootstrap=0), "rival fit") for seed in range(5))


@pytest.mark.parametrize(
    ("scores", "message"),
    [(np.ones((30, 3)), "n × 2"), ([["a", "b"]], "must be numbers"), ([[1, 2], [np.nan, np.nan]], "Row 1")],
)
def test_a_malformed_array_is_refused(scores, message):
    with pytest.raises(scop.InputError, match=message):
        scop.fit(scores)
