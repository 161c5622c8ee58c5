"""The config and the sample sheet, before any job starts."""

import csv
import re
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scop import InputError
from scop.study.config import load_config, schema
from scop.study.planning import make_plan
from tests.reads.alignments import read, write_bam
from tests.study.studies import TWO_REPLICATES, describe, planned, run
from tests.support import ROOT, scop_command

HS = "genome_size: hs\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("rep1", "rep2", "rep3", "input"):
        write_bam(tmp_path / f"{name}.bam", [read(1)])
    for name in ("a", "b"):
        (tmp_path / f"{name}.narrowPeak").touch()


def plan(rows=TWO_REPLICATES, config=HS, only=(), **options):
    describe(Path(), rows, config, **options)
    return make_plan({}, list(only))


def test_all_faults_are_listed_at_once_and_no_job_starts(tmp_path):
    (tmp_path / "rep2.bam").write_bytes((tmp_path / "rep2.bam").read_bytes()[:-28])
    rows = ["rep 1,F,In,rep1.bam", "rep2,F,Inn,rep2.bam", "rep3,F,In,absent.bam", "input,In,,input.bam"]
    message = run(describe(tmp_path, rows, "genome_size: 2.7\ntreshold: 0.1\n"), status=1)
    for expected in (
        r"config\.yaml, line 2: genome_size is 2\.7",
        r"config\.yaml, line 3: unknown key 'treshold'\. Did you mean 'threshold'",
        r"samples\.tsv, line 2: sample is 'rep 1'.*safe name",
        r"samples\.tsv, line 3: the control 'Inn' .* choose from are: In\.",
        r"samples\.tsv, line 3: .*rep2\.bam is truncated",
        r"samples\.tsv, line 4: .*absent\.bam does not exist",
    ):
        assert re.search(expected, message), message
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("config", "problem"),
    [
        ("", "genome_size is missing"),
        (HS + "peaks: {pvalue: 0.01, qvalue: 0.01}", "both pvalue and qvalue"),
        (HS + "min_mapq: 10", "belongs under reads"),
        (HS + "window: 100\nwindow: 200", "set again on line 4"),
        (HS + "reads:\n\tmin_mapq: 3", "line 4: not valid YAML"),
        (HS + "cobinding: [F, G]", "list of pairs"),
        (HS + "cobinding: [[F, In]]", "'In' is not a group that is compared"),
        (HS + "blacklist: absent.bed", "line 3: the file absent.bed does not exist"),
    ],
)
def test_a_fault_in_the_config(config, problem):
    with pytest.raises(InputError, match=problem):
        plan(config=config)


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        (["a,F,,rep1.bam", "a,F,,./rep1.bam"], "line 3: the source ./rep1.bam is given twice"),
        (["a,F,,rep1.bam", "a,G,,rep2.bam"], "another group"),
        (["a,F,,rep1.bam", "A,F,,rep2.bam"], "share a folder"),
        (["../a,F,,rep1.bam"], "safe name"),
        (["a,F,F,rep1.bam"], "its own control"),
        (["a,F,,reads.fastq.gz"], "must first be aligned"),
        (["a,F,,a.narrowPeak", "b,F,,b.narrowPeak", "c,G,,rep1.bam"], "can't be pooled"),
        ([], "lists no samples"),
    ],
)
def test_a_fault_in_the_sheet(rows, problem):
    with pytest.raises(InputError, match=problem):
        plan(rows, HS + "cobinding: all")


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["a", "b", "A", "", "x/y"]),
            st.sampled_from(["F", "G", "In", ""]),
            st.sampled_from(["", "In", "F", "absent"]),
            st.sampled_from(["", "rep1.bam", "rep2.bam", "a.narrowPeak", "results/final/F.narrowPeak", "ENCFF000AAA"]),
            st.sampled_from(["", "reads", "peaks", "other"]),
        ).map(",".join),
        max_size=5,
    ),
    st.sampled_from(["", "cobinding: all", "cobinding: [[F, G, In]]", "differential: [[F, G]]", "tracks: 3"]),
)
def test_any_sheet_gives_a_plan_or_a_list_of_faults(rows, config):
    try:
        outcome = plan(rows, HS + config, header="sample,group,control,source,type").results
    except InputError as error:
        outcome = str(error).splitlines()[1:]
    assert outcome


