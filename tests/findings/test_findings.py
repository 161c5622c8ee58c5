"""Verdicts, from the counts alone."""

import pytest
from msgspec.structs import replace
from scop.results.findings import verdict, weaker

import scop
from scop.results.stored import summary_from_json
from scop.simulate.lists import peak_tables
from tests.support import REPLICATES


@pytest.fixture(scope="module")
def summary_of():
    """Where the model's share is the overlap, unless `cop` says otherwise."""
    base = summary_from_json(scop.compare(*peak_tables(REPLICATES, 0)[:2], names=["A", "B"], bootstrap=0).summary)

    def make(entries, shared, kind="replicates", cop=None, chance=0.0):
        lists = [
            replace(entry, entries=n, cop=cop or shared / n, true_sites=shared, depth=0)
            for entry, n in zip(base.lists, entries, strict=True)
        ]
        counts = replace(base.counts, shared=shared, shared_by_chance=1.0, shared_by_local_chance=chance)
        return replace(base, lists=lists, counts=counts, settings=replace(base.settings, kind=kind))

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


def test_unequal_replicates_name_the_weaker(summary_of):
    summary = summary_of((5000, 1000), 900)
    assert weaker(summary).name == "B"
    assert "B has under half" in verdict(summary).headline


def test_praise_for_replicates_needs_the_model_too(summary_of):
    assert verdict(summary_of((1000, 1000), 900, cop=0.6)).word == "moderate"


@pytest.mark.parametrize(
    ("entries", "shared", "chance", "word", "headline"),
    [
        ((1000, 1000), 600, 10, "mostly shared", "Most sites are shared"),
        ((1000, 1000), 600, 100, "partly shared", "About half of the sites are shared"),
        ((1000, 2000), 900, 10, "partly shared", "Most sites of A are shared, and about half of those of B"),
        ((9000, 1000), 900, 10, "partly shared", "Most sites of B are shared, but not the other way round"),
        ((1000, 1000), 120, 10, "unrelated", "Few sites are shared, though more than by chance"),
        ((1000, 1000), 300, 250, "unrelated", "Largely unrelated: few sites are shared"),
    ],
)
def test_factors_are_judged_on_what_was_seen_beyond_chance(summary_of, entries, shared, chance, word, headline):
    finding = verdict(summary_of(entries, shared, "cobinding", cop=0.99, chance=chance))
    assert (finding.word, finding.headline) == (word, headline)
