"""Studies that were written for the first release, or finished by it."""

import os
import shutil

import pytest
import yaml

import scop
from scop.io.files import md5_of, read_json, write_json
from tests.released.stored import unpacked
from tests.sources.server import file
from tests.study.studies import GENOME, describe, planned, run, simulate, tables
from tests.support import scop_command, write_peaks

PAIR = "results/replicates/FactorA/FactorA_rep1_vs_FactorA_rep2"


@pytest.fixture
def study(tmp_path, server, monkeypatch):
    """One of its sources is a URL. With our server as the proxy, any download would show there."""
    monkeypatch.setenv("http_proxy", server.url)
    return unpacked("9bae4bc", "study", tmp_path)


def test_a_studys_comparison_opens_with_its_peak_calls(study, tmp_path):
    stored = read_json(study / PAIR / "summary.json")
    stored["lists"][0]["peak_calling"] |= {"paired": True, "warnings": ["An old warning."]}
    write_json(study / PAIR / "summary.json", stored)
    result = scop.load(study / PAIR)
    call, as_stored = (summary["lists"][0]["peak_calling"] for summary in (result.summary, stored))
    assert as_stored.pop("filters").items() <= call["filters"].items()
    assert as_stored.items() <= call.items()
    result.write(tmp_path / "again")
    page = (tmp_path / "again/report.html").read_text()
    assert call["command"] in page
    assert "Pairs that span" not in page


def test_a_finished_study_runs_to_the_end_and_downloads_nothing(study, server):
    before = tables(study)
    run(study)
    assert server.requests == []
    after = tables(study)
    assert before.keys() <= after.keys()
    assert "FactorA_rep1" in (study / PAIR / "report.html").read_text()
    assert scop.load(study / PAIR).summary["counts"]["shared"] > 20
    assert planned(study) == {}


def test_its_records_serve_where_snakemake_has_forgotten_the_study(study, server):
    """Nothing is then made again but what is missing, so the steps that do run read the old records."""
    shutil.rmtree(study / ".snakemake")
    reads = study / "results/reads/FactorA_rep2.json"
    written = reads.stat().st_mtime_ns
    write_json(reads, read_json(reads) | {"notes": ["An old note."]})
    os.utime(reads, ns=(written, written))
    peaks = study / "results/peaks/samples/FactorA_rep2.narrowPeak"
    before = peaks.read_bytes()
    peaks.unlink()

    printed = run(study)
    assert server.requests == []
    assert reads.stat().st_mtime_ns == written
    assert peaks.read_bytes() == before
    assert "An old note." in printed
    assert "An old note." in (study / "results/index.html").read_text()


def test_every_key_column_and_flag(tmp_path, server):
    study = tmp_path / "study"
    assert "config.yaml" in scop_command("init", study)
    served = simulate(tmp_path / "served.bam", 1, reads=10_000)
    simulate(study / "input.bam", 2, None, reads=10_000)
    _, ready = write_peaks(study)
    ready.rename(study / "ready.dat")
    (study / "blacklist.bed").write_text("chr2\t0\t2000000\n")
    rows = [
        f"a,F,In,{server.url}/gone.bam,{md5_of(served)},{server.offer('/a.bam', file(served.read_bytes()))},,-dox",
        f"b,G,,ready.dat,{md5_of(study / 'ready.dat')},,peaks,",
        "c,Unasked,,ENCFF000AAA,,,reads,",
        "input,In,,input.bam,,,,",
    ]
    settings = {
        "genome_size": GENOME.size,
        "cache": "downloads",
        "reads": {"min_mapq": 10, "duplicates": "keep"},
        "peaks": {"pvalue": 0.001, "fragment_length": 170},
        "qc": {"pseudoreplicates": False},
        "cobinding": [["F", "G"]],
        "model": "paper",
        "window": 200,
        "threshold": 0.1,
        "bootstrap": 2,
        "seed": 3,
        "blacklist": "blacklist.bed",
    }
    describe(study, rows, yaml.safe_dump(settings), "sample,group,control,source,md5,fallback,type,label")
    run(tmp_path, "--directory", study, "--only", "F", "G")

    result = scop.load(study / "results/cobinding/F_vs_G")
    used, ours = result.summary["settings"], result.summary["lists"][0]
    for key in ("model", "window", "threshold", "bootstrap", "seed"):
        assert used[key] == settings[key]
    assert set(result.loci["chrom"]) == {"chr1"}
    assert ours["name"] == "-dox"
    call = ours["peak_calling"]
    assert settings["reads"].items() <= call["filters"].items()
    assert (call["cutoff"], call["fragment"]["length"], call["warnings"]) == ({"pvalue": 0.001}, 170, [])
    assert any((study / "downloads").iterdir())
    assert not any("ENCFF" in path for path, _ in server.requests)


def test_the_flags_that_need_no_run(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    scop_command("init", "--paper", tmp_path)
    assert "qvalue" in (tmp_path / "config/config.yaml").read_text()
    cluster = ["--account", "lab", "--partition", "short"]
    assert "needs sbatch" in scop_command("run", "-c", 2, "-d", tmp_path, "--slurm", *cluster, status=1)