def test_a_misspelt_column_is_a_fault_and_a_column_of_ones_own_is_not():
    assert plan(header="sample,group,control,source,operator").samples
    with pytest.raises(InputError, match="Did you mean 'label'"):
        plan(header="sample,group,control,source,lable")


def test_yaml_does_not_change_what_was_meant():
    made = plan(
        ["a,NO,,rep1.bam", "b,010,,rep2.bam"], "genome_size: 2.7e9\npeaks: {pvalue: 1e-3}\ncobinding: [[NO, 010]]"
    )
    assert (made.config["genome_size"], made.config["peaks"]["pvalue"]) == (2_700_000_000, 0.001)
    assert made.comparisons[-1].folder == "cobinding/NO_vs_010"


@given(
    st.sampled_from("\t,;"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
    st.sampled_from(["", "# a comment\n", "Our samples\n\n"]),
    st.sampled_from([str.lower, str.upper, str.title]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_a_sheet_however_it_was_saved(delimiter, encoding, ending, above, case, quoting):
    expected = plan().samples
    sheet = pd.read_csv("config/samples.tsv", sep="\t").assign(label="é, ou; ç").rename(columns=case)
    text = above + sheet.to_csv(sep=delimiter, index=False, lineterminator=ending, quoting=quoting)
    Path("config/samples.tsv").write_bytes(text.encode(encoding))
    made = make_plan({}, [])
    assert [(s.name, s.control, *s.sources) for s in made.samples] == [
        (s.name, s.control, *s.sources) for s in expected
    ]
    assert made.groups["F"].label == "é, ou; ç"


def test_every_pair_is_compared_and_co_binding_pools_reads_and_controls():
    rows = ["a,F,In,rep1.bam", "b,F,In,rep2.bam", "c,F,In2,rep3.bam", "i,In,,input.bam", "j,In2,,ENCFF000AAA"]
    made = plan([*rows, "p,G,,a.narrowPeak"], HS + "cobinding: all\nqc: {pseudoreplicates: false}")
    pairs = [f"replicates/F/{pair}" for pair in ("a_vs_b", "a_vs_c", "b_vs_c")]
    assert [each.folder for each in made.comparisons] == ["replicates/F/joint", *pairs, "cobinding/F_vs_G"]
    pooled = made.calls["pooled/F"].samples
    assert [sample.name for sample in pooled + made.controls_of(pooled)] == ["a", "b", "c", "i", "j"]


def test_init_writes_the_defaults_and_overwrites_nothing():
    defaults = plan().config.values
    assert "exists already" in scop_command("init", status=1)
    assert make_plan({}, []).config.values == defaults
    scop_command("init", "new")
    Path("new/config/config.yaml").replace("config/config.yaml")
    assert load_config({}).values == defaults


def test_the_links_of_a_new_studys_manual_stay_within_its_folder(tmp_path):
    scop_command("init", "new")
    folder = tmp_path / "new/config"
    links = [
        (page.parent / target).resolve()
        for page in folder.rglob("*.md")
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    ]
    assert {folder / "README.md", folder / "docs/assays.md"} <= set(links)
    assert [link for link in links if not (link.exists() and link.is_relative_to(folder))] == []


def test_the_papers_study_is_planned_without_a_network(tmp_path):
    scop_command("init", "--paper")
    assert planned(tmp_path)["fetch"] == 10
    assert planned(tmp_path, "--only", "NFkB")["fetch"] == 4
    folders = [each.folder for each in make_plan({}, ["FoxA1", "FoxA2"]).comparisons]
    assert "cobinding/FoxA1_vs_FoxA2" in folders
    assert not any("NFkB" in folder for folder in folders)


def test_the_papers_sources_are_encodes(data):
    listed = pd.read_csv(data / "encode-bams.tsv", sep="\t").query("in_paper == 'yes'")
    ours = pd.read_csv(ROOT / "config/samples.tsv", sep="\t")
    assert sorted(ours[["source", "md5", "fallback"]].to_numpy().tolist()) == sorted(
        listed[["ucsc_url", "md5", "portal_url"]].to_numpy().tolist()
    )


def test_every_key_and_column_is_documented():
    keys = schema("config")["properties"]
    names = [*schema("samples")["properties"], *(n for key in keys for n in keys[key].get("properties", [key]))]
    manual = (ROOT / "config/README.md").read_text()
    assert [name for name in names if f"{name}`" not in manual] == []
