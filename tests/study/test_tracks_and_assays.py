"""One simulated study of a factor and ATAC-seq, with tracks."""

import shutil
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pybigtools
import pytest

import scop
from scop.io.files import read_json
from scop.simulate.atac import transpose
from scop.simulate.bam import write_alignments
from scop.study.planning import make_plan
from tests.study.studies import GENOME, OTHER_SITES, QUICK, describe, planned, run, simulate
from tests.support import read_bed

HEADER = "sample,group,control,source,assay"
ROWS = ["f,F,In,f.bam,", "input,In,,input.bam,", "open1,Open,,open1.bam,ATAC-seq", "open2,Open,,open2.bam,"]
CONFIG = QUICK.replace("tracks: []\n", "cobinding: all\n")


@pytest.fixture(scope="module")
def study(made_once):
    def make(folder):
        simulate(folder / "f.bam", 1)
        simulate(folder / "input.bam", 2, None)
        for n in (1, 2):
            fragments = transpose(np.random.default_rng(n), GENOME, 25_000, OTHER_SITES)
            write_alignments(folder / f"open{n}.bam", GENOME, fragments, paired=True)
        run(describe(folder, ROWS, CONFIG, HEADER))

    return made_once("a factor and ATAC", make)


def summits(peaks):
    return (peaks[0].map(GENOME.names.index) * GENOME.chromosome_length + peaks[1] + peaks[9]).to_numpy()


def test_atac_finds_its_planted_sites(study):
    found = summits(read_bed(study / "results/final/Open.narrowPeak"))
    distance = np.abs(found[:, None] - OTHER_SITES.position)
    strong = OTHER_SITES.strength > np.quantile(OTHER_SITES.strength, 0.3)  # the rest have but a few fragments each
    apart = (np.abs(OTHER_SITES.position[:, None] - OTHER_SITES.position) < 300).sum(axis=1) == 1
    assert (distance.min(axis=0) < 75)[strong & apart].mean() > 0.95
    assert (distance.min(axis=0) < 300)[strong & ~apart].all()  # close neighbours may share one summit
    assert (distance.min(axis=1) < 300).mean() > 0.95
    call = read_json(study / "results/peaks/samples/open1.json")
    assert "-f BAM -s 36 --nomodel --extsize 150 --shift -75 --call-summits" in call["command"]
    assert "were shifted by +4 and −5 bp" in (study / "results/index.html").read_text()


def test_a_track_has_the_fold_change_that_macs3_gave_each_peak(study):
    for name in ("samples/f", "samples/open1", "pooled/Open"):
        peaks = read_bed(study / f"results/peaks/{name}.narrowPeak")
        with pybigtools.open(str(study / f"results/tracks/{name}.fold.bigWig")) as track:
            assert track.chroms() == dict.fromkeys(GENOME.names, GENOME.chromosome_length)
            places = zip(peaks[0], peaks[1] + peaks[9], strict=True)
            fold = np.array([track.values(chromosome, at, at + 1, fillna=None)[0] for chromosome, at in places])
        # MACS3's column adds one to both depths.
        assert (fold >= peaks[6] * 0.99).mean() > 0.99
        assert np.corrcoef(fold, peaks[6])[0, 1] > 0.85


def test_a_factor_is_compared_with_atac_and_the_reports_show_the_signal(study):
    folder = study / "results/cobinding/F_vs_Open"
    assert scop.load(folder).summary["counts"]["selected"] > 60
    signal = read_json(folder / "signal.json")
    assert [track["source"] for track in signal["tracks"]] == [
        "results/tracks/samples/f.fold.bigWig",
        "results/tracks/pooled/Open.fold.bigWig",
    ]
    centres = {(g["kind"], g["called_by"]): [track["centre"] for track in g["tracks"]] for g in signal["groups"]}
    assert min(centres["shared", None]) > 3 * max(centres["own", 1][1], centres["own", 2][0])
    page = (folder / "report.html").read_text()
    assert "two proteins" not in page
    assert "scop-heat-1.svg" in page
    assert "scop-heat-1.svg" in (study / "results/replicates/Open/open1_vs_open2/report.html").read_text()


def test_every_sample_has_its_cross_correlation(study):
    samples = pd.read_csv(study / "results/qc/samples.tsv", sep="\t", index_col="sample")
    assert samples.loc["f", "xcor_fragment_length"] == pytest.approx(180, abs=20)
    assert samples.loc["f", "nsc"] > 1.5 > 1.1 > samples.loc["input", "nsc"]
    assert read_json(study / "results/qc/scop_cross_correlation_mqc.json")["data"].keys() == set(samples.index)
    assert f"{samples.loc['f', 'rsc']:,.2f}" in (study / "results/index.html").read_text()


def test_the_igv_session_survives_a_move(study, tmp_path):
    moved = shutil.copytree(study / "results", tmp_path / "elsewhere")
    paths = [each.get("path") for each in ElementTree.parse(moved / "igv_session.xml").iter("Resource")]
    assert sorted(paths) == [
        "cobinding/F_vs_Open/shared.bed",
        "final/Open.narrowPeak",
        "tracks/pooled/Open.fold.bigWig",
        *(f"tracks/samples/{name}.fold.bigWig" for name in ("f", "open1", "open2")),
    ]
    assert all((moved / path).stat().st_size for path in paths)


@pytest.mark.parametrize(
    ("tracks", "jobs"),
    [("[fold, pvalue]", {"track": 4, "index": 1}), ("[]", {"compare": 2, "count_fragments": 1, "index": 1})],
)
def test_changing_tracks_calls_no_peaks(study, tmp_path, tracks, jobs):
    moved = shutil.copytree(study, tmp_path / "study")
    assert planned(describe(moved, ROWS, f"{CONFIG}tracks: {tracks}\n", HEADER)) == jobs


def plan_of(folder, monkeypatch, assays, config=""):
    rows = [
        f"{name}{n},{name},In,https://example.invalid/{name}{n}.bam,{assay}" for name, assay in assays for n in "12"
    ]
    monkeypatch.chdir(describe(folder, [*rows, "in,In,,https://example.invalid/in.bam,"], CONFIG + config, HEADER))
    return make_plan({}, [])


def test_pairing_follows_the_assay_unless_it_is_set(tmp_path, monkeypatch):
    assays = [("F", "tf"), ("K", ""), ("A", "atac")]
    plan = plan_of(tmp_path, monkeypatch, assays, "assay: broad\n")
    by_domains = ["".join(each.groups) for each in plan.comparisons if plan.pairing(each) == "domains"]
    assert (by_domains, plan.groups["In"].assay) == (["K", "FKA", "FK", "KA"], "tf")
    plan = plan_of(tmp_path, monkeypatch, assays, "assay: broad\npairing: intervals\n")
    assert set(map(plan.pairing, plan.comparisons)) == {"intervals"}


def test_a_labs_own_assay_column_is_noted_and_a_slip_is_refused(tmp_path, monkeypatch):
    plan = plan_of(tmp_path, monkeypatch, [("F", "TF ChIP-seq")])
    assert plan.groups["F"].assay == "tf"
    assert "TF ChIP-seq" in plan.notes[0]
    with pytest.raises(scop.InputError, match=r"line 2: assay is 'histon'.*Did you mean 'histone'"):
        plan_of(tmp_path, monkeypatch, [("F", "histon")])
