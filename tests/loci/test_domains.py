"""Which lists have a say in how far a locus reaches."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop.loci.table import match_loci
from scop.settings import Settings
from tests.loci.test_grouping import LISTS, crowded
from tests.loci.test_pairing import intervals, summits
from tests.support import read_bed, scop_command, write_bed

CLUSTERS = np.arange(1, 41) * 100_000
SITES = [(at + offset, at + offset + 1000) for at in CLUSTERS for offset in (0, 5000, 10_000)]
BLOCKS = [(at - 2000, at + 13_000) for at in CLUSTERS]


def loci_of(*lists, pairing="domains", **chosen):
    lists = [intervals(*peaks) for peaks in lists]
    for n, ranked in enumerate(lists, 1):
        ranked.name = f"r{n}"
    return match_loci(lists, Settings(pairing=pairing, **chosen))


def extents(loci):
    return list(zip(loci.table["start"], loci.table["end"], strict=True))


def wide_notices(loci):
    return [notice.text for notice in loci.notices if notice.code == "wide_list"]


def test_domains_keep_their_whole_extent(tmp_path):
    """Each replicate breaks every domain at another place, so any other rule would give pieces."""
    rng, at = np.random.default_rng(0), np.arange(1, 301) * 100_000
    strength, paths = rng.lognormal(2, 1, len(at)), [tmp_path / f"r{n}.bed" for n in (1, 2, 3)]
    for path, gap in zip(paths, (1000, 2000, 3000), strict=True):
        score = np.tile(strength * rng.lognormal(0, 0.1, len(at)), 2)
        columns = ["chr1", np.append(at, at + gap + 100), np.append(at + gap, at + 4000), ".", score]
        write_bed(pd.DataFrame(dict(enumerate(columns))), path)
    scop_command("compare", *paths, "--pairing", "domains", "--bootstrap", 0, "--no-report", "-o", tmp_path / "out")
    final = read_bed(tmp_path / "out/final.narrowPeak")
    assert len(final) > 200
    assert final[1].is_unique
    assert set(final[2] - final[1]) == {4000}


@pytest.mark.parametrize("narrow", [1, 2, 3])
def test_a_wide_list_is_named_and_neither_joins_nor_widens_domains(narrow):
    loci = loci_of(BLOCKS, *[SITES] * narrow)
    assert extents(loci) == SITES
    assert not np.isnan(loci.scores).any()
    assert list(zip(loci.table["start_1"], loci.table["end_1"], strict=True)) == SITES
    (text,) = wide_notices(loci)
    assert "peaks of r1 cover 5 times" in text


@pytest.mark.parametrize("narrow", [1, 2])
def test_nor_does_it_widen_whole_intervals(narrow):
    loci = loci_of(*[SITES] * narrow, BLOCKS, pairing="intervals")
    assert extents(loci) == SITES
    assert f"peaks of r{narrow + 1} " in wide_notices(loci)[0]


def test_two_lists_of_like_width_fill_each_others_gaps_even_beside_an_empty_one():
    gaps = [(end - 100, end + 4100) for _, end in SITES[::3]]
    for loci in (loci_of(SITES, gaps), loci_of(SITES, gaps, [])):
        assert extents(loci)[:2] == [(100_000, 106_000), (110_000, 111_000)]
        assert not wide_notices(loci)


def test_a_factor_within_a_wide_mark_is_no_fault():
    loci = loci_of(SITES, BLOCKS, kind="cobinding")
    assert (extents(loci), wide_notices(loci)) == (BLOCKS, [])


@settings(max_examples=25)
@given(LISTS.filter(lambda lists: all(lists)), st.randoms())
def test_shared_domains_are_the_bases_of_two_lists_or_more_in_any_order(peaks, random):
    lists = list(map(crowded, peaks))
    loci = match_loci(lists, Settings(pairing="domains"))

    def cells(rows):
        return {(row.chrom, at) for row in rows.itertuples() for at in range(row.start, row.end, 50)}

    held = [cells(ranked.rows) for ranked in lists]
    twice = {cell for cell in set().union(*held) if sum(cell in each for each in held) > 1}
    assert cells(loci.table[(~np.isnan(loci.scores)).sum(axis=1) > 1]) == twice
    for locus, scores in zip(loci.table.itertuples(), loci.scores, strict=True):
        touching = (
            rows[(rows["chrom"] == locus.chrom) & (rows["start"] < locus.end) & (rows["end"] > locus.start)]
            for rows in (ranked.rows for ranked in lists)
        )
        np.testing.assert_equal(scores, [rows["score"].max() for rows in touching])

    for ranked in lists:
        ranked.rows = ranked.rows.sample(frac=1, random_state=0)
    order = random.sample(range(len(lists)), len(lists))
    again = match_loci([lists[j] for j in order], Settings(pairing="domains"))
    assert extents(again) == extents(loci)
    np.testing.assert_equal(again.scores, loci.scores[:, order])


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize(("chrom", "in_header"), [("chr1", "chr1"), ("chr1", "1"), ("MT", "chrM")])
@pytest.mark.parametrize("pairing", ["summits", "summits_first", "intervals", "domains"])
def test_no_locus_passes_the_end_of_its_chromosome(pairing, chrom, in_header, count):
    lists = [summits((5000, 1), (19_955, 2), chrom=chrom) for _ in range(count)]
    lists[-1].chromosome_lengths = {"other": 10, in_header: 20_000}
    table = match_loci(lists, Settings(pairing=pairing)).table
    assert table["summit"].tolist() == [5000, 19_955]
    assert table["end"].tolist() == [5075 if "summits" in pairing else 5300, 20_000]


def test_a_length_that_a_locus_lies_wholly_past_leaves_it_whole():
    one = summits((5000, 1))
    one.chromosome_lengths = {"chr1": 1000}
    assert extents(match_loci([one, one], Settings())) == [(4925, 5075)]
