"""Verdicts, and the counts behind them."""

import numpy as np
import pandas as pd
import pytest
from msgspec.structs import replace

import scop
from scop.findings.replicates import shallow_lists
from scop.findings.verdicts import verdict
from scop.records.summaries.comparison import Agreement
from scop.results.stored import summary_from_json
from scop.simulate.lists import peak_tables
from tests.support import REPLICATES


@pytest.fixture(scope="module")
def summary_of():
    base = summary_from_json(scop.compare(*peak_tables(REPLICATES, 0)[:2], names=["A", "B"], bootstrap=0).summary)

    def make(entries, shared, kind="replicates", chance=0.0):
        lists = [replace(entry, entries=n, depth=0, relaxed=None) for entry, n in zip(base.lists, entries, strict=True)]
        for entry in shallow_lists(lists):
            entry.shallow = True
        return replace(base, kind=kind, lists=lists, agreement=[Agreement((1, 2), entries, shared, chance)])

    return make


@pytest.mark.parametrize(
    ("entries", "shared", "word"),
    [
        ((1000, 2000), 800, "good"),
        ((1000, 2001), 800, "unequal"),
        ((1000, 5000), 700, "moderate"),
        ((1000, 1902), 390, "poor"),  # the paper's NF-κB: 39% and 20.5%
        ((1000, 1000), 100, "unrelated"),
    ],
)
def test_replicates_are_judged_on_the_shorter_list(summary_of, entries, shared, word):
    assert verdict(summary_of(entries, shared)).word == verdict(summary_of(entries[::-1], shared)).word == word


def test_unequal_replicates_name_the_shorter(summary_of):
    assert "B has under half" in verdict(summary_of((5000, 1000), 900)).headline


@pytest.mark.parametrize(("chance", "word"), [(9, "poor"), (300, "poor"), (301, "unrelated")])
def test_unrelated_is_under_15_percent_beyond_chance(summary_of, chance, word):
    assert verdict(summary_of((1000, 1000), 450, chance=chance)).word == word


def called(seed, sites, noise):
    """Two lists with q-values: `sites` that both hold and that pass any cutoff, and a tail of noise in each."""
    rng, strength = np.random.default_rng(seed), np.random.default_rng(0).exponential(8, sites)
    at = np.r_[np.arange(sites), sites + rng.choice(100_000, noise, replace=False)] * 5000 + 1000
    q = np.r_[3.1 + strength * rng.lognormal(0, 0.2, sites), rng.uniform(0, 1.2, noise)]
    return pd.DataFrame(dict(enumerate(["chr1", at, at + 200, ".", 0, ".", q + 1, q + 2, q, 100])))


@pytest.mark.parametrize(
    ("sites", "noise", "relaxed", "word"),
    [
        (400, 90, None, "good"),
        (400, 2000, {"cut": {"measure": "q", "level": 0.001}, "judged": 400, "significant": 400}, "good"),
        (90, 300, {"cut": None, "judged": 390, "significant": 90}, "poor"),
    ],
)
def test_a_relaxed_list_is_judged_on_what_a_strict_call_would_keep(sites, noise, relaxed, word, tmp_path):
    result = scop.compare(called(1, sites, noise), called(2, sites, noise), bootstrap=0)
    assert (result.summary["lists"][0]["relaxed"], result.summary["finding"]["word"]) == (relaxed, word)
    result.write(tmp_path)
    assert ("made with a relaxed cutoff" in (tmp_path / "report.html").read_text()) == (relaxed is not None)


def test_without_q_values_a_list_is_relaxed_when_its_p_values_pass_one_in_a_thousand():
    lists = [called(seed, 400, 2000).assign(**{"q": -1}).drop(columns=8)[[*range(8), "q", 9]] for seed in (1, 2)]
    lists = [table.set_axis(range(10), axis=1) for table in lists]
    summary = scop.compare(*lists, bootstrap=0).summary
    assert summary["lists"][0]["relaxed"]["cut"] == {"measure": "p", "level": 1e-6}
    assert summary["lists"][0]["relaxed"]["judged"] == (lists[0][7] >= 6).sum()
    strict = scop.compare(*(table[table[7] > 3] for table in lists), bootstrap=0).summary
    assert strict["lists"][0]["relaxed"] is None


@pytest.mark.parametrize(
    ("entries", "shared", "chance", "word", "headline"),
    [
        ((1000, 1000), 600, 10, "mostly shared", "Most sites are shared: 59% of those of B, and 59% of those of A"),
        ((1000, 1000), 600, 100, "partly shared", "About half of the sites are shared: 50%"),
        ((1000, 2000), 900, 20, "partly shared", "Most sites of A are shared (88%), and 44% of those of B"),
        ((9000, 1000), 900, 0, "partly shared", "Most sites of B are shared (90%), and 10% of those of A"),
        ((1000, 1000), 120, 10, "unrelated", "Few sites are shared, though more than by chance: 11%"),
        ((1000, 1000), 300, 250, "unrelated", "Largely unrelated: few sites are shared"),
    ],
)
def test_factors_are_judged_on_what_was_seen_beyond_chance(summary_of, entries, shared, chance, word, headline):
    finding = verdict(summary_of(entries, shared, "cobinding", chance=chance))
    assert finding.word == word
    assert finding.headline.startswith(headline)
