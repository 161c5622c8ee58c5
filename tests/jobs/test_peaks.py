"""Each way in which MACS3 can mislead, with the real MACS3."""

import re
import shlex
from pathlib import Path

import numpy as np
import pysam
import pytest

import scop
from scop.io.files import read_json
from scop.jobs.reads import filter_reads
from scop.reads import macs
from scop.records.reads import Filters
from tests.jobs.calling import call, codes
from tests.reads.alignments import as_cram, pair, read, write_bam
from tests.study.studies import GENOME, simulate
from tests.support import process, read_bed

SIZES = dict.fromkeys(GENOME.names, GENOME.chromosome_length)
BACKGROUND = [read(int(at), at % 2 * 16) for at in np.random.default_rng(0).integers(1_000_000, size=3000)]


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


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


@pytest.mark.parametrize(("reads", "warned"), [(3000, True), (15_000, False)])
def test_a_shallow_control_is_named_with_its_depth(tmp_path, reads, warned):
    called = call([simulate(tmp_path / "chip.bam", 1)], [simulate(tmp_path / "in.bam", 2, None, reads=reads)], 180)
    assert ("shallow_control" in codes(called)) == warned
    assert not warned or re.search(r"\(in\) is shallow: 2,\d+ .* (9|10)\.\d% of", called["notices"][0]["text"])


@pytest.mark.parametrize(
    ("chip", "control", "genome_size", "cause"),
    [
        ({}, {"reads": 300}, "4000000", "depth of the control"),
        ({"reads": 200}, None, "4000000", "Check that the files are complete"),
        ({}, None, "10000", "Correct genome_size"),
        ({"sites": None}, {}, "4000000", "few places are enriched"),
    ],
)
def test_too_few_peaks_are_put_down_to_their_cause(tmp_path, chip, control, genome_size, cause):
    controls = [] if control is None else [simulate(tmp_path / "in.bam", 2, None, **control)]
    called = call([simulate(tmp_path / "chip.bam", 1, **chip)], controls, 180, genome_size)
    assert codes(called)[-1] == "few_peaks"
    assert cause in called["notices"][-1]["text"]
    assert ("sequence more" in called["notices"][-1]["text"]) == (called["few_peaks_cause"] == "shallow")


def test_a_filter_that_starved_the_call_is_named(tmp_path):
    chip = write_bam(tmp_path / "chip.bam", BACKGROUND[:300] + [read(n, mapq=3) for n in range(3000)], SIZES)
    assert "3,000 fall short of MAPQ 30" in call([chip], fragment_length=150)["notices"][-1]["text"]


@pytest.mark.parametrize("offset", [2**30 - 500_000, 2_100_000_000])
def test_summits_far_along_a_giant_chromosome_are_those_near_its_start(tmp_path, offset):
    rng = np.random.default_rng(0)
    starts = [*rng.integers(20_000, 1_000_000, 1500), *(n * 30_000 + rng.integers(90) for n in [*range(1, 31)] * 30)]

    def peaks(shift):
        reads = [mate for start in starts for mate in pair(shift + int(start), shift + int(start) + 200)]
        rows = call([write_bam(tmp_path / "chip.bam", reads, {"chr1": 2**31 - 1})])["peaks"]
        return [(int(row[1]) + int(row[9]) - shift, *row[6:8]) for row in rows]  # with the fold and the p-value

    near = peaks(0)
    assert len(near) == 30
    assert peaks(offset) == near


def test_many_contigs_get_small_buffers_and_the_same_peaks(tmp_path, monkeypatch):
    sizes = SIZES | {f"contig{n}": 1000 for n in range(400)}
    reads = [*BACKGROUND, *(read(9000 + n) for n in range(60)), *(read(5, chrom=name) for name in sizes)]
    chip = write_bam(tmp_path / "chip.bam", reads, sizes)
    small = call([chip], fragment_length=150)
    monkeypatch.setattr(macs, "buffer_arguments", lambda _: [])
    assert "--buffer-size 49751" in small["command"]
    assert small["peaks"] == call([chip], fragment_length=150)["peaks"] != []


def test_a_reference_that_is_given_must_be_the_crams(tmp_path):
    cram, fasta = as_cram(write_bam(tmp_path / "chip.bam", [read(5)], {"chr1": 100})), tmp_path / "genome.fa"
    fasta.write_text(">chr1 one\n" + "A" * 100)
    filter_reads("chip", [str(cram)], Filters(), Path("chip.json"), reference=fasta)
    assert read_json("chip.json")["chromosomes"] == {"chr1": 1}
    fasta.write_text(">chr1 one\n" + "A" * 99)
    with pytest.raises(scop.InputError, match=r"genome\.fa \(chr1 of 99 bp\).* reads: reference"):
        filter_reads("chip", [str(cram)], Filters(), Path("chip.json"), reference=fasta)
    assert not list(tmp_path.glob("*.fai"))
