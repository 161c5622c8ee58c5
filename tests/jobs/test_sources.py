"""What a study makes of the files that it is given, before it compares them."""

import json
from pathlib import Path

import pytest

from scop import InputError
from scop.jobs.lists import StudyLists
from scop.jobs.reads import filter_reads
from scop.jobs.sources import fetch
from scop.records.reads import Filters
from scop.study import layout
from scop.study.planning import make_plan
from tests.jobs.calling import CALL, PEAKS, call
from tests.reads.alignments import read, write_bam
from tests.sources.server import file
from tests.study.studies import QUICK, describe

NARROW_PEAKS = "".join(f"chr1\t{n}000\t{n}200\t.\t0\t.\t{n}.5\t-1\t-1\t100\n" for n in range(1, 99))
READS = "".join(f"chr1\t{n}00\t{n}36\tN\t60\t{'+-'[n % 2]}\n" for n in range(1, 99))


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def from_portal(server):
    def fetched(text, **fields):
        record = {"href": server.offer("/peaks.bed", file(text.encode())), "file_format": "bed"} | fields
        server.offer("/files/ENCFF000AAA/", file(json.dumps(record).encode()))
        fetch("ENCFF000AAA", "resources", Path(layout.receipt("ENCFF000AAA")))
        return "ENCFF000AAA"

    return fetched


@pytest.fixture
def on_grch38(tmp_path):
    call([write_bam(tmp_path / "chip.bam", [read(100)], {"chr1": 248_956_422})], fragment_length=150)
    return str(PEAKS)


def test_the_accession_of_a_peak_file_is_called_one(from_portal):
    with pytest.raises(InputError, match=r"ENCFF000AAA is a peak file .* `type` to peaks"):
        filter_reads("rep1", [from_portal(NARROW_PEAKS)], Filters(), Path("rep1.json"))


def test_a_portal_list_is_held_to_the_header_of_a_local_bam(from_portal, on_grch38):
    with pytest.raises(InputError, match=r"chip\.bam \(hg38, by its header\) and ENCFF000AAA \(hg19\)"):
        StudyLists([on_grch38, from_portal(NARROW_PEAKS, assembly="hg19")], ["a", "b"], [str(CALL), ""]).read()


def test_a_blacklist_of_another_assembly_is_refused(from_portal, on_grch38):
    for name, start in {"hg19-blacklist.bed": 5, "long.bed": 249_200_000, "hg38-blacklist.bed": 5}.items():
        Path(name).write_text(f"chr1\t{start}\t{start + 900}\n")
    for blacklist in ("hg19-blacklist.bed", "long.bed", from_portal("chr1\t5\t900\n", assembly="mm10")):
        with pytest.raises(InputError, match=f"{blacklist} .* different genome assemblies.* Give the blacklist"):
            StudyLists([on_grch38], ["a"], [str(CALL)]).read(blacklist)
    assert StudyLists([on_grch38], ["a"], [str(CALL)]).read("hg38-blacklist.bed")


def test_reads_in_a_bed_file_need_their_type(tmp_path):
    Path("a.bed").write_text(READS)
    describe(tmp_path, ["a,F,,a.bed"])
    with pytest.raises(InputError, match=r"line 2: a\.bed .* look like reads. Add a column `type`"):
        make_plan({}, [])
    describe(tmp_path, ["a,F,,a.bed,reads"], header="sample,group,control,source,type")
    assert make_plan({}, []).samples[0].type == "reads"


@pytest.mark.parametrize(
    ("setting", "fault"), [("exclude: '*dm6'", "not a regular expression"), ("reference: no.fa", "no.fa is not a file")]
)
def test_a_bad_setting_for_reads_is_named(tmp_path, setting, fault):
    describe(tmp_path, [f"a,F,,{write_bam(tmp_path / 'a.bam', [read(5)])}"], f"{QUICK}reads:\n  {setting}\n")
    with pytest.raises(InputError, match=f"config.yaml, line 7: .*{fault}"):
        make_plan({}, [])


def test_rows_of_one_sample_must_be_of_one_replicate(tmp_path):
    for name in "ab":
        write_bam(tmp_path / f"{name}.bam", [read(5)])
    describe(tmp_path, ["IP,F,,a.bam,1", "IP,F,,b.bam,1"], header="sample,group,control,source,replicate")
    assert len(make_plan({}, []).samples[0].sources) == 2
    describe(tmp_path, ["IP,F,,a.bam,1", "IP,F,,b.bam,2"], header="sample,group,control,source,replicate")
    with pytest.raises(InputError, match=r"line 3: IP is replicate 2 here and 1 above.* IP_1 and IP_2"):
        make_plan({}, [])
