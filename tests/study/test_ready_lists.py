"""The sheet says how a ready list ranks."""

import pytest

import scop
from scop import InputError
from scop.jobs.lists import StudyLists
from scop.study.planning import make_plan
from tests.lists.samples import PEAKS, lines
from tests.study.studies import QUICK, describe, planned, run
from tests.support import write_library

HEADER = "sample,group,control,source,rank,better,track,center"  # the last two are the user's own
UNKNOWN = lines("{chrom}|{start}|{end}|{decoy}|{rank}", "chrom|start|end|gc|-place\n")


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.tsv").write_text(UNKNOWN)


def test_each_list_takes_its_own_rank_and_direction(tmp_path):
    (tmp_path / "b.bed").write_text(lines("{chrom}|{start}|{end}|{name}|{p}"))
    run(describe(tmp_path, ["a,F,,a.tsv,-place,Low,x,y", "b,F,,b.bed,NA,,x,y"], header=HEADER))
    loci = scop.load(tmp_path / "results/replicates/F/a_vs_b").loci
    assert loci["score_1"].rank().tolist() == loci["score_2"].rank().tolist() == PEAKS["p"].rank().tolist()


def test_the_cure_is_one_that_works_in_a_study():
    with pytest.raises(InputError, match="the sheet's rank column") as stop:
        StudyLists(["a.tsv"], ["a"]).read()
    assert "--" not in str(stop.value)


def test_a_wrong_direction_is_named_before_any_job(tmp_path):
    describe(tmp_path, ["a,F,,a.tsv,5,down,,"], header=HEADER)
    with pytest.raises(InputError, match=r"line 2: better is 'down'\. It must be high, low, far"):
        make_plan({}, [])


def test_a_table_that_may_list_genes_is_read_as_peaks_with_a_warning(tmp_path):
    (tmp_path / "a.tsv").write_text(lines("G{n}|{chrom}|{start}|{end}|1|{raw}", "gene|chr|start|end|logFC|pvalue\n"))
    (ranked,) = StudyLists(["a.tsv"], ["a"]).read()
    assert (len(ranked.rows["start"]), [notice.code for notice in ranked.warnings]) == (30, ["holds"])


def test_three_groups_give_their_patterns_beside_their_pairs(tmp_path):
    names = ["mine", "partner", "busy0"]
    rows = [f"{name},{name},,{name}.narrowPeak" for name in names]
    run(describe(write_library(tmp_path, busy=1), rows, QUICK + f"cobinding: [{names}]"))
    sets = (tmp_path / "results/patterns/mine_and_partner_and_busy0/sets.tsv").read_text()
    assert int(dict(map(str.split, sets.splitlines()))["mine,partner"]) >= 200  # as many were planted for the two alone
    assert len(list(tmp_path.glob("results/cobinding/*/report.html"))) == 3
    assert "patterns/mine_and_partner_and_busy0/report.html" in (tmp_path / "results/index.html").read_text()
    assert planned(tmp_path) == {}
