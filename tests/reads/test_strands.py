"""Strand cross-correlation, the choice of a fragment length, and the Tn5 shift."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scop.reads import tn5
from scop.reads.library import REVERSE, lengths, pack, starts
from scop.reads.strands import cross_correlation as strands
from scop.reads.strands.cross_correlation import cross_correlation
from scop.reads.strands.fragment_length import choose_fragment_length
from scop.records.cross_correlation import SHIFTS
from tests.reads.libraries import from_tagalign, library

DEEP = {"reads": 100_000, "size": 10_000_000}


def test_encodes_reference_figures(data):
    found = cross_correlation(from_tagalign(data / "encode-references/chip.tagAlign.gz"), 50)
    assert (found.fragment_length, found.phantom_length) == (95, 35)
    assert [found.at(95), found.at(35), found.at(1500)] == pytest.approx([0.0276558, 0.0340871, 0.0206062], rel=1e-5)
    assert [found.nsc, found.rsc] == pytest.approx([1.342114, 0.5229358], rel=1e-5)


@given(seed=st.integers(0, 1000), filled=st.sampled_from([0.01, 0.05, 0.5]))
def test_products_are_those_of_whole_arrays_however_full_the_bins(seed, filled):
    rng, bins = np.random.default_rng(seed), 3000
    plus, minus = rng.poisson(filled, (2, bins))
    padded = np.pad(minus, 300)
    expected = [plus @ padded[300 + shift // 5 :][:bins] for shift in SHIFTS]
    found = strands._products(*((np.flatnonzero(each), each[each > 0]) for each in (plus, minus)), bins)
    assert found.tolist() == expected


def test_towers_and_the_mitochondrion_change_nothing():
    clean = library(1, **DEEP)
    tower = pack(np.full(80, 5_000_000), 36, np.arange(80) % 2 * REVERSE)
    reads = {"chr1": np.sort(np.append(clean.reads["chr1"], tower)), "chrM": library(2, fragment=400).reads["chr1"]}
    assert cross_correlation(replace(clean, reads=reads), 50).curve == pytest.approx(
        cross_correlation(clean, 50).curve, rel=1e-3
    )


def test_pairs_count_by_their_first_read_and_deep_libraries_are_sampled(monkeypatch):
    monkeypatch.setattr(strands, "MOST_READS", 60_000)
    found = cross_correlation(library(1, paired=True, **DEEP), 50)
    assert found.reads == pytest.approx(60_000, rel=0.02)
    assert found.fragment_length == pytest.approx(180, abs=20)


@pytest.mark.parametrize("reads", [1, 3, 20])
def test_a_few_reads_give_no_clear_length(reads):
    found = cross_correlation(library(1, reads, bound=0), 50)
    assert choose_fragment_length(None, 36, found) == (200, "fallback")


@pytest.mark.parametrize(
    ("design", "modelled", "length", "origin"),
    [
        ({"fragment": 250}, 240, 240, "MACS3's shift model"),
        ({"fragment": 250}, None, 250, "cross-correlation"),
        ({"fragment": 250}, 36, 250, "cross-correlation"),
        ({"fragment": 250, "read_length": 100, "repeats": 0.1, "bound": 0.05}, 98, 250, "cross-correlation"),
        ({"fragment": 150, "read_length": 150}, 144, 144, "MACS3's shift model"),
        ({"read_length": 100, "repeats": 0.1, "bound": 0}, 99, 200, "fallback"),
        ({"bound": 0}, None, 200, "fallback"),
    ],
)
def test_the_phantom_peak_is_never_the_fragment_length(design, modelled, length, origin):
    reads = library(1, **DEEP, **design)
    chosen = choose_fragment_length(modelled, reads.read_length, cross_correlation(reads, 50))
    assert chosen == (pytest.approx(length, abs=20 if origin == "cross-correlation" else 0), origin)


def test_the_tn5_shift_is_encodes(data):
    before, after = (
        from_tagalign(data / f"encode-references/atac_{name}.tagAlign.gz") for name in ("unshifted", "shifted")
    )
    np.testing.assert_array_equal(tn5.shifted(before).reads["chr19"], after.reads["chr19"])


def test_both_ends_of_a_pair_are_cut_sites():
    pairs = replace(library(1, paired=True), reads={"chr1": pack(np.array([100, 500]), np.array([200, 20]), REVERSE)})
    cuts = tn5.cut_sites(tn5.shifted(pairs)).reads["chr1"]
    assert starts(cuts[cuts & REVERSE == 0]).tolist() == [104, 504]
    assert (starts(cuts) + lengths(cuts))[cuts & REVERSE > 0].tolist() == [295, 515]


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize(
    ("paired", "read_length", "fragment"), [(True, 150, 150), (True, 100, 110), (False, 150, 150), (False, 150, 130)]
)
def test_fragments_as_long_as_the_reads_have_no_rsc_and_are_not_weak(seed, paired, read_length, fragment):
    found = cross_correlation(library(seed, 6000, 0.6, paired, read_length, fragment, size=4_000_000), 50)
    assert found.fragment_length == pytest.approx(fragment, abs=25)
    assert (found.fragments_as_long_as_reads, found.rsc) == (True, None)
    assert found.nsc > 2


@pytest.mark.parametrize("read_length", [50, 100, 150])
def test_a_weak_library_of_long_reads_still_has_its_low_rsc(read_length):
    found = cross_correlation(library(1, bound=0.03, read_length=read_length, fragment=280, repeats=0.1, **DEEP), 50)
    assert not found.fragments_as_long_as_reads
    assert found.rsc < 0.8
