import pandas as pd
import pysam
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop import InputError
from scop.findings import encode as quality
from scop.reads.filters.filtering import filter_library
from scop.reads.frip import frip
from scop.records.reads import Complexity, Dropped, Filters
from tests.reads.alignments import SIZES, pair, read, spans, write_bam


@pytest.fixture
def filtered(tmp_path):
    def run(*runs, sizes=SIZES, program=None, **filters):
        paths = [write_bam(tmp_path / f"run{n}.bam", reads, sizes, program) for n, reads in enumerate(runs)]
        return filter_library("rep1", paths, Filters(**filters))

    return run


def codes(result):
    return [notice.code for notice in result.notices]


def spans_by_pysam(path):
    with pysam.AlignmentFile(path) as file:
        kept = [r for r in file if not r.flag & (4 | 256 | 512 | 2048) and r.mapping_quality >= 30]
        return sorted((r.reference_name, r.reference_start, r.reference_end, r.is_reverse) for r in kept)


def test_each_filter_is_counted(filtered):
    bad = [read(10, flag) for flag in (4, 256, 512, 2048)] + [read(20, mapq=29), read(30, 1024), read(100)]
    result = filtered([*bad, read(100), read(100, 16), read(200, mapq=30)])
    assert result.left_after == {"total": 10, "flags": 6, "mapq": 5, "duplicates": 3}
    assert result.dropped == Dropped(unmapped=1, secondary=2, failed_qc=1, low_mapq=1, duplicate=2)
    assert len(result.with_duplicates) == 5
    assert spans(result.library) == [("chr1", 100, 136, False), ("chr1", 100, 136, True), ("chr1", 200, 236, False)]


def test_duplicates_share_a_five_prime_end_and_are_found_across_runs(filtered):
    runs = [read(100), read(500, 16)], [read(100, cigar="30M"), read(506, 16, cigar="30M"), read(500, 16, cigar="30M")]
    assert len(filtered(*runs).library) == 3
    assert len(filtered(*runs, duplicates="keep").library) == 5


@pytest.mark.parametrize("mapq", [0, 1, 255])
def test_an_aligner_that_gave_no_mapq_loses_no_reads(filtered, mapq):
    result = filtered([read(100, mapq=mapq), read(200, mapq=mapq)])
    assert len(result.library) == 2
    assert codes(result) == ["no_mapq"]


def test_mapq_of_only_0_and_255_marks_repeats(filtered):
    result = filtered([read(100, mapq=0), read(200, mapq=255), read(300, mapq=255)])
    assert [span[1] for span in spans(result.library)] == [200, 300]
    assert codes(result) == []


def test_a_pair_needs_both_mates_and_is_a_duplicate_by_both_ends(filtered):
    good = pair(100, 300) + pair(100, 300, first_is_left=False) + pair(100, 301)
    result = filtered(good + pair(900, 1100, mapqs=(42, 3)) + pair(2000, 2200, flag=0))
    assert result.library.paired
    assert result.left_after == {"total": 10, "flags": 8, "mapq": 6, "duplicates": 4}
    assert [span[1:3] for span in spans(result.library)] == [(100, 300), (100, 301)]


def test_mixed_runs_become_single_end(filtered):
    result = filtered(pair(100, 300, first_is_left=False), [read(900)])
    assert spans(result.library) == [("chr1", 264, 300, True), ("chr1", 900, 936, False)]
    assert codes(result) == ["mixed_layouts"]
    assert result.dropped == Dropped(unused_mate=1)


PAIRS = [mate for n in range(40) for mate in pair(1000 * n, 1000 * n + 200)]


def test_a_few_orphans_leave_a_library_paired(filtered):
    lost_mate, mate_unmapped, after_fixmate = pair(500, 700)[0], read(600, 1 | 8 | 64), read(700, 64)
    result = filtered([*PAIRS, lost_mate, mate_unmapped, after_fixmate])
    assert (result.library.paired, len(result.library), result.dropped) == (True, 40, Dropped(orphan=3))
    assert codes(result) == []
    assert codes(filtered(PAIRS, [read(700)])) == ["run_unused"]


