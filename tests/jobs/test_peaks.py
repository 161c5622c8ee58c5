"""Each way in which MACS3 can mislead, with the real MACS3."""

import shlex
from pathlib import Path

import numpy as np
import pysam
import pytest

import scop
from scop.io.files import read_json
from scop.jobs.peaks import call_peaks
from scop.jobs.reads import filter_reads
from scop.reads import macs
from scop.records.reads import Filters
from tests.reads.alignments import read, write_bam
from tests.study.studies import GENOME, simulate
from tests.support import process, read_bed

SIZES = dict.fromkeys(GENOME.names, GENOME.chromosome_length)
BACKGROUND = [read(int(at), at % 2 * 16) for at in np.random.default_rng(0).integers(1_000_000, size=3000)]


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def call(chips, inputs=(), fragment_length=None, duplicates="remove", genome_size=str(GENOME.size)):
    treatment, control = ([Path(f"results/reads/{path.stem}.json") for path in paths] for paths in (chips, inputs))
    for path, record in zip((*chips, *inputs), treatment + control, strict=True):
        filter_reads(path.stem, [str(path)], Filters(30, duplicates), record, genome_size)
    outputs = Path("results/peaks/x.narrowPeak"), Path("results/peaks/x.json")
    call_peaks(treatment, genome_size, *outputs, control, fragment_length=fragment_length)
    with open("results/peaks/x.narrowPeak") as peaks:
        return read_json("results/peaks/x.json") | {"peaks": [line.split() for line in peaks]}


@pytest.mark.parametrize("paired", [False, True])
def test_our_compact_input_gives_the_peaks_of_the_raw_bam(tmp_path, paired):
    chip, control = (
        simulate(tmp_path / "chip.bam", 1, paired=paired),
        simulate(tmp_path / "in.bam", 2, None, paired=paired),
    )
    called = call([chip], [control], duplicates="keep")
    (tmp_path / "raw").mkdir()
    for path in (chip, control):
        pysam.view("-q", "30", "-b", "-o", str(tmp_path / "raw" / path.name), str(path), catch_stdout=False)
    process(macs.executable(), *shlex.split(called["command"])[1:], cwd=tmp_path / "raw")
    assert [line.split() for line in (tmp_path / "raw/x_peaks.narrowPeak").read_text().splitlines()] == called["peaks"]
    assert len(called["peaks"]) > 100
    assert ("-f BAMPE" in called["command"]) == paired
    assert called["fragment"]["length"] == pytest.approx(180, abs=20)

    xls, narrow, summits = (
        scop.compare(tmp_path / f"raw/x_{name}", "results/peaks/x.narrowPeak", bootstrap=0).loci
        for name in ("peaks.xls", "peaks.narrowPeak", "summits.bed")
    )
    assert xls.equals(narrow)
    assert summits["summit_1"].equals(narrow["summit_1"])
    assert len(narrow) == len(read_bed("results/peaks/x.narrowPeak"))


def test_a_bam_cut_at_a_block_boundary_is_refused(tmp_path):
    content = simulate(tmp_path / "chip.bam", 1).read_bytes()
    (tmp_path / "chip.bam").write_bytes(content[: content.index(content[:16], len(content) // 2)])
    with pytest.raises(scop.InputError, match=r"chip\.bam is truncated"):
        call([tmp_path / "chip.bam"])


def test_paired_chip_with_a_single_end_control_still_gives_peaks(tmp_path):
    called = call([simulate(tmp_path / "chip.bam", 1, paired=True)], [simulate(tmp_path / "in.bam", 2, None)])
    assert len(called["peaks"]) > 100
    assert "chip were used as single-end" in called["notices"][0]["text"]


def test_too_few_peaks_for_the_shift_model_fall_back_to_a_stated_length(tmp_path):
    called = call([simulate(tmp_path / "chip.bam", 1, None, reads=3000)])
    assert called["fragment"] == {"length": 200, "origin": "fallback"}
    assert "--extsize 200" in called["command"]


def test_a_control_on_other_chromosomes_is_named(tmp_path):
    control = write_bam(tmp_path / "in.bam", [read(5, chrom="2L")], {"2L": 1000})
    with pytest.raises(scop.InputError, match=r"Sample chip .* shares no chromosome with its control in"):
        call([simulate(tmp_path / "chip.bam", 1)], [control])


def test_headers_may_list_and_spell_chromosomes_differently(tmp_path):
    reads = [read(at, chrom="1") for at in range(0, GENOME.chromosome_length - 36, 60)]
    control = write_bam(tmp_path / "in.bam", reads, {"Y": 5000, "1": GENOME.chromosome_length})
    called = call([simulate(tmp_path / "chip.bam", 1)], [control])
    assert {peak[0] for peak in called["peaks"]} == {"chr1"}
    assert "chromosomes that its control lacks (chr2)" in called["notices"][0]["text"]


def test_a_control_of_another_assembly_is_refused(tmp_path):
    with pytest.raises(scop.InputError, match="different genome assemblies"):
        call([simulate(tmp_path / "chip.bam", 1)], [write_bam(tmp_path / "in.bam", BACKGROUND)])


def test_poor_and_flagged_reads_make_no_peak(tmp_path):
    piles = {100_000: {}, 200_000: {"mapq": 3}, 300_000: {"flag": 1024}}
    reads = [read(at + n, **marks) for at, marks in piles.items() for n in range(60)] + [read(400_000)] * 60
    (peak,) = call([write_bam(tmp_path / "chip.bam", BACKGROUND + reads, SIZES)], fragment_length=150)["peaks"]
    assert int(peak[1]) < 100_100 < int(peak[2])


def test_pooling_keeps_equal_reads_of_two_libraries(tmp_path):
    chips = [
        write_bam(tmp_path / f"chip{n}.bam", [read(5000), *BACKGROUND[100 * n : 100 * n + 100]], SIZES)
        for n in range(12)
    ]
    assert [peak[1] for peak in call(chips, fragment_length=150)["peaks"]] == ["5000"]


def test_the_genome_size_reaches_macs3_as_given(tmp_path):
    assert " -g 2700000000 " in call([simulate(tmp_path / "chip.bam", 1)], genome_size="2700000000")["command"]
