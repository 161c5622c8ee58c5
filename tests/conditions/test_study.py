"""A real time course of ER, from BAM files to counts and the report."""

import shutil

import pandas as pd
import pytest

import scop
from scop.io.files import read_json
from scop.jobs.store import StoredReads
from scop.reads.library import REVERSE, lengths, starts
from tests.study.studies import describe, planned, run
from tests.support import process, tool

CONFIG = """genome_size: "3.5e7"
bootstrap: 0
qc: {pseudoreplicates: false}
differential: [[t45, t0]]
"""
GROUPS = {"A0": "t0", "C0": "t0", "A45": "t45", "B45": "t45", "D0": "alone"}


@pytest.fixture(scope="module")
def study(data, made_once):
    """Before oestradiol ER has no peaks, and a group of one has no final set."""

    def make(folder):
        rows = [f"{name},{group},,{data}/er-reads/{name}.bam" for name, group in GROUPS.items()]
        run(describe(folder, rows, CONFIG))

    return made_once("the time course", make)


def test_oestradiol_brings_er_to_most_sites(study):
    result = scop.load(study / "results/differential/t45_vs_t0")
    counts = result.summary["counts"]
    assert result.summary["finding"]["word"] == "rose"
    assert counts["gained"] > 0.8 * counts["sites"] > 100
    assert counts["lost"] <= 1

    tables = study / "results/counts"
    by_hand = scop.diff(tables / "tf.tsv", tables / "samples.tsv", groups=("t45", "t0"))
    assert by_hand.summary["counts"] == counts

    (gained,) = read_json(study / "results/differential/t45_vs_t0/signal.json")["groups"]
    assert gained["tracks"][0]["centre"] > 3 * gained["tracks"][1]["centre"]
    assert "Gained sites" in (study / "results/differential/t45_vs_t0/report.html").read_text()


def test_samples_under_their_own_labels_are_left_in_peace(study):
    assert "No sample is clearly closer to another group" in (study / "results/index.html").read_text()


def test_the_sample_under_the_wrong_label_is_named_and_no_other(study):
    sheet = pd.read_csv(study / "results/counts/samples.tsv", sep="\t").replace("alone", "t45")
    (notice,) = scop.diff(study / "results/counts/tf.tsv", sheet, groups=("t45", "t0")).summary["notices"]
    assert notice["code"] == "closer_to_other_group"
    assert notice["text"].startswith("D0 is labelled t45, but its counts are closer to t0")


def test_multiqc_draws_how_the_samples_relate(study, tmp_path):
    process(tool("multiqc"), "--strict", "--no-version-check", "-o", tmp_path, study / "results/qc")
    plots = read_json(tmp_path / "multiqc_data/multiqc_data.json")["report_plot_data"]
    assert {f"scop_relations_tf_{name}_plot" for name in ("distances", "correlations", "components")} <= plots.keys()


def test_the_counts_are_those_of_featurecounts(study, tmp_path, monkeypatch):
    feature_counts = tool("featureCounts")
    monkeypatch.chdir(shutil.copytree(study, tmp_path / "study"))
    ours = pd.read_csv("results/counts/tf.tsv", sep="\t")
    sites = ours[["chrom", "start", "end"]].assign(start=ours["start"] + 1, strand="+")
    sites.to_csv("sites.saf", sep="\t", header=["Chr", "Start", "End", "Strand"], index_label="GeneID")

    length = read_json("results/counts/relations.json")["tables"][0]["fragment_length"]
    ((chrom, reads),) = StoredReads.of("A45").library().reads.items()
    with open("fragments.sam", "w") as file:
        print(f"@SQ\tSN:{chrom}\tLN:60000000", file=file)
        for start, size, reverse in zip(starts(reads), lengths(reads), reads & REVERSE, strict=True):
            first = start + size - length if reverse else start
            print("r", 0, chrom, first + 1, 60, f"{length}M", "*", 0, 0, "*", "*", sep="\t", file=file)
    process(feature_counts, "-F", "SAF", "-O", "-a", "sites.saf", "-o", "theirs.tsv", "fragments.sam")
    assert pd.read_csv("theirs.tsv", sep="\t", comment="#")["fragments.sam"].tolist() == ours["A45"].tolist()


def test_a_new_threshold_counts_again_without_the_reads(study, tmp_path):
    jobs = planned(shutil.copytree(study, tmp_path / "study"), "--config", "threshold=0.1")
    assert jobs.keys() == {"compare", "count_fragments", "differential", "index"}
