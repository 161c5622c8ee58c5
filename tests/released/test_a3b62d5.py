"""What the second release stored opens whole, and a program that uses all that it added still runs."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

import scop
from scop.io.files import read_json
from scop.simulate.lists import replicate_tables, write_replicates
from tests.released.stored import header, holds, opened_whole, stored_summary, unpacked
from tests.report.test_signal import write_track
from tests.study.studies import GENOME, describe, planned, run, simulate, tables
from tests.support import TRIO, read_bed, scop_command

COMPARISONS = [
    "replicates with heat maps",
    "cobinding with heat maps",
    "joint",
    "joint with a failed list",
    "joint of genes",
    "joint unfitted",
    "three lists/joint",
    "three lists/rep1_vs_rep2",
]


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    return unpacked("a3b62d5", "results", tmp_path_factory.mktemp("released"))


@pytest.fixture
def trio(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("black.bed").write_text("chr1\t0\t9000\n")
    lists = write_replicates(replicate_tables(TRIO, 0)[0], Path("lists"))
    return lists, [write_track(Path(f"{path.stem}.bw"), read_bed(path), 9) for path in lists]


@pytest.mark.parametrize("name", COMPARISONS)
def test_a_stored_result_keeps_its_values_its_finding_and_its_heat_maps(released, tmp_path, name):
    result = opened_whole(released / name, tmp_path)
    assert result.summary["schema_version"] == 1
    assert "a repeat" not in (tmp_path / "report.html").read_text().lower(), "that release promised nothing of one"
    assert len(result.plot().axes) == len(result.summary["lists"])
    if "heat maps" in name:
        assert holds(read_json(tmp_path / "signal.json"), read_json(released / name / "signal.json"))
        assert (tmp_path / "figures/scop-heat-1.svg").exists()


def test_a_stored_screen_opens(released):
    table = scop.load(released / "screen")
    pd.testing.assert_frame_equal(
        table.drop(columns="notices"), pd.read_csv(released / "screen/pairs.tsv", sep="\t").drop(columns="notices")
    )
    assert table.attrs["skipped"] == {}


def test_the_added_functions_take_their_arguments_and_give_their_keys(released, trio):
    lists, tracks = trio
    reading = {"window": 100, "blacklist": "black.bed", "rank": "signalValue", "better": "high", "pairing": "summits"}
    more = {"threshold": 0.1, "bootstrap": 2, "seed": 1, "cutoff": 0.05, "holds": "peaks"}
    joint = scop.combine(lists=lists, at_least=3, names=list("abc"), bigwigs=tracks, **reading, **more)
    joint.write("joint", report=False)
    assert holds(joint.summary, stored_summary(released / "joint"), values=False)
    pair = scop.compare(*lists[:2], bigwigs=tracks[:2], **reading, **more)
    pair.write("pair", report=False)
    assert holds(pair.summary, stored_summary(released / "replicates with heat maps"), values=False)
    assert "study" not in pair.summary
    assert "peak_calling" not in pair.summary["lists"][0]
    for new, old in (("joint", "joint"), ("pair", "replicates with heat maps")):
        for table in ("loci.tsv", "curves.tsv"):
            columns = header(released / old / table)
            assert header(Path(new, table))[: len(columns)] == columns
    assert read_json("pair/signal.json").keys() >= {"whole_loci", "tracks", "groups"}

    screened = scop.screen(queries=lists[0], against="lists", model="correlated", cores=1, **reading)
    assert list(screened)[:13] == header(released / "screen/pairs.tsv")
    assert scop.fit(pair.loci[["score_1", "score_2"]], kind="cobinding", chance=5.0, bootstrap=0).converged


def test_the_added_flags_write_the_same_files(released, trio):
    lists, tracks = trio
    reading = "--pairing intervals --window 100 --blacklist black.bed --rank 7 --better high --cores 1"
    joint = "--at-least 3 --final best_pair --pair-reports full --holds peaks --bootstrap 0 --no-report"
    scop_command("compare", *lists, *reading.split(), *joint.split(), "--bigwigs", *tracks, "-o", "three lists")
    scop_command("screen", lists[0], "--against", "lists", *reading.split(), "--model", "paper", "-o", "screen")
    for name in ("three lists", "screen"):
        assert all(Path(old.relative_to(released)).exists() for old in (released / name).rglob("*"))
    new, old = (json.loads((folder / "screen/summary.json").read_text()) for folder in (Path(), released))
    assert holds(new, old, values=False)


def test_a_finished_study_opens_and_runs_on_with_the_same_peaks(tmp_path):
    study = unpacked("a3b62d5", "study", tmp_path)
    for number, name in enumerate(("replicates/F/joint", "cobinding/F_vs_G")):
        opened_whole(study / "results" / name, tmp_path / f"again{number}")
    before = tables(study)
    run(study)
    after = tables(study)
    assert before.keys() <= after.keys()
    assert all(after[path] == before[path] for path in before if path.parts[1] == "peaks")
    for table in ("samples.tsv", "groups.tsv"):
        columns = before[Path("results/qc", table)].decode().partition("\n")[0].split("\t")
        assert header(study / "results/qc" / table)[: len(columns)] == columns
    assert scop.load(study / "results/replicates/F/joint").summary["schema_version"] == 2
    assert planned(study) == {}


def test_its_results_serve_where_snakemake_has_forgotten_the_study(tmp_path):
    """Nothing is then made again but what is missing, so the steps that do run read the old records."""
    study = unpacked("a3b62d5", "study", tmp_path)
    shutil.rmtree(study / ".snakemake")
    record = study / "results/reads/F1.json"
    written = record.stat().st_mtime_ns
    run(study)
    assert record.stat().st_mtime_ns == written
    assert "F1 against F2" in (study / "results/index.html").read_text()


def test_every_added_key_and_column_is_taken(tmp_path):
    for seed, name in enumerate(("a", "b", "c", "input")):
        simulate(tmp_path / f"{name}.bam", seed, reads=100)
    write_replicates(replicate_tables(TRIO, 0)[0][:1], tmp_path)
    (tmp_path / "sizes").write_text("".join(f"{name}\t{GENOME.chromosome_length}\n" for name in GENOME.names))
    (tmp_path / "genome.fa").write_text(">chr1\nACGT\n")
    settings = {
        "genome_size": GENOME.size,
        "assay": "histone",
        "reads": {"max_fragment": 900, "exclude": "chrM", "reference": "genome.fa", "tn5_shift": False},
        "tracks": ["fold", "pvalue"],
        "chrom_sizes": "sizes",
        "pairing": "domains",
        "at_least": 3,
        "final": "best_pair",
        "pair_reports": "full",
        "cobinding": "all",
    }
    rows = [
        *(f"{name},F,In,{name}.bam,broad,," for name in "abc"),
        "r,G,,rep1.narrowPeak,,7,high",
        "input,In,,input.bam,,,",
    ]
    describe(tmp_path, rows, yaml.safe_dump(settings), "sample,group,control,source,assay,rank,better")
    jobs = planned(tmp_path)
    assert (jobs["track"], jobs["compare"]) == (8, 9)
