"""`scop compare` on three or more replicates."""

import re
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


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(("first", "then"), [(2, 3), (3, 2), (4, 3)])
def test_a_result_replaces_an_earlier_one_of_any_kind_and_no_other_file(tmp_path, first, then):
    lists = write_replicates(replicate_tables(replace(TRIO, loci=600, mu=(-3.3,) * 4), 0)[0], tmp_path)
    out = tmp_path / "out"
    scop_command("compare", *lists[:first], *QUICK, "-o", out)
    scop_command("compare", *lists[2:], *QUICK, "-o", out / "mine_vs_theirs")
    (out / "notes.txt").touch()
    own = {name for name in files_in(out) if name.startswith(("mine", "notes"))}
    for folder in (out, tmp_path / "fresh"):
        scop_command("compare", *lists[:then], *QUICK, "-o", folder)
    assert files_in(out) == files_in(tmp_path / "fresh") | own


@pytest.mark.parametrize("name", ["final.narrowPeak", "final.called.narrowPeak", "joint/selected.narrowPeak"])
def test_no_input_is_written_over(trio, tmp_path, name):
    out = tmp_path / "out"
    scop_command("compare", *trio, *QUICK, "-o", out)
    before = {name: (out / name).read_bytes() for name in files_in(out)}
    assert "would replace the input" in scop_command("compare", out / name, *trio[1:], *QUICK, "-o", out, status=1)
    assert {name: (out / name).read_bytes() for name in files_in(out)} == before


def test_the_index_gives_an_empty_list_no_ranking(trio, tmp_path):
    trio[1].write_text("")
    scop_command("compare", *trio, "--bootstrap", 0, "-o", tmp_path / "out")
    assert "None" not in re.sub('base64,[^"]*', "", (tmp_path / "out/index.html").read_text())


def test_an_empty_file_is_named_and_the_rest_are_fitted(trio, tmp_path):
    trio[1].write_text("")
    assert "rep2 could not be used" in scop_command("compare", *trio, *QUICK, "-o", tmp_path)
    assert len(read_bed(tmp_path / "final.narrowPeak")) > 300


def test_many_pairs_keep_their_tables_and_words_and_say_what_they_lack(trio, tmp_path, monkeypatch):
    monkeypatch.setattr("scop.analysis.plan.MOST_WITH_FULL_PAIRS", 2)
    assert "--pair-reports full" in scop_command("compare", *trio, "--bootstrap", 2, "-o", tmp_path)
    pair = tmp_path / "rep1_vs_rep2"
    assert scop.load(pair).curves["cop_low"].isna().all()
    assert scop.load(tmp_path / "joint").curves["cop_low"].notna().all()
    assert not (pair / "figures").exists()
    assert "are selected" in (pair / "report.html").read_text()
    assert all("--pair-reports full" in page.read_text() for page in (pair / "report.html", tmp_path / "index.html"))

    scop_command("compare", *trio, "--bootstrap", 2, "--no-report", "--pair-reports", "full", "-o", tmp_path)
    assert scop.load(pair).curves["cop_low"].notna().all()


def test_at_least_more_than_there_are(trio, tmp_path):
    assert "there are 3 lists" in scop_command("compare", *trio, "--at-least", 4, "-o", tmp_path / "out", status=1)
    assert not (tmp_path / "out").exists()
