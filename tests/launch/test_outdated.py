"""Results that the study no longer asks for, and sources that lie among the results."""

from pathlib import Path

import pytest

from scop import InputError
from scop.io.files import write_text
from scop.launch import outdated
from scop.study import layout
from scop.study.planning import make_plan
from tests.reads.alignments import read, write_bam
from tests.study.studies import TWO_REPLICATES, describe, planned, run

HS = "genome_size: hs\n"
ROWS = [f"{name},{name[0].upper()},,{name}.bam" for name in ("a1", "a2", "b1", "b2", "c1")]
OF_B = [
    "cobinding/A_vs_B/only_1.bed",
    "differential/A_vs_B/figures/scop-ma.svg",
    "final/B.called.narrowPeak",
    "patterns/A_and_B_and_C/pattern_12.bed",
    "peaks/pseudoreplicates/pooled/B/half1.narrowPeak",
    "pseudoreplicates/samples/b1/loci.tsv",
    "qc/peaks/b1.json",
    "reads/b2.json",
    "replicates/B/b1_vs_b2/selected.called.narrowPeak",
    "tracks/pooled/B.coverage.bigWig",
]
THE_USERS = ["final/B.bed", "replicates/B/b1_vs_b2/notes.txt", "peaks/b1.narrowPeak", "counts/mine.tsv", "x/loci.tsv"]


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for row in ROWS:
        write_bam(tmp_path / row.split(",")[-1], [read(1)])


def plan(rows, config=HS, only=()):
    describe(Path(), rows, config)
    return make_plan({}, list(only))


def contents(folder):
    return {str(file.relative_to(folder)): file.read_text() for file in folder.rglob("*") if file.is_file()}


def test_only_what_our_rules_wrote_for_a_group_that_left_is_moved_and_nothing_is_overwritten():
    staying = [*THE_USERS, "final/A.narrowPeak", "tracks/samples/c1.coverage.bigWig", "counts/tf.tsv", "index.html"]
    without_b = plan([row for row in ROWS if ",B," not in row], HS + "tracks: [coverage]", only=["A"])
    for turn in ("first", "second"):
        for name in [*OF_B, *staying]:
            write_text(layout.RESULTS / name, turn)
        assert "results/cobinding/A_vs_B, " in outdated.set_aside(without_b, set)
    assert sorted(contents(layout.RESULTS)) == sorted(staying)
    moved = [contents(folder) for folder in sorted(layout.OUTDATED.iterdir())]
    assert moved == [dict.fromkeys(OF_B, "first"), dict.fromkeys(OF_B, "second")]
    assert not Path("results/patterns").exists()


def test_only_moves_nothing_of_the_groups_that_it_leaves_out():
    for name in OF_B:
        write_text(layout.RESULTS / name, "")
    config = HS + "tracks: [coverage]\ncobinding: [[A, B, C]]\ndifferential: [[A, B]]"
    assert outdated.find(plan(ROWS, config, only=["A"])) == {}


def test_an_old_result_that_is_now_a_source_stays():
    write_text(Path("results/final/Old.narrowPeak"), "")
    assert outdated.find(plan([*ROWS, "old,New,,results/final/Old.narrowPeak"], only=["A"])) == {}


def test_every_file_of_the_demo_is_known_as_a_current_result(demo, monkeypatch):
    monkeypatch.chdir(demo)
    results = make_plan({}, []).results
    files = [str(file) for file in layout.RESULTS.rglob("*") if file.is_file()]
    assert [file for file in files if layout.result_holding(file) not in results] == []
    assert [result for result in results if not Path(result).exists()] == []


@pytest.mark.parametrize("given", ["as it is", "absolute", "by a link", "through a linked folder"])
@pytest.mark.parametrize("name", ["final/A.narrowPeak", "replicates/A/a1_vs_a2/selected.narrowPeak"])
def test_a_source_that_a_rule_would_overwrite_is_refused(tmp_path, name, given):
    source = layout.RESULTS / name
    if given == "through a linked folder":
        Path("disk").mkdir()
        layout.RESULTS.symlink_to("disk")
        source = "disk" / Path(name)
    write_text(source, "")
    if given == "absolute":
        source = tmp_path / source
    elif given == "by a link":
        Path("link.narrowPeak").symlink_to(source)
        source = "link.narrowPeak"
    with pytest.raises(
        InputError, match=f"line 7: .* would be overwritten, as the study writes its own results/{name}"
    ):
        plan([*ROWS, f"theirs,T,,{source}"], only=["B"])


def test_a_run_moves_the_results_of_a_sample_that_left_and_says_so(finished):
    describe(finished, TWO_REPLICATES[::2])
    assert "To be moved to outdated/\n  results/counts/fragments/rep2.ends, " in run(finished, "--dry-run")
    assert not (finished / "outdated").exists()
    assert "Moved to outdated/" in run(finished)
    assert not any(finished.glob("results/**/*rep2*"))
    assert any(finished.glob("outdated/*/replicates/F/rep1_vs_rep2/report.html"))
    assert planned(finished) == {}
