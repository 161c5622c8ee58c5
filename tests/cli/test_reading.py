"""What `scop compare` says of the way it read its lists."""

from pathlib import Path

import pytest

import scop
from tests.lists.samples import NARROW_PEAK, lines
from tests.support import scop_command

EITHER = lines("G{n}|{chrom}|{start}|{end}|{distance}|{raw}", "gene|chr|start|end|logFC|pvalue\n")
QUICK = "--bootstrap", 0, "-o", "out"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(*texts):
        return [name for name, text in zip("abc", texts, strict=False) if (tmp_path / name).write_text(text) >= 0]

    return write


def test_holds_and_far_overrule_the_content(files):
    assert "add --holds peaks" in scop_command("compare", *files(EITHER, EITHER), *QUICK, "--no-report")
    assert "id" in scop.load("out").loci
    said = scop_command(
        "compare", "a", "b", "--holds", "peaks", "--rank", "logFC", "--better", "far", *QUICK, "--no-report"
    )
    assert "logFC (far from 0 is better)" in said
    assert "--holds" not in said
    assert "chrom" in scop.load("out").loci


def test_the_library_takes_holds(files):
    assert "chrom" in scop.compare(*files(EITHER, EITHER), holds="peaks", bootstrap=0).loci
    with pytest.raises(scop.InputError, match="peaks or genes"):
        scop.compare("a", "b", holds="reads")


def test_choices_midpoints_and_scoreless_rows_reach_the_terminal_and_the_report(files):
    raw = lines("{chrom}|{start}|{end}|{name}|7|.|{decoy}|{raw}|-1|100").replace("\t100\n", "\t-1\n", 3)
    scoreless = "chr9\t0\t9\t.\t0\t.\t1\t-1\t-1\t4\n"
    said = scop_command("compare", *files(raw + scoreless, NARROW_PEAK), *QUICK)
    for shown in (said, Path("out/report.html").read_text()):
        assert "read as raw p-values" in shown
        assert "3 of 30 peaks have no summit" in shown
    first, second = scop.load("out").summary["lists"]
    assert [note["code"] for note in first["notes"]] == ["score_direction", "midpoints"]
    assert [(each["left_after"]["read"], each["left_after"]["with_score"]) for each in (first, second)] == [
        (31, 30),
        (30, 30),
    ]


@pytest.mark.parametrize("text", [NARROW_PEAK, lines("G{n}|{raw}", "gene|pvalue\n")], ids=["peaks", "genes"])
def test_an_empty_list_among_three_is_reported_and_the_other_pair_finishes(files, text):
    assert "a is empty" in scop_command("compare", *files("", text, text), *QUICK, "--no-report")
    assert scop.load("out/b_vs_c").summary["counts"]["shared"] == 30
    assert not scop.load("out/a_vs_b").summary["fitted"]
    assert "a is empty" in scop_command("compare", *files("", "", text), *QUICK, status=1)
