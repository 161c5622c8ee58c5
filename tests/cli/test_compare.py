import resource
import shutil

import numpy as np
import pandas as pd
import pytest

import scop
from scop.io.files import md5_of
from tests.support import PARTNERS, UNRELATED, process, read_bed, scop_command, scop_process, tool, write_peaks

QUICK = ["--no-report", "--bootstrap", "0"]


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_tables_have_their_public_columns_and_agree_with_each_other(replicates, tmp_path):
    printed = scop_command("compare", *replicates, "-o", tmp_path / "out", *QUICK)
    assert "narrowPeak" in printed
    assert "ranked by pValue (high is better)" in printed
    result = scop.load(tmp_path / "out")
    loci, curves = result.loci, result.curves
    assert " ".join(loci) == (
        "chrom start end summit name_1 start_1 end_1 summit_1 score_1 name_2 start_2 end_2 summit_2 score_2 "
        "cop p_noise p_only_1 p_only_2 global_idr idr_1 idr_2 li_idr p_repeat"
    )
    assert (
        " ".join(curves)
        == "list rank cop cop_low cop_high idr naive_venn cat fitted_venn p_repeat p_repeat_low p_repeat_high"
    )
    assert [entry["md5"] for entry in result.summary["lists"]] == list(map(md5_of, replicates))

    first, curve = loci.dropna(subset="score_1").sort_values("score_1", ascending=False), curves[curves["list"] == 1]
    np.testing.assert_allclose(curve["cop"], first["cop"].expanding().mean(), atol=1e-6)
    np.testing.assert_allclose(curve["idr"], first["idr_1"], atol=1e-6)
    np.testing.assert_allclose(curve["naive_venn"], first["score_2"].isna().expanding().mean(), atol=1e-6)
    assert (loci["li_idr"].notna() == (loci["score_1"].notna() & loci["score_2"].notna())).all()

    chosen, file = loci[loci["global_idr"] <= 0.05], read_bed(tmp_path / "out/selected.narrowPeak")
    assert len(file) == result.summary["counts"]["selected"] > 500
    assert (file[1] + file[9]).tolist() == chosen["summit"].tolist()
    np.testing.assert_allclose(file[4], 1000 * chosen["p_repeat"], atol=0.501)
    np.testing.assert_allclose(file[8], -np.log10(chosen["global_idr"].clip(1e-10)), atol=1e-5)


def test_the_same_input_gives_the_same_bytes(replicates, tmp_path):
    for name in ("first", "second"):
        scop_process("compare", *replicates, "-o", tmp_path / name, "--bootstrap", 5)
    assert contents(tmp_path / "first") == contents(tmp_path / "second")


def test_bedtools_reads_every_bed_like_file(tmp_path):
    lists, out = write_peaks(tmp_path, PARTNERS), tmp_path / "out"
    scop_command("compare", *lists, "-o", out, "--kind", "cobinding", "--format", "idr", *QUICK)
    for kind in ("narrowPeak", "broadPeak", "bed"):
        scop_command(
            "idr", "-s", *lists, "--use-nonoverlapping-peaks", "--output-file-type", kind, "-o", out / f"v.{kind}"
        )
    files = [*out.glob("*Peak"), *out.glob("*.bed")]
    assert len(files) == 9
    for file in files:
        assert process(tool("bedtools"), "intersect", "-u", "-a", file, "-b", *lists) == file.read_text() != ""
    assert process(tool("bedtools"), "intersect", "-a", out / "only_1.bed", "-b", lists[1], out / "shared.bed") == ""


def test_three_lists_give_every_pair_on_any_number_of_cores(replicates, tmp_path):
    (tmp_path / "other").mkdir()
    stranger = shutil.move(write_peaks(tmp_path / "other", UNRELATED)[0], tmp_path / "stranger.narrowPeak")
    for cores in (1, 2):
        scop_process("compare", *replicates, stranger, "-o", tmp_path / f"out{cores}", "--cores", cores, *QUICK)
    pairs = sorted(path.parent.name for path in tmp_path.glob("out1/*/loci.tsv"))
    assert pairs == ["joint", "rep1_vs_rep2", "rep1_vs_stranger", "rep2_vs_stranger"]
    assert contents(tmp_path / "out1") == contents(tmp_path / "out2")


def test_a_failed_write_leaves_the_earlier_result_whole(replicates, tmp_path):
    def tiny_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    command = ["compare", *replicates, "-o", tmp_path / "out", *QUICK]
    scop_command(*command)
    before = contents(tmp_path / "out")
    assert "Can't write" in scop_process(*command, "--threshold", 0.01, status=1, preexec_fn=tiny_disk)
    assert contents(tmp_path / "out") == before


def test_an_input_is_never_replaced(replicates, tmp_path):
    own = shutil.copy(replicates[0], tmp_path / "selected.narrowPeak")
    assert "would replace the input" in scop_command("compare", own, replicates[1], "-o", tmp_path, *QUICK, status=1)
    assert own.read_bytes() == replicates[0].read_bytes()


@pytest.mark.parametrize("command", ["run", "init", "demo", "compare", "idr", "simulate"])
def test_help_shows_examples(command):
    assert f"examples:\n  scop {command}" in scop_command(command, "--help")


def test_simulated_lists_come_with_their_truth(tmp_path):
    scop_command("simulate", "I", "-o", tmp_path, "--seed", 3)
    loci = scop.compare(*sorted(tmp_path.glob("list_*")), bootstrap=0).loci
    truth = pd.read_csv(tmp_path / "truth.tsv", sep="\t")
    assert len(loci) == len(truth)
    assert ((loci["cop"] > 0.5) == (truth["class"] == "both")).mean() > 0.99


def test_the_papers_figures_are_drawn_again(tmp_path):
    scop_command("simulate", "figures", "-o", tmp_path)
    for figure, case in (("figure-2", "Case II "), ("figure-3", "Case III ")):
        svg = (tmp_path / f"{figure}.svg").read_text()
        assert all(words in svg for words in (case, "Truth", "NaiveVenn", "SCOP, paper", "SCOP, correlated"))