def test_a_pair_may_span_max_fragment_and_no_more(filtered):
    reads = PAIRS + pair(100, 2100) + pair(100, 2101)
    assert filtered(reads).dropped == Dropped(long_pair=2)
    assert filtered(reads, max_fragment=2001).dropped == Dropped()


@pytest.mark.parametrize(
    ("reads", "starts", "unused"),
    [
        (PAIRS[::2], 0, 0),
        (PAIRS[1::2], 164, 0),
        ([mate | {"template_length": 0} for mate in PAIRS], 0, 40),
        ([mate | {"next_reference_name": None, "next_reference_start": -1} for mate in PAIRS], 0, 40),
    ],
    ids=["first reads", "second reads", "no template length", "no mate's place"],
)
def test_pairs_that_cannot_be_joined_are_used_as_single_end(filtered, reads, starts, unused):
    result = filtered(reads)
    assert [span[1:3] for span in spans(result.library)] == [(n, n + 36) for n in range(starts, 40_000, 1000)]
    assert (result.library.paired, result.dropped) == (False, Dropped(unused_mate=unused))
    assert codes(result) == ["mates_missing"]


def test_a_spike_in_stays_apart_and_can_be_left_out(filtered):
    sizes, reads = {"chr4": 9000, "4": 5000, "chr14": 7000}, [read(100, chrom=name) for name in ("chr4", "4", "chr14")]
    both = filtered(reads, sizes=sizes)
    assert (both.library.sizes, len(both.library), codes(both)) == (sizes, 3, ["two_genomes"])
    assert frip(both.library, pd.DataFrame({"chrom": ["4"], "start": [0], "end": [999]}), 200) == 1 / 3
    host = filtered(reads, sizes=sizes, exclude="4|2L")
    assert (list(host.library.reads), host.dropped, codes(host)) == (["chr4", "chr14"], Dropped(excluded=1), [])
    assert "exclude_unused" in codes(filtered(reads, sizes=sizes, exclude="dm6_"))


@pytest.mark.parametrize(
    ("program", "marked"),
    [
        ({"ID": "bwa", "PN": "bwa", "CL": "bwa mem /no_dedup/hg38.fa markdup.fq"}, False),
        ({"ID": "samtools", "PN": "samtools", "CL": "/dedup/bin/samtools view -o dedup a.bam"}, False),
        ({"ID": "samtools.1", "PN": "samtools", "CL": "samtools markdup -r a.bam b.bam"}, True),
        ({"ID": "MarkDuplicates", "CL": "MarkDuplicates INPUT=[a.bam]"}, True),
        ({"ID": "sambamba", "CL": "markdup -r a.bam b.bam"}, True),
    ],
)
def test_only_a_program_that_marks_duplicates_blanks_complexity(filtered, program, marked):
    assert (filtered([read(100), read(100), read(200)], program=program).complexity is None) == marked


def test_complexity_has_its_known_answer(filtered):
    copies = [1] * 6 + [2] * 2 + [4]
    reads = [read(100 * n) for n, count in enumerate(copies) for _ in range(count)]
    ignored = [read(5, chrom="chrM")] * 9 + [read(0, mapq=3)]
    assert filtered(reads + ignored).complexity == Complexity(nrf=9 / 14, pbc1=6 / 9, pbc2=6 / 2)
    assert filtered(pair(0, 200) * 2 + pair(0, 300)).complexity == Complexity(nrf=2 / 3, pbc1=1 / 2, pbc2=1)


def test_complexity_cannot_be_measured_once_duplicates_are_gone(filtered):
    assert filtered([read(100 * n) for n in range(50)]).complexity is None


@pytest.mark.parametrize(
    ("metric", "values"), [("nrf", (0.49, 0.5, 0.8)), ("pbc1", (0.49, 0.89, 0.9)), ("pbc2", (0.9, 9.9, 10))]
)
def test_encodes_grades(metric, values):
    assert [quality.grade(metric, value) for value in values] == ["not compliant", "warning", "ok"]


@pytest.mark.parametrize(
    ("pooled", "halves", "verdict"),
    [(200, (50, 100), "pass"), (201, (50, 100), "borderline"), (49, (49, 100), "fail"), (100, (0, 0), "borderline")],
)
def test_encodes_verdict(pooled, halves, verdict):
    assert quality.reproducibility([80, 100], pooled, dict(zip("ab", halves, strict=True)))["verdict"] == verdict


