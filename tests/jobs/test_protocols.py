"""Other genomes and protocols, from simulated reads to the peaks of the real MACS3."""

import re
from pathlib import Path

import numpy as np
import pytest
from msgspec.structs import replace

from scop.errors import ScopError
from scop.jobs import peaks as peaks_step
from scop.jobs.store import StoredReads
from scop.reads import macs
from scop.reads.filters.filtering import filter_library
from scop.records.peaks import PeakCall
from scop.records.reads import Filters
from scop.report.methods.reads import peak_calling, tracks
from scop.results.stored import read_record
from tests.jobs.calling import CALL, call, codes, methods, track_values
from tests.reads.alignments import as_tagalign, pair, read, single_reads, write_bam
from tests.study.studies import simulate
from tests.support import process

SITES = np.arange(10_000, 390_000, 12_000)


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def centres(rng, background=1500, each=40, size=400_000):
    bound = np.repeat(SITES, each) + rng.integers(-40, 40, each * len(SITES))
    return np.append(rng.integers(2000, size - 2000, background), bound).tolist()


def pairs_at(places, length, chrom="chr1"):
    return [mate for at in places for mate in pair(at - length // 2, at + length // 2, chrom)]


def covered(peaks):
    return {at for _, start, end, *_ in peaks for at in range(int(start), int(end))}


def with_an_organelle(name):
    rng = np.random.default_rng(0)
    reads = pairs_at(centres(rng), 100, "I") + pairs_at(rng.integers(100, 19_000, 4000).tolist(), 100, name)
    return write_bam(Path("atac.bam"), reads, {"I": 400_000, name: 20_000})


def test_atac_drops_an_organelle_under_any_name_and_says_so():
    usual = call([with_an_organelle("MT")], genome_size="4e5", assay="atac")
    assert len(usual["peaks"]) >= len(SITES)
    for name in ("Mito", "NC_001224.1", "Pt"):
        assert call([with_an_organelle(name)], genome_size="4e5", assay="atac")["peaks"] == usual["peaks"]
        assert f"organelle DNA ({name}) were dropped" in methods()


def test_an_unknown_organelle_is_named_with_the_cure_and_not_said_to_be_dropped():
    call([with_an_organelle("tig0042")], genome_size="4e5", assay="atac", exclude="chrM")
    crowded = StoredReads.of("atac").record.notices[-1]
    assert crowded.code == "crowded_contig"
    assert re.search(r"\d\d% of its reads lie on tig0042.*reads: exclude", crowded.text)
    assert not re.search("organelle|left out", methods())
    assert not filter_library("a", [Path("atac.bam")], Filters(exclude="tig0042")).notices


@pytest.mark.parametrize(("width", "paired"), [(20_000, False), (60_000, False), (20_000, True)])
def test_wide_domains_without_a_control_need_the_genomes_background(width, paired):
    rng, starts = np.random.default_rng(0), np.arange(100_000, 1_900_000, 12 * width)
    places = np.append(rng.choice(starts, 4000) + rng.integers(width, size=4000), rng.integers(200, 1_999_000, 1000))
    reads = pairs_at(places.tolist(), 200) if paired else single_reads(places, rng)
    chip = [write_bam(Path("chip.bam"), reads, {"chr1": 2_000_000})]
    truth = covered(("chr1", start, start + width) for start in starts)

    local = call(chip, fragment_length=200, genome_size="2e6", assay="broad")
    assert local["few_peaks_cause"] == "wide_domains"
    found = covered(call(chip, (), 200, "2e6", {"background": "genome"}, assay="broad")["peaks"])
    assert len(found & truth) > 0.75 * len(truth)
    assert len(found - truth) < 0.02 * len(truth)
    assert "genome-wide mean" in methods()
    fold = track_values(chip, "fold", "2e6", fragment_length=200, background="genome")["chr1"]
    assert fold[list(truth)].mean() == pytest.approx(0.8 * 2e6 / len(truth), rel=0.1)


def test_a_real_broad_mark_gives_the_same_domains_without_its_input(data):
    chip, control = (data / f"k36me3-reads/{name}.bam" for name in ("H3K36me3", "input"))
    with_input = covered(call([chip], [control], genome_size="2.5e6", assay="broad")["peaks"])
    without = covered(call([chip], genome_size="2.5e6", options={"background": "genome"}, assay="broad")["peaks"])
    assert len(with_input & without) > 0.9 * len(with_input | without)


@pytest.mark.parametrize(
    ("header", "strays", "genome_size", "advised"),
    [
        (400_000, 0, "hs", 400_000),
        (400_000, 0, "4e4", 400_000),
        (200_000_000, 2, "hs", 400_000),  # a file that was cut down to one region
        (200_000_000, 2, "4e5", None),
        (400_000, 0, "2e5", None),  # half of it is repeats
    ],
)
def test_a_wrong_genome_size_is_named_with_the_figure_to_use(header, strays, genome_size, advised):
    rng = np.random.default_rng(0)
    reads = single_reads([*centres(rng), *[70_000_000, 150_000_000][:strays]], rng)
    called = call([write_bam(Path("chip.bam"), reads, {"chr1": header})], (), 200, genome_size)
    texts = [notice["text"] for notice in called["notices"] if notice["code"] == "wrong_genome_size"]
    assert [int(re.search(r"Set genome_size to (\d+)", text)[1]) for text in texts] == ([advised] if advised else [])


def test_a_few_reads_are_held_against_the_header_alone():
    chip = [write_bam(Path("chip.bam"), [read(n) for n in range(100)], {"chr1": 5_000_000})]
    assert "wrong_genome_size" not in codes(call(chip, (), 200, "5e6"))
    assert "headers add up to only 5,000,000 bp" in call(chip, (), 200, "mm")["notices"][0]["text"]


@pytest.mark.parametrize(("paired", "half"), [(False, None), (True, None), (True, 1)])
def test_fragments_of_over_a_kilobase_are_called_against_a_control(paired, half):
    def bam(name, places):
        reads = pairs_at(places, 1400) if paired else single_reads(places, rng, fragment=1400)
        return [write_bam(Path(name), reads, {"chr1": 400_000})]

    rng = np.random.default_rng(0)
    chip, control = bam("chip.bam", centres(rng, 500, 160)), bam("input.bam", centres(rng, 4000, 0))
    found = covered(call(chip, control, None if paired else 1400, "4e5", {"half": half})["peaks"])
    assert found.issuperset(SITES)


def test_duplicates_flagged_by_umi_leave_the_peaks_of_equal_molecules():
    rng = np.random.default_rng(0)
    molecules = single_reads([*centres(rng, each=0), *np.repeat(SITES, 30)], rng)
    copies = [each | {"flag": each["flag"] | 1024} for each in molecules[:40]] * 29
    chip = [write_bam(Path("chip.bam"), molecules + copies, {"chr1": 400_000})]
    peaks = call(chip, (), 200, "4e5", duplicates="flagged")["peaks"]
    assert len(peaks) == len(SITES)
    assert covered(peaks).issuperset(SITES)
    assert "only the duplicates that were flagged" in methods()


def test_a_control_that_size_selection_leaves_thin_draws_a_warning_and_no_stop():
    rng = np.random.default_rng(0)
    chip = write_bam(Path("chip.bam"), pairs_at(centres(rng), 80), {"chr1": 400_000})
    igg = pairs_at(centres(rng, 3000, 0), 300) + pairs_at(centres(rng, 200, 0), 80)
    control = write_bam(Path("igg.bam"), igg, {"chr1": 400_000})
    assert codes(call([chip], [control], genome_size="4e5", min_fragment=40, max_fragment=120))[0] == "shallow_control"
    assert "Pairs that span under 40 or over 120 bp were dropped" in methods()


@pytest.mark.parametrize("case", ["cut sites", "pooled with a sample that lacks the contig", "text"])
def test_no_peak_passes_the_end_of_its_chromosome(case):
    rng, sizes = np.random.default_rng(0), {"chr1": 400_000, "contig": 20_000}
    background = single_reads(centres(rng), rng)
    at_the_end = [read(19_900 + n, chrom="contig") for n in range(60)]
    chips = [write_bam(Path("a.bam"), background + at_the_end, sizes), write_bam(Path("b.bam"), background, sizes)]
    Path("sizes").write_text("chr1\t400000\ncontig\t20000\n")
    if case == "cut sites":
        called = call(chips[:1], genome_size="4e5", assay="atac")
    elif case == "text":
        called = call([as_tagalign(chips[0])], (), 200, "4e5", {"chrom_sizes": "sizes"})
    else:
        called = call(chips, (), 200, "4e5")
    rows = [(int(row[1]) + int(row[9]), int(row[2])) for row in called["peaks"] if row[0] == "contig"]
    assert rows
    assert all(19_850 < summit < end <= 20_000 for summit, end in rows)


def test_too_many_contigs_for_a_track_draw_a_warning(monkeypatch):
    monkeypatch.setattr(peaks_step, "MOST_CHROMOSOMES", 1)
    assert codes(call([simulate(Path("chip.bam"), 1)], fragment_length=180)) == ["too_many_contigs"]


def test_the_methods_tell_the_calls_of_a_study_apart():
    call([simulate(Path("chip.bam"), 1, reads=2000)], fragment_length=180)
    factor = replace(read_record(CALL, PeakCall), treatments=["CTCF_1"], controls=["input"])
    mark = replace(factor, treatments=["K27_1"], controls=[], filters=Filters(assay="broad"), background="genome")
    text = peak_calling([factor, mark])
    assert text.count("filtered with ENCODE's flags") == 1
    assert re.search(r"For CTCF_1, peaks .* against pooled inputs .* For K27_1, peaks .* with no input", text)
    assert "For K27_1, the background was the genome-wide mean" in text
    assert "local background" in tracks(["fold"], [factor])
    assert "local background" not in tracks(["fold"], [factor, mark])
    assert tracks(["coverage"], [factor]).endswith("per million usable fragments of the sample.")


def test_the_patch_keeps_macs3_from_writing_its_cache():
    """MACS3 deletes the cache as it ends, so a hook in its process reports each file that it opens."""
    reads = simulate(Path("chip.bam"), 1, reads=2000).name
    Path("hook").mkdir()
    Path("hook/sitecustomize.py").write_text(
        "import sys\nsys.addaudithook(lambda event, about: event == 'tempfile.mkstemp' and print('CACHED', about))"
    )
    arguments = ["callpeak", "-t", reads, "-f", "BAM", "-s", "36", "--nomodel", "-g", "4e6"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path("hook").absolute()))
        assert "CACHED" in process(macs.executable(), *arguments)
        assert "CACHED" not in macs.run(arguments, Path())


def test_a_crash_of_the_shift_model_is_no_reason_to_fall_back(monkeypatch):
    monkeypatch.setattr(macs, "write_input", lambda library, spelling, path: path.write_bytes(b"BAM\1"))
    with pytest.raises(ScopError, match=r"fragment length of chip: MACS3 .* set peaks: fragment_length"):
        call([simulate(Path("chip.bam"), 1, reads=2000)])
    assert not Path("results/reads/chip.json").exists()
