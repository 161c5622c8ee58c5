"""Fragments as protocols and aligners leave them: clipped, trimmed, flagged by UMI and selected by size."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scop.reads.filters.filtering import filter_library
from scop.records.reads import Dropped, Filters
from tests.reads.alignments import as_cram, as_tagalign, pair, read, spans, write_bam
from tests.support import process, tool

ADAPTER = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCACATCACGATCTCGTATGCCGTCTTCTGCTTGAAAAAAAAAA"
BOWTIE2 = "bowtie2 --local -x g -1 1.fq -2 2.fq -S out.sam"


def filtered(path, **filters):
    return filter_library("rep1", [path], Filters(**filters))


def fragments(result):
    return [span[1:3] for span in spans(result.library)]


def codes(result):
    return [notice.code for notice in result.notices]


@pytest.fixture(scope="module")
def read_through(tmp_path_factory):
    """Reads of 100 bp, which run on into the adapter wherever the fragment is shorter; and the true fragments."""
    folder, rng = tmp_path_factory.mktemp("read-through"), np.random.default_rng(0)
    genome = "".join(rng.choice(list("ACGT"), 60_000))
    truth = [(start, start + int(rng.integers(60, 140))) for start in range(1000, 59_000, 193)]
    (folder / "g.fa").write_text(f">chr1\n{genome}\n")
    with (folder / "1.fq").open("w") as first, (folder / "2.fq").open("w") as second:
        for n, (start, end) in enumerate(truth):
            strands = [genome[start:end], genome[start:end][::-1].translate(str.maketrans("ACGT", "TGCA"))]
            for file, bases in zip((first, second), strands if n % 2 else strands[::-1], strict=True):
                file.write(f"@r{n}\n{(bases + ADAPTER)[:100]}\n+\n{'I' * 100}\n")
    process(tool("bowtie2-build"), "g.fa", "g", cwd=folder)
    process(tool("bwa"), "index", "g.fa", cwd=folder)
    return folder, truth


@pytest.mark.parametrize(
    "command",
    [
        BOWTIE2,
        f"{BOWTIE2} --dovetail",
        f"{BOWTIE2} --dovetail --soft-clipped-unmapped-tlen",
        "bwa mem -o out.sam g.fa 1.fq 2.fq",
    ],
)
def test_clipped_adapters_are_no_part_of_a_fragment(read_through, command):
    folder, truth = read_through
    program, *arguments = command.split()
    process(tool(program), *arguments, cwd=folder)
    found = fragments(filtered(folder / "out.sam", min_mapq=0))
    assert set(found) <= set(truth)
    assert all(90 < end - start < 100 for start, end in set(truth) - set(found))  # one mate aligned whole, by chance
    short = [(start, end) for start, end in truth if end - start <= 90]
    assert fragments(filtered(folder / "out.sam", min_mapq=0, max_fragment=90)) == short


def clipped_pair(start, length, clip, overhang, mapqs, flag):
    """Its template counts `clip` bases on each side, and its reverse mate starts `overhang` before its forward one."""
    forward, reverse = pair(start, start + length, mapqs=mapqs, flag=flag, first_is_left=start % 2 == 0)
    if clip or overhang:
        template = length + 2 * clip + overhang
        forward |= {"cigarstring": f"{length}M{clip}S", "next_reference_start": start - overhang}
        reverse |= {"cigarstring": f"{clip}S{length + overhang}M", "reference_start": start - overhang}
        forward["template_length"], reverse["template_length"] = template, -template
    return [forward, reverse]


any_pair = st.tuples(
    st.sampled_from([40, 41, 70, 120]),
    st.sampled_from([0, 15]),
    st.sampled_from([0, 2]),
    st.sampled_from([(42, 42), (42, 42), (42, 3), (3, 42)]),
    st.sampled_from([2, 2 | 1024]),
    st.integers(1, 3),  # copies
)


@given(st.lists(any_pair, max_size=12), st.randoms(use_true_random=False))
def test_any_mix_of_pairs_gives_its_fragments_and_counts(tmp_path, pairs, random):
    reads, kept, dropped = pair(50, 150), [(50, 150)], Dropped()
    for n, (length, clip, overhang, mapqs, flag, copies) in enumerate(pairs):
        start = 1000 + 7 * n
        reads += clipped_pair(start, length, clip, overhang, mapqs, flag) * copies
        faults = {"long_pair": length > 100, "short_pair": length < 41, "low_mapq": 3 in mapqs, "duplicate": flag > 2}
        if reason := next((reason for reason, fault in faults.items() if fault), None):
            dropped += Dropped(**{reason: 2 * copies})
        else:
            kept += [(start, start + length)] * copies
    random.shuffle(reads)
    result = filtered(write_bam(tmp_path / "a.bam", reads), duplicates="flagged", min_fragment=41, max_fragment=100)
    assert (fragments(result), result.dropped) == (kept, dropped)


def trimmed(start, reverse, length, soft=False):
    """What is left of a read of 75 bp that lost bases at its 3′ end."""
    parts = [f"{length}M", f"{75 - length}S"] if soft and length < 75 else [f"{length}M"]
    if reverse:
        return read(start + 75 - length, 16, cigar="".join(parts[::-1]))
    return read(start, cigar="".join(parts))


@pytest.mark.parametrize(("soft", "form"), [(False, None), (True, None), (True, as_cram), (False, as_tagalign)])
def test_trimming_hides_no_duplicates(tmp_path, soft, form):
    rng = np.random.default_rng(0)
    molecules = [(int(n) * 200, n % 2) for n in rng.integers(300, size=900)]
    lengths = np.where(rng.random(900) < 0.7, rng.integers(36, 75, 900), 75).tolist()
    whole = filtered(write_bam(tmp_path / "whole.bam", [trimmed(*each, 75) for each in molecules]))
    cut = write_bam(tmp_path / "cut.bam", [trimmed(*each, n, soft) for each, n in zip(molecules, lengths, strict=True)])
    assert filtered(form(cut) if form else cut).complexity == whole.complexity
    assert whole.complexity.nrf == len(set(molecules)) / 900


@pytest.mark.parametrize("paired", [False, True])
def test_flagged_duplicates_can_be_dropped_alone(tmp_path, paired):
    def molecule(start, flag=0):
        return pair(start, start + 200, flag=2 | flag) if paired else [read(start, flag)]

    bam = write_bam(tmp_path / "umi.bam", molecule(100) * 5 + molecule(100, 1024) * 3 + molecule(900))
    found = {setting: filtered(bam, duplicates=setting) for setting in ("remove", "flagged", "keep")}
    assert [len(result.library) for result in found.values()] == [2, 6, 9]
    assert [codes(result) for result in found.values()] == [["unflagged_duplicates"], [], []]
    unmarked = write_bam(tmp_path / "unmarked.bam", molecule(100) * 5)
    assert codes(filtered(unmarked, duplicates="flagged")) == ["no_duplicate_flags"]


@pytest.mark.parametrize(
    ("limits", "lengths"),
    [
        ({"max_fragment": 120}, [100]),
        ({"min_fragment": 600}, [700]),
        ({"min_fragment": 150, "max_fragment": 300}, [200]),
    ],
)
def test_sizes_chosen_on_purpose_are_no_fault(tmp_path, limits, lengths):
    reads = [mate for n, length in enumerate([100, 200, 700, *[400] * 50]) for mate in pair(n, n + length)]
    result = filtered(write_bam(tmp_path / "a.bam", reads), **limits)
    assert [end - start for start, end in fragments(result)] == lengths
    assert (result.dropped.long_pair + result.dropped.short_pair, result.notices) == (104, [])


def test_single_reads_cannot_be_selected_by_size(tmp_path):
    assert codes(filtered(write_bam(tmp_path / "a.bam", [read(5)]), max_fragment=120)) == ["size_limits_unused"]