def test_frip_moves_reads_downstream_by_half_a_fragment(filtered):
    inside = [read(865), read(999), read(1199, 16)]
    outside = [read(864), read(1000), read(1050, 16), read(900, chrom="chr2"), read(1200, 16)]
    peaks = pd.DataFrame({"chrom": ["chr1"], "start": [1000], "end": [1100]})
    assert frip(filtered(inside + outside).library, peaks, 200) == 3 / 8


def test_pseudoreplicates_are_seeded_halves(filtered):
    library = filtered([read(10 * n, chrom=chrom) for n in range(50) for chrom in ("chr1", "chr2")]).library
    first, second = (spans(library.half(which, seed=1)) for which in (1, 2))
    assert len(first) == len(second)
    assert sorted(first + second) == spans(library)
    assert first == spans(library.half(1, seed=1)) != spans(library.half(1, seed=2))


any_read = st.builds(
    read,
    st.integers(0, 400_000),
    st.sampled_from([0, 16, 4, 256, 528, 1024, 2048]),
    st.sampled_from([0, 29, 30, 255]),
    st.sampled_from(["chr1", "chr2"]),
    st.sampled_from(["36M", "5S31M", "10M2D10M3I13M", "20M500N16M", "3H10=1X20=5S"]),
)


@settings(max_examples=12)
@given(st.lists(any_read, max_size=40), st.sampled_from([1, 300]))
def test_our_bam_reader_agrees_with_pysam(tmp_path, reads, repeats):
    path = write_bam(tmp_path / "any.bam", [read(1), *reads * repeats])
    assert spans(filter_library("rep1", [path], Filters(duplicates="keep")).library) == spans_by_pysam(path)


def test_likewise_on_real_reads(data):
    path = data / "cebpb-reads/rep1.bam"
    assert spans(filter_library("rep1", [path], Filters(duplicates="keep")).library) == spans_by_pysam(path)


def test_a_bam_damaged_in_the_middle_is_refused(tmp_path):
    path = write_bam(tmp_path / "cut.bam", [read(n) for n in range(20_000)])
    content = path.read_bytes()
    path.write_bytes(content[:30_000] + content[31_000:])
    with pytest.raises(InputError, match=r"rep1: .*cut\.bam is truncated"):
        filter_library("rep1", [path], Filters())


@pytest.mark.parametrize(
    ("reads", "filters", "cause", "cure"),
    [
        ([], {}, "is empty", "the step that made it"),
        ([read(5, 4)], {}, "1 are unmapped", "Align"),
        ([read(5, 512)], {}, "failing quality control", "flag 512"),
        ([read(5, mapq=3), read(5, mapq=9)], {}, "2 fall short of MAPQ 30", "min_mapq"),
        ([read(5, 1024)], {}, "are duplicates", "duplicates to keep"),
        ([read(5)], {"exclude": "chr.*"}, "excluded chromosomes", "reads: exclude"),
        (PAIRS, {"max_fragment": 100}, "80 are in pairs that span over 100 bp", "max_fragment"),
        (PAIRS, {"min_fragment": 201}, "80 are in pairs that span under 201 bp", "min_fragment"),
        ([read(5)], {"spike_in": "chr.*"}, "excluded chromosomes", "reads: spike_in"),
        (pair(0, 200, flag=0) * 20 + pair(0, 300), {}, "almost no usable .* not in proper pairs", "in step"),
    ],
)
def test_a_sample_without_reads_is_named_with_the_cause_and_its_cure(filtered, reads, filters, cause, cure):
    with pytest.raises(InputError, match=f"Sample rep1.* {cause}.*{cure}") as stop:
        filtered(reads, **filters)
    assert ("MAPQ" in str(stop.value)) == (cure == "min_mapq")


def test_a_heavy_loss_is_named(filtered):
    (notice,) = filtered(PAIRS + pair(0, 5000) * 40).notices
    assert notice.text.startswith("50% of its mapped reads are in pairs that span over 2,000 bp")
