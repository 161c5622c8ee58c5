"""Simulated studies with one fault each, from reads through MACS3 to the front page."""

import html
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scop
from benchmarks.diagnosis import QUICK, run_quickly
from scop.io.files import read_json
from scop.simulate.faults import FAULTS, GROUP, Fault, Library, write_faulty_study
from scop.simulate.lists import replicate_tables
from tests.support import TRIO

# How a page may single out a sample.
BLAME = r"(rep\d) (?:failed|could not be used|is the odd|has (?:almost no|too few usable|weaker|far fewer|under half))"


def front_page(folder, fault, seed, replicates, pseudoreplicates):
    """The group's diagnosis, the warnings left beside it, and the page."""
    write_faulty_study(folder, fault, seed, replicates, QUICK + f"qc: {{pseudoreplicates: {pseudoreplicates}}}\n")
    run_quickly(folder)
    overview = read_json(folder / "results/overview.json")
    page = html.unescape(re.sub('base64,[^"]*', "", (folder / "results/index.html").read_text()))
    return overview["diagnoses"][GROUP], overview["notices"], page


def check_that_it_speaks_with_one_voice(diagnosis, page):
    assert set(re.findall(BLAME, page)) <= set(diagnosis["samples"])
    praised = diagnosis["cause"] == "sound" or re.search(r'flag pass">', page)
    failed = diagnosis["cause"] not in ("sound", "no_signal") or re.search(r'flag (fail|borderline)">', page)
    assert not (praised and failed) or diagnosis["reconciled"]
    assert all(sentence in page for sentence in diagnosis["reconciled"])
    assert not re.search(r"\b(\d+%) to \1|\bNone\b|\bnan\b", page)


@pytest.mark.parametrize(("cause", "replicates"), [(cause, 3 - n % 2) for n, cause in enumerate(FAULTS)])
def test_each_fault_gets_its_diagnosis_and_leaves_no_warning_unexplained(tmp_path, cause, replicates):
    diagnosis, warnings, page = front_page(tmp_path, FAULTS[cause], 100, replicates, pseudoreplicates=False)
    assert diagnosis["cause"] == cause
    assert diagnosis["samples"] == ([f"rep{replicates}"] if FAULTS[cause].last else [])
    assert [notice["code"] for notice in warnings if notice["code"] != "pairing"] == []
    assert cause != "sound" or "Warnings" not in page
    check_that_it_speaks_with_one_voice(diagnosis, page)


def test_short_lists_that_agree_have_signal_and_two_shallow_ones_are_not_strangers():
    first, second, third = replicate_tables(replace(TRIO, loci=900), 0)[0]
    elsewhere = third.assign(start=third["start"] + 10**7, end=third["end"] + 10**7)
    tops = [table.nlargest(25, "pValue") for table in (first, second)]
    for lists, cause, samples in (
        ([first, second, elsewhere], "wrong_sample", "c"),
        ([*tops, third], "shallow_sample", "ab"),
    ):
        diagnosis = scop.combine(lists, names=list("abc"), bootstrap=0).summary["diagnosis"]
        assert (diagnosis["cause"], diagnosis["samples"]) == (cause, list(samples))


libraries = st.builds(
    Library,
    reads=st.sampled_from([60_000, 20_000, 6000]),
    bound=st.sampled_from([0.25, 0.08, 0.02, 0]),
    distinct=st.sampled_from([1, 1, 0.3]),
)
faults = st.builds(Fault, last=libraries | st.just(Library(other_factor=True)), rest=libraries, wide=st.booleans())


@settings(max_examples=8)
@given(faults, st.integers(0, 999), st.sampled_from([3, 2]))
def test_no_page_blames_two_samples_or_praises_and_fails_without_saying_why(tmp_path_factory, fault, seed, replicates):
    diagnosis, _, page = front_page(tmp_path_factory.mktemp("study"), fault, seed, replicates, pseudoreplicates=True)
    check_that_it_speaks_with_one_voice(diagnosis, page)
