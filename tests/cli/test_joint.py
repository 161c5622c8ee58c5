"""`scop compare` on three or more replicates."""

from dataclasses import replace

import pytest

import scop
from scop.simulate.lists import replicate_tables, write_replicates
from tests.support import TRIO, read_bed, scop_command

QUICK = ("--bootstrap", 0, "--no-report")


@pytest.fixture
def trio(tmp_path):
    return write_replicates(replicate_tables(replace(TRIO, loci=1500), 0)[0], tmp_path)


def best_pair(folder):
    selections = [path.read_text() for path in sorted(folder.glob("*_vs_*/selected.narrowPeak"))]
    return max(selections, key=lambda text: text.count("\n"))


def test_the_final_set_is_the_joint_selection_and_the_pairs_stay(trio, tmp_path):
    out = tmp_path / "out"
    printed = scop_command("compare", *trio, *QUICK, "--at-least", 3, "-o", out)
    joint = scop.load(out / "joint")
    assert joint.summary["counts"] == scop.combine(trio, at_least=3, bootstrap=0).summary["counts"]
    assert (out / "final.narrowPeak").read_text() == (out / "joint/selected.narrowPeak").read_text()
    assert read_bed(out / "final.narrowPeak").shape == (joint.summary["counts"]["selected"], 10)
    assert "selected by the joint fit of 3 replicates" in printed
    assert [len(scop.load(pair).summary["lists"]) for pair in out.glob("*_vs_*")] == [2, 2, 2]


def test_the_best_pair_on_request(trio, tmp_path):
    assert "the best pair" in scop_command("compare", *trio, *QUICK, "--final", "best_pair", "-o", tmp_path)
    assert (tmp_path / "final.narrowPeak").read_text() == best_pair(tmp_path)
    assert (tmp_path / "joint/summary.json").exists()


def test_the_papers_model_has_no_joint_form_and_the_index_says_so(trio, tmp_path):
    scop_command("compare", *trio, "--bootstrap", 0, "--model", "paper", "-o", tmp_path)
    assert (tmp_path / "final.narrowPeak").read_text() == best_pair(tmp_path)
    assert "has no joint form" in (tmp_path / "index.html").read_text()
    assert not (tmp_path / "joint").exists()


def test_domains_keep_their_whole_extent(trio, tmp_path):
    scop_command("compare", *trio, *QUICK, "--pairing", "domains", "-o", tmp_path)
    final = read_bed(tmp_path / "final.narrowPeak")
    assert set(final[2] - final[1]) == {200}


def test_an_empty_file_is_named_and_the_rest_are_fitted(trio, tmp_path):
    trio[1].write_text("")
    assert "rep2 could not be used" in scop_command("compare", *trio, *QUICK, "-o", tmp_path)
    assert len(read_bed(tmp_path / "final.narrowPeak")) > 300


def test_many_pairs_keep_their_tables_and_words_and_say_what_they_lack(trio, tmp_path, monkeypatch):
    monkeypatch.setattr("scop.settings.MOST_WITH_FULL_PAIRS", 2)
    assert "--pair-reports full" in scop_command("compare", *trio, "--bootstrap", 2, "-o", tmp_path)
    pair = tmp_path / "rep1_vs_rep2"
    assert scop.load(pair).curves["cop_low"].isna().all()
    assert scop.load(tmp_path / "joint").curves["cop_low"].notna().all()
    assert not (pair / "figures").exists()
    assert "are reproducible" in (pair / "report.html").read_text()
    assert all("--pair-reports full" in page.read_text() for page in (pair / "report.html", tmp_path / "index.html"))

    scop_command("compare", *trio, "--bootstrap", 2, "--no-report", "--pair-reports", "full", "-o", tmp_path)
    assert scop.load(pair).curves["cop_low"].notna().all()


def test_at_least_more_than_there_are(trio, tmp_path):
    assert "there are 3 lists" in scop_command("compare", *trio, "--at-least", 4, "-o", tmp_path / "out", status=1)
    assert not (tmp_path / "out").exists()
