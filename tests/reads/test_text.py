"""Reads as tagAlign, BED and BEDPE."""

import gzip

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop import InputError
from scop.io.alignments import looks_like_reads
from scop.reads.filters.filtering import filter_library
from scop.reads.formats import tagalign
from scop.records.reads import Dropped, Filters
from tests.reads.alignments import spans

STARTS = np.random.default_rng(0).choice(1_000_000, size=900, replace=False).tolist()
FRAGMENTS = sorted(("chr1", n, n + 200, False) for n in STARTS)


@pytest.fixture
def filtered(tmp_path):
    def run(lines):
        (tmp_path / "reads.gz").write_bytes(gzip.compress("\n".join(lines).encode()))
        return filter_library("rep1", [tmp_path / "reads.gz"], Filters())

    return run


def tag(start, strand, name="N", score=1000):
    return f"chr1\t{start}\t{start + 36}\t{name}\t{score}\t{strand}"


def two_lines(starts):
    return [line for n in starts for line in (tag(n, "+"), tag(n + 164, "-"))]


@pytest.mark.parametrize("line", ['"chr1" 1e+05 100036 "N" 0 "+"', "chr1\t100000.0\t100036.0\tN\t.\t+"])
def test_a_tagalign_as_r_or_pandas_writes_it(filtered, line):
    assert spans(filtered([line]).library) == [("chr1", 100_000, 100_036, False)]


def test_chromosome_names_that_look_like_numbers_stay_as_written(filtered):
    lines = ["1\t0\t36\tN\t0\t+", "", "01\t0\t36\tN\t0\t+", "2.10\t0\t36\tN\t0\t+"]
    assert set(filtered(lines).library.reads) == {"1", "01", "2.10"}


@pytest.mark.parametrize("line", ["chr1\t9\tx\tN\t0\t+", "chr1\t9\t5\tN\t0\t+", "chr1\t9\t45\tN\t0\t.", "chr1\t9"])
def test_a_bad_tagalign_line_is_named(filtered, line):
    with pytest.raises(InputError, match=r"reads\.gz, line 3"):
        filtered(["track name=x", tag(0, "+"), line])


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("chr1\t100\t300\tp1\t50\t.\t4.5\t6.1\t5.0\t80", "`type` to peaks"),
        ("@read1\nACGT\n+\nIIII\n", "is FASTQ. Align"),
        ("read1\t0\tchr1\t100\t42\t4M\t*\t0\t0\tACGT\tIIII\n", "without its header"),
    ],
)
def test_another_kind_of_file_is_called_what_it_is(filtered, text, cure):
    with pytest.raises(InputError, match=cure):
        filtered([text])


@settings(max_examples=25)
@given(st.sets(st.integers(0, 899), max_size=20), st.integers(0, 1), st.booleans(), st.sampled_from([301, 10_000]))
def test_a_lost_line_costs_one_pair(filtered, monkeypatch, hit, mate, in_order, chunk):
    monkeypatch.setattr(tagalign, "_CHUNK", chunk)
    starts = sorted(n // 10 for n in STARTS) if in_order else STARTS  # in order, and so close that strangers fit
    hit = {pair - pair % (50 if in_order else 2) for pair in hit}
    result = filtered(line for n, line in enumerate(two_lines(starts)) if n // 2 not in hit or n % 2 != mate)
    assert result.dropped.orphan == len(hit)
    left = [(n, n + 200) for pair, n in enumerate(starts) if pair not in hit]
    assert [span[1:3] for span in spans(result.with_duplicates)] == sorted(left)


def test_sorted_single_end_reads_are_not_taken_for_pairs(filtered):
    rng = np.random.default_rng(0)
    result = filtered(tag(n, rng.choice(["+", "-"])) for n in range(2000))
    assert (result.library.paired, len(result.library)) == (False, 2000)


def test_mates_with_numbered_names_are_found_in_any_order(filtered, monkeypatch):
    monkeypatch.setattr(tagalign, "_CHUNK", 301)
    lines = [line for n in STARTS for line in (tag(n, "+", f"r{n}/1", 42), tag(n + 164, "-", f"r{n}/2", 42))]
    result = filtered(sorted([*lines, tag(5, "+", "lone/1", 42)], key=lambda line: int(line.split()[1])))
    assert (spans(result.library), result.dropped) == (FRAGMENTS, Dropped(orphan=1))


def test_a_fragment_runs_between_the_five_prime_ends(filtered):
    result = filtered([*two_lines(STARTS), tag(2_000_004, "+"), tag(2_000_000, "-")])
    assert spans(result.library) == [*FRAGMENTS, ("chr1", 2_000_004, 2_000_036, False)]


def test_bare_fragments_are_held_to_the_same_length(filtered):
    result = filtered([*(f"chr1\t{n}\t{n + 200}" for n in STARTS), "chr1\t0\t150000", "chr2\t7\t30"])
    assert [span[:3] for span in spans(result.library)] == [*(span[:3] for span in FRAGMENTS), ("chr2", 7, 30)]
    assert result.dropped == Dropped(long_pair=2)


@pytest.mark.parametrize(
    ("line", "reads"),
    [
        (lambda n: tag(n, "+-"[n % 2], score=60), True),
        (lambda n: f"chr1\t{n}\t{n + 36}\tchr1\t{n + 164}\t{n + 200}\tr{n}\t42\t+\t-", True),
        (lambda n: tag(n, "+-"[n % 2], score=n), False),
        (lambda n: tag(n, "+", score=1), False),
        (lambda n: f"chr1\t{n}\t{n + 200}\tp\t1000\t.\t4.5\t-1\t-1\t80", False),
    ],
)
def test_reads_in_a_bed_file_are_told_from_peaks(tmp_path, line, reads):
    (tmp_path / "a.bed").write_text("\n".join(map(line, STARTS)))
    assert looks_like_reads(tmp_path / "a.bed") == reads


def test_encodes_paired_tagalign_is_read_as_pairs(data):
    path = data / "encode-references/atac_shifted.tagAlign.gz"
    result = filter_library("rep1", [path], Filters(duplicates="keep"))
    assert result.library.paired
    assert len(result.library) > 0.999 * result.total / 2
