import gzip

import numpy as np
import pandas as pd
import pysam
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop import InputError
from scop.reads.filtering import filter_library
from scop.reads.frip import frip
from scop.reads.library import REVERSE, lengths, starts
from scop.report import quality
from tests.reads.alignments import pair, read, write_bam


@pytest.fixture
def filtered(tmp_path):
    def run(*runs, duplicates="remove"):
        paths = [write_bam(tmp_path / f"run{n}.bam", reads) for n, reads in enumerate(runs)]
        return filter_library("rep1", paths, 30, duplicates)

    return run


def spans(library):
    return sorted(
        (name, int(start), int(start + length), bool(marks))
        for name, reads in library.reads.items()
        for start, length, marks in zip(starts(reads), lengths(reads), reads & REVERSE, strict=True)
    )


def spans_by_pysam(path):
    with pysam.AlignmentFile(path) as file:
        kept = [r for r in file if not r.flag & (4 | 256 | 512 | 2048) and r.mapping_quality >= 30]
        return sorted((r.reference_name, r.reference_start, r.reference_end, r.is_reverse) for r in kept)


def test_each_filter_is_counted(filtered):
    bad = [read(10, flag) for flag in (4, 256, 512, 2048)] + [read(20, mapq=29), read(30, 1024), read(100)]
    result = filtered([*bad, read(100), read(100, 16), read(200, mapq=30)])
    assert result.left_after == {"total": 10, "flags": 6, "mapq": 5, "duplicates": 3}
    assert spans(result.library) == [("chr1", 100, 136, False), ("chr1", 100, 136, True), ("chr1", 200, 236, False)]


def test_duplicates_share_a_five_prime_end_and_are_found_across_runs(filtered):
    runs = [read(100), read(500, 16)], [read(100, cigar="30M"), read(506, 16, cigar="30M"), read(500, 16, cigar="30M")]
    assert len(filtered(*runs).library) == 3
    assert len(filtered(*runs, duplicates="keep").library) == 5


@pytest.mark.parametrize("mapq", [0, 255])
def test_an_aligner_that_gave_no_mapq_loses_no_reads(filtered, mapq):
    result = filtered([read(100, mapq=mapq), read(200, mapq=mapq)])
    assert len(result.library) == 2
    assert "gives no MAPQ" in result.notes[0]


def test_a_pair_needs_both_mates_and_is_a_duplicate_by_both_ends(filtered):
    good = pair(100, 300) + pair(100, 300, first_is_left=False) + pair(100, 301)
    result = filtered(good + pair(900, 1100, mapqs=(42, 3)) + pair(2000, 2200, flag=0))
    assert result.library.paired
    assert result.left_after == {"total": 10, "flags": 8, "mapq": 6, "duplicates": 4}
    assert [span[1:3] for span in spans(result.library)] == [(100, 300), (100, 301)]


def test_mixed_runs_become_single_end(filtered):
    result = filtered(pair(100, 300, first_is_left=False), [read(900)])
    assert spans(result.library) == [("chr1", 264, 300, True), ("chr1", 900, 936, False)]
    assert "mixes single- and paired-end" in result.notes[0]


def test_complexity_has_its_known_answer(filtered):
    copies = [1] * 6 + [2] * 2 + [4]
    reads = [read(100 * n) for n, count in enumerate(copies) for _ in range(count)]
    ignored = [read(5, chrom="chrM")] * 9 + [read(0, mapq=3)]
    assert filtered(reads + ignored).complexity == {"nrf": 9 / 14, "pbc1": 6 / 9, "pbc2": 6 / 2}
    assert filtered(pair(0, 200) * 2 + pair(0, 300)).complexity == {"nrf": 2 / 3, "pbc1": 1 / 2, "pbc2": 1}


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
    assert spans(filter_library("rep1", [path], 30, "keep").library) == spans_by_pysam(path)


def test_likewise_on_real_reads(data):
    path = data / "cebpb-reads/rep1.bam"
    assert spans(filter_library("rep1", [path], 30, "keep").library) == spans_by_pysam(path)


def test_a_bam_damaged_in_the_middle_is_refused(tmp_path):
    path = write_bam(tmp_path / "cut.bam", [read(n) for n in range(20_000)])
    content = path.read_bytes()
    path.write_bytes(content[:30_000] + content[31_000:])
    with pytest.raises(InputError, match=r"rep1: .*cut\.bam is truncated"):
        filter_library("rep1", [path], 30, "remove")


@pytest.mark.parametrize(("reads", "cause"), [([], "is empty"), ([read(5, mapq=3)], "no usable reads")])
def test_a_sample_without_reads_is_named_with_the_cause(filtered, reads, cause):
    with pytest.raises(InputError, match=f"Sample rep1.* {cause}"):
        filtered(reads)


def from_text(folder, text):
    (folder / "reads.gz").write_bytes(gzip.compress(text.encode()))
    return filter_library("rep1", [folder / "reads.gz"], 30, "remove").library


def test_a_tagalign_gives_what_its_bam_does(tmp_path, filtered):
    at = np.random.default_rng(0).integers(100_000, size=60).tolist()
    singles = "".join(f"chr1\t{n}\t{n + 36}\tN\t1000\t{'+-'[n % 2]}\n" for n in at)
    assert spans(from_text(tmp_path, singles)) == spans(filtered([read(n, n % 2 * 16) for n in at]).library)

    fragments = spans(filtered([mate for n in at for mate in pair(n, n + 200)]).library)
    mates = "".join(f"chr1\t{n}\t{n + 36}\tN\t1000\t+\nchr1\t{n + 164}\t{n + 200}\tN\t1000\t-\n" for n in at)
    bedpe = "".join(f"chr1\t{n}\t{n + 36}\tchr1\t{n + 164}\t{n + 200}\tN\t42\t+\t-\n" for n in at)
    assert spans(from_text(tmp_path, mates)) == spans(from_text(tmp_path, bedpe)) == fragments


@pytest.mark.parametrize("line", ['"chr1" 1e+05 100036 "N" 0 "+"', "chr1\t100000.0\t100036.0\tN\t0\t+"])
def test_a_tagalign_as_r_or_pandas_writes_it(tmp_path, filtered, line):
    assert spans(from_text(tmp_path, line)) == spans(filtered([read(100_000)]).library)


@pytest.mark.parametrize("line", ["chr1\t9\tx\tN\t0\t+", "chr1\t9\t5\tN\t0\t+", "chr1\t9\t45\tN\t0\t.", "chr1\t9"])
def test_a_bad_tagalign_line_is_named(tmp_path, line):
    with pytest.raises(InputError, match=r"reads\.gz, line 3"):
        from_text(tmp_path, f"track name=x\nchr1\t0\t36\tN\t0\t+\n{line}\n")
