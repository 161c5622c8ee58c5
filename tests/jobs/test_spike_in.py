"""Counting a spike-in's reads, and coverage tracks with and without one."""

from pathlib import Path

import pytest

from scop import InputError
from scop.jobs.reads import filter_reads
from scop.jobs.store import StoredReads
from scop.records.reads import Filters
from tests.jobs.calling import records, track_values
from tests.reads.alignments import as_tagalign, pair, read, write_bam

SIZES = {"chr1": 100_000, "chr2": 100_000, "dm6_2L": 900_000}


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pairs(count, chrom, **more):
    return [mate for n in range(count) for mate in pair(300 * n, 300 * n + 200, chrom, **more)]


def filtered(path, **filters):
    filter_reads(path.stem, [str(path)], Filters(**filters), *records([path]))
    return StoredReads.of(path.stem).record


def sample(name, own, foreign, **filters):
    path = write_bam(Path(f"{name}.bam"), pairs(own, "chr1") + pairs(foreign, "dm6_2L"), SIZES)
    filtered(path, **filters)
    return path


@pytest.mark.parametrize("as_text", [False, True])
@pytest.mark.parametrize("filters", [{}, {"duplicates": "keep"}, {"max_fragment": 300}, {"exclude": "dm6_.*"}])
def test_a_spike_in_is_filtered_as_the_sample_is_and_left_out_as_by_exclude(filters, as_text):
    def library(chrom):
        return pairs(30, chrom) + pairs(5, chrom) + pairs(7, chrom, mapqs=(42, 3)) + pair(50, 650, chrom)

    path = write_bam(Path("a.bam"), library("chr1") + library("dm6_2L"), SIZES)
    path = as_tagalign(path) if as_text else path
    counted = filtered(path, **filters, spike_in="dm6_.*")
    excluded = filtered(path, **filters | {"exclude": "dm6_.*"})
    assert counted.spike_in_reads == counted.fragments
    assert (counted.dropped, counted.chromosomes) == (excluded.dropped, excluded.chromosomes)
    assert excluded.spike_in_reads is None


def test_single_reads_of_a_spike_in_count_once_each():
    reads = [read(5), *(read(n, chrom="dm6_2L") for n in (1, 2, 2, 3))]
    assert filtered(write_bam(Path("a.bam"), reads, SIZES), spike_in="dm6_2L").spike_in_reads == 3


@pytest.mark.parametrize(
    ("count", "pattern", "codes"),
    [
        (1000, "dm6_.*", []),
        (100, "dm6_.*", ["few_spike_in_reads"]),
        (0, "dm6_.*", ["no_spike_in_reads"]),
        (10, "dm6_", ["spike_in_unused"]),
    ],
)
def test_too_few_spike_in_reads_draw_a_warning(count, pattern, codes):
    sample("a", 50, count, spike_in=pattern)
    assert [notice.code for notice in StoredReads.of("a").record.notices] == codes


def test_coverage_is_per_million_fragments_and_ignores_the_control():
    chips = [sample("a", 100, 0), sample("b", 300, 0)]
    filtered(control := write_bam(Path("input.bam"), [read(5, chrom="chr2")], SIZES))
    alone = track_values(chips[:1], "coverage", control=records([control]))["chr1"]
    assert alone[[0, 199, 200, 30_000]].tolist() == [1e6 / 100, 1e6 / 100, 0, 0]
    assert track_values(chips, "coverage")["chr1"][[0, 30_000]].tolist() == [2e6 / 400, 1e6 / 400]


def test_coverage_is_per_million_of_the_spike_in_where_there_is_one():
    chips = [sample("a", 100, 20, spike_in="dm6_.*"), sample("b", 300, 60, spike_in="dm6_.*")]
    assert list(values := track_values(chips[:1], "coverage")) == ["chr1"]
    assert values["chr1"][0] == 1e6 / 20
    assert track_values(chips, "coverage")["chr1"][[0, 30_000]].tolist() == [2e6 / 80, 1e6 / 80]


def test_coverage_without_any_spike_in_read_stops_and_names_the_sample():
    chips = [sample("a", 100, 20, spike_in="dm6_.*"), sample("b", 100, 0, spike_in="dm6_.*")]
    with pytest.raises(InputError, match=r"Sample b has no usable reads .* reads: spike_in"):
        track_values(chips, "coverage")
    assert track_values(chips, "fold")["chr1"].any()
