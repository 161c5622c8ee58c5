"""The sites of a study, and the fragments that are counted at them."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scop.analysis.conditions import sites as sites_module
from scop.analysis.conditions.sites import sites_of
from scop.reads.counting import FragmentEnds
from scop.reads.library import MAX_START, REVERSE, Library, pack
from tests.support import write_bed

SPANS = st.tuples(st.integers(0, 600), st.integers(1, 200))


@given(
    reads=st.lists(st.tuples(SPANS, st.booleans()), min_size=1, max_size=30),
    sites=st.lists(SPANS, max_size=8),
    paired=st.booleans(),
    offset=st.sampled_from([0, MAX_START - 700]),
)
def test_a_fragment_counts_at_every_site_that_it_touches(reads, sites, paired, offset, tmp_path):
    start, length, reverse = np.array([(offset + start, length, reverse) for (start, length), reverse in reads]).T
    library = Library({"1": np.sort(pack(start, length, REVERSE * reverse))}, paired, 36, {"1": MAX_START})
    FragmentEnds.of(library).save(tmp_path / "ends")
    rows = [("chr1", offset + first, offset + first + width) for first, width in sites]
    table = pd.DataFrame([*rows, ("chr2", 0, MAX_START)], columns=["chrom", "start", "end"])

    left = start if paired else np.where(reverse, start + length - 150, start)
    right = start + length if paired else left + 150
    expected = [np.count_nonzero((left < end) & (right > first)) for _, first, end in rows]
    assert FragmentEnds.load(tmp_path / "ends").count(table, 150).tolist() == [*expected, 0]


@pytest.fixture(params=[1, 25])
def final_sets(request, tmp_path, monkeypatch):
    monkeypatch.setattr(sites_module, "_SETS_AT_ONCE", request.param)
    sets = [
        [("chr2", 1000, 0.9), ("chr10", 100, 0.9), ("chr10", 5000, 0.99)],
        [],
        [("2", 1100, 0.95), ("2", 1500, 0.9), ("10", 5100, 0.9)],
    ]
    return [
        write_bed(
            pd.DataFrame([(chrom, at - 75, at + 75, ".", 0, ".", score, -1, 1, 75) for chrom, at, score in rows]),
            tmp_path / f"{number}.narrowPeak",
        )
        for number, rows in enumerate(sets)
    ]


def test_the_strongest_summit_stands_for_those_that_it_overlaps(final_sets):
    expected = [["chr2", 900, 1300], ["chr2", 1300, 1700], ["chr10", 0, 300], ["chr10", 4800, 5200]]
    assert sites_of(final_sets, domains=False).to_numpy().tolist() == expected


def test_domains_are_merged(final_sets):
    expected = [["chr2", 925, 1175], ["chr2", 1425, 1575], ["chr10", 25, 175], ["chr10", 4925, 5175]]
    assert sites_of(final_sets, domains=True).to_numpy().tolist() == expected
