import json
import zipfile

import pandas as pd
import pytest

import scop
from benchmarks.truth import false_share, holds_true_site
from scop.io.files import md5_of, read_json
from tests.study.studies import run
from tests.support import process, tool


@pytest.mark.parametrize(
    ("folder", "factors"),
    [
        ("replicates/FactorA/FactorA_rep1_vs_FactorA_rep2", ["FactorA"]),
        ("cobinding/FactorA_vs_FactorB", ["FactorA", "FactorB"]),
    ],
)
def test_the_selected_loci_hold_true_sites(demo, folder, factors):
    loci = scop.load(demo / "results" / folder).loci
    selected = (loci["global_idr"] <= 0.05).to_numpy()
    assert selected.sum() > 400
    assert false_share(selected, holds_true_site(loci, demo, factors)) <= 0.075


def test_the_quality_tables_give_what_was_simulated(demo):
    samples, groups = (pd.read_csv(demo / f"results/qc/{name}.tsv", sep="\t") for name in ("samples", "groups"))
    assert samples["reads_total"].tolist() == [200_000] * 6
    assert samples["reads_after_mapq"].tolist() == pytest.approx([190_000] * 6, rel=0.01)
    assert samples["nrf"].between(0.93, 0.97).all()
    assert samples["fragment_length"][:4].between(160, 200).all()
    assert samples["frip"][:4].between(0.08, 0.17).all()
    assert groups["verdict"].tolist() == ["pass", "pass"]
    assert len((demo / "results/final/FactorA.narrowPeak").read_text().splitlines()) == groups["n_true"][0]


def test_provenance_records_versions_settings_checksums_and_commands(demo):
    record = read_json(demo / "results/provenance.json")
    assert {"scop", "macs3", "snakemake"} <= record["versions"].keys()
    assert record["settings"]["peaks"]["qvalue"] == 0.01
    assert record["sources"]["Input_rep1"][0]["md5"] == md5_of(demo / "reads/Input_rep1.bam")
    calls = [command for command in record["commands"].values() if command.startswith("macs3 callpeak")]
    assert len(calls) == len(list(demo.glob("results/peaks/**/*.narrowPeak")))


def test_no_reads_are_left_behind_and_nothing_lies_beside_the_sources(demo):
    assert sum(path.stat().st_size for path in (demo / ".scop").rglob("*") if path.is_file()) < 100_000
    assert {path.suffix for path in (demo / "reads").iterdir()} == {".bam"}


def test_multiqc_picks_up_the_metrics(demo, tmp_path):
    process(tool("multiqc"), "--no-version-check", "--no-ai", demo / "results", cwd=tmp_path)
    found = json.loads((tmp_path / "multiqc_data/multiqc_data.json").read_text())["report_saved_raw_data"]
    assert found["multiqc_scop_samples"]["FactorA_rep1"]["reads_total"] == 200_000
    assert found["multiqc_scop_groups"]["FactorB"]["verdict"] == "pass"


def test_snakemakes_own_report(demo, tmp_path):
    run(demo, "--report", tmp_path / "report.zip")
    names = zipfile.ZipFile(tmp_path / "report.zip").namelist()
    assert sum(name.endswith("/report.html") for name in names) == 1 + len(list(demo.glob("results/**/report.html")))
