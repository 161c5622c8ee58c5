"""One simulated library, spoilt as real pipelines spoil it, must give the peaks of the clean one."""

from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd
import pysam
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from scop.jobs.quality import sample_row
from scop.records.study import PlannedSample, SampleQuality
from scop.simulate.reads import READ_LENGTH, sequence
from tests.jobs.calling import call
from tests.reads.alignments import as_bedpe, as_cram, as_tagalign
from tests.study.studies import GENOME, SITES

LENGTH = GENOME.chromosome_length
HEADER = "".join(f"@SQ\tSN:{name}\tLN:{LENGTH}\n" for name in [*GENOME.names, "1"])  # the last is a spike-in's
FORMATS = {"bam": lambda bam: bam, "cram": as_cram, "sam": None, "bedpe": as_bedpe, "tagAlign": as_tagalign}


def pairs(chrom, start, end, flags=(99, 147), mapq=255):
    columns = {"chrom": chrom, "left": start, "right": end - READ_LENGTH, "mapq": mapq}
    return pd.DataFrame(columns | {"left_flag": flags[0], "right_flag": flags[1]})


def clean():
    fragments = sequence(np.random.default_rng(0), GENOME, 12_000, SITES, 0.3)
    number, start = np.divmod(fragments.start, LENGTH)
    return pairs(np.array(GENOME.names)[number], start, start + fragments.length)


def piled(rng, chrom="chr1", length=180, **more):
    """Pairs that would make ten false peaks."""
    start = np.repeat(rng.integers(LENGTH - 200_000, size=10), 20) + rng.integers(100, size=200)
    return pairs(chrom, start, start + length, **more)


SPOILERS = {  # each with the reason under which its reads are dropped
    "repeats placed at random": (lambda rng: piled(rng, mapq=0), "low_mapq"),
    "far apart": (lambda rng: piled(rng, length=150_000), "long_pair"),
    "on one strand": (lambda rng: piled(rng, flags=(67, 131)), "improper_pair"),
    "facing outwards": (lambda rng: piled(rng, flags=(83, 163)), "improper_pair"),
    "unmapped": (lambda rng: piled(rng, flags=(77, 141), mapq=0), "unmapped"),
    "mate unmapped": (lambda rng: piled(rng, flags=(73, 133)), "orphan"),
    "spike-in": (lambda rng: piled(rng, chrom="1"), "excluded"),
}


def write(table, form, lost=()):
    """`lost` are the lines that go missing."""
    lines = []
    for n, (chrom, left, right, mapq, *flags) in enumerate(table.itertuples(index=False)):
        span = right + READ_LENGTH - left
        for flag, at, mate, length in zip(flags, (left, right), (right, left), (span, -span), strict=True):
            lines.append(f"r{n}\t{flag}\t{chrom}\t{at + 1}\t{mapq}\t{READ_LENGTH}M\t=\t{mate + 1}\t{length}\t*\t*\n")
    Path("chip.sam").write_text(HEADER + "".join(line for n, line in enumerate(lines) if n not in lost))
    if form == "sam":
        return Path("chip.sam")
    if lost:
        pysam.fixmate("-O", "bam", "chip.sam", "chip.bam")
    else:
        pysam.view("-b", "-o", "chip.bam", "chip.sam", catch_stdout=False)
    return FORMATS[form](Path("chip.bam"))


@pytest.fixture(scope="module")
def clean_peaks(tmp_path_factory):
    with chdir(tmp_path_factory.mktemp("clean")):
        peaks = call([write(clean(), "bam")])["peaks"]
    assert len(peaks) > 100
    return peaks


@pytest.mark.parametrize("form", list(FORMATS)[1:])
def test_every_format_gives_the_same_peaks(tmp_path, clean_peaks, form):
    with chdir(tmp_path):
        assert call([write(clean(), form)])["peaks"] == clean_peaks


def each_alone(test):
    for n, spoiler in enumerate(SPOILERS):
        test = example({spoiler}, 0, list(FORMATS)[n % 5], n)(test)
    return example(set(), 5, "bam", 0)(example(set(), 2, "tagAlign", 0)(test))


@settings(max_examples=10)
@each_alone
@given(
    st.sets(st.sampled_from(list(SPOILERS)), min_size=2),
    st.integers(0, 20),
    st.sampled_from(list(FORMATS)),
    st.integers(0, 99),
)
def test_a_spoilt_library_gives_the_clean_peaks(tmp_path_factory, clean_peaks, spoilers, lost, form, seed):
    rng = np.random.default_rng(seed)
    table = pd.concat([clean(), *(SPOILERS[name][0](rng) for name in sorted(spoilers))]).sample(
        frac=1, random_state=rng
    )
    lines = set(rng.integers(2 * len(table), size=lost).tolist())
    with chdir(tmp_path_factory.mktemp("spoilt")):
        peaks = call([write(table, form, lines)], exclude="1")["peaks"]
        row = sample_row(PlannedSample("chip", "F", "reads", is_control=True), "F", call=None)

    def unmatched(ours, theirs):
        return sum(
            not any(a[0] == b[0] and int(a[1]) < int(b[2]) and int(b[1]) < int(a[2]) for b in theirs) for a in ours
        )

    assert unmatched(peaks, clean_peaks) + unmatched(clean_peaks, peaks) <= 0.02 * len(clean_peaks)
    assert row.layout == "paired-end"
    dropped = {name[8:]: getattr(row, name) for name in SampleQuality.__struct_fields__ if name.startswith("dropped_")}
    assert sum(dropped.values()) == row.reads_total - row.reads_after_duplicates
    for name in spoilers - ({"unmapped"} if form == "tagAlign" else set()):  # which has no line for them
        assert dropped[SPOILERS[name][1]] >= 150
