"""The first few seeds of benchmarks/accuracy.py, held to the same targets."""

import numpy as np
import pandas as pd
import pytest

import scop
from benchmarks.accuracy import FALSE_SHARE, TARGETS
from benchmarks.truth import band_coverage, curve_error, false_share
from scop.model import li
from scop.model.curves import global_idr
from scop.simulate.cases import FURTHER_CASES, PAPER_CASES
from scop.simulate.lists import peak_tables

CASES = PAPER_CASES | FURTHER_CASES


def fits(name, seeds, **settings):
    for seed in range(seeds):
        scores, classes = CASES[name].draw(seed)
        yield scop.fit(scores, kind=CASES[name].kind, **{"bootstrap": 0} | settings), scores, classes == 3


@pytest.mark.parametrize("name", CASES)
def test_the_default_model_meets_its_targets(name):
    results = [(curve_error(*each), false_share(each[0].global_idr <= 0.05, each[2])) for each in fits(name, 7)]
    error, false = np.median(results, axis=0)
    assert error <= TARGETS[name][0]
    assert false <= FALSE_SHARE


@pytest.mark.parametrize("name", PAPER_CASES)
def test_the_papers_model_meets_its_targets(name):
    assert np.median([curve_error(*each) for each in fits(name, 3, model="paper")]) <= TARGETS[name][1]


def test_the_papers_model_warns_exactly_when_it_has_not_converged():
    for name in ("I", "III"):
        ((fit, _, _),) = fits(name, 1, model="paper")
        assert fit.converged != any("not converged" in warning for warning in fit.warnings)
        assert fit.parameters["rho"] == 0


def test_unrelated_factors_are_never_co_bound():
    for fit, _, _ in fits("unrelated factors", 10):
        assert (fit.global_idr <= 0.05).sum() == 0
        assert max(curve["cop"][-1] for curve in fit.curves) < 0.1


def test_unrelated_factors_select_nothing_as_peak_lists_either():
    for seed in range(3):
        first, second, _ = peak_tables(CASES["unrelated factors"], seed)
        counts = scop.compare(first, second, kind="cobinding", bootstrap=0).summary["counts"]
        assert counts["selected"] == 0 < counts["shared"] < counts["shared_by_local_chance"]


def test_the_bands_are_narrow_and_cover_the_truth():
    results = list(fits("correlated replicates", 4, bootstrap=50))
    assert np.mean([band_coverage(*each) for each in results]) >= 0.9
    assert all((fit.curves[0]["cop_high"] - fit.curves[0]["cop_low"]).mean() < 0.05 for fit, _, _ in results)


@pytest.mark.parametrize(("pair", "passing"), [("mafk", 1162), ("foxa", 15215)])
def test_lis_idr_agrees_with_the_idr_tool(data, pair, passing):
    theirs = pd.read_csv(data / f"idr-reference/{pair}.tsv.gz", sep="\t")
    local, _ = li.local_idr(theirs[["score_1", "score_2"]].to_numpy())
    assert (global_idr(local) <= 0.05).sum() == pytest.approx(passing, rel=0.03)
    assert np.abs(local - 10 ** -theirs["neg_log10_local_idr"]).mean() <= 0.02
