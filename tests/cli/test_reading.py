"""What `scop compare` says of the way it read its lists."""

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


@pytest.mark.parametrize("text", [NARROW_PEAK, lines("G{n}|{raw}", "gene|pvalue\n")], ids=["peaks", "genes"])
def test_an_empty_list_among_three_is_reported_and_the_other_pair_finishes(files, text):
    assert "a is empty" in scop_command("compare", *files("", text, text), *QUICK, "--no-report")
    assert scop.load("out/b_vs_c").summary["counts"]["shared"] == 30
    assert not scop.load("out/a_vs_b").summary["fitted"]
    assert "a is empty" in scop_command("compare", *files("", "", text), *QUICK, status=1)
