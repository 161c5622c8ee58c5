"""Windows first; then the peaks left over join by their whole extent."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop.loci.table import match_loci
from scop.settings import Settings
from tests.loci.test_grouping import members
from tests.loci.test_pairing import intervals, matched, ranked, summits


def joined(*lists):
    return matched(lists, pairing="summits_first")


@pytest.mark.parametrize(
    ("chosen", "rule"),
    [
        ({}, "summits first"),
        ({"kind": "cobinding"}, "summit windows"),
        ({"model": "paper"}, "summit windows"),
        ({"pairing": "summits"}, "summit windows"),
    ],
)
def test_auto_means_it_for_replicates_with_summits(chosen, rule):
    assert match_loci([summits((1000, 1))] * 2, Settings(**chosen)).paired_on == rule
    assert match_loci([summits((1000, 1)), intervals((0, 9))], Settings()).paired_on == "whole intervals"


def test_a_joined_locus_is_centred_on_its_best_ranked_peak_and_the_others_between_their_summits():
    loci = joined(summits((1000, 50), (5000, 90)), summits((1250, 2), (5020, 1))).table
    assert loci[["start", "end", "summit"]].to_numpy().tolist() == [[1175, 1325, 1250], [4935, 5085, 5010]]


def test_one_summit_inside_the_other_peak_is_enough_and_overlap_alone_is_not():
    narrow = ranked([("chr1", 1200, 1300, 1250, "narrow", 1.0)])
    assert members(joined(summits((1000, 1)), narrow)) == [["at1000", "narrow"]]
    assert len(joined(summits((1000, 1)), summits((1400, 1))).table) == 2


def test_windows_come_first_and_then_the_nearest_summit():
    assert members(joined(summits((1000, 1)), summits((1100, 1), (750, 9)))) == [["", "at750"], ["at1000", "at1100"]]
    assert members(joined(summits((1000, 1)), summits((1200, 1), (750, 9)))) == [["", "at750"], ["at1000", "at1200"]]


def test_a_lone_peak_joins_a_locus_of_several_lists_if_that_lacks_its_list():
    a, b = summits((1000, 1), (5000, 2)), summits((1010, 1), (5010, 2))
    assert members(joined(a, b, summits((1280, 1), (5020, 1), (5280, 1)))) == [
        ["at1000", "at1010", "at1280"],
        ["at5000", "at5010", "at5020"],
        ["", "", "at5280"],
    ]


PEAK = st.tuples(st.integers(8, 40), st.integers(0, 8), st.integers(1, 8), st.integers(1, 3))


@settings(max_examples=60)
@given(st.lists(st.lists(PEAK, max_size=8), min_size=2, max_size=4), st.randoms())
def test_no_lone_peak_could_still_join_and_no_order_matters(peaks, random):
    rows = [
        [
            ("chr1", 50 * (at - left), 50 * (at + right), 50 * at, f"p{n}", float(score))
            for n, (at, left, right, score) in enumerate(each)
        ]
        for each in peaks
    ]
    loci = joined(*map(ranked, rows))
    by_name = [{peak[4]: peak for peak in each} for each in rows]
    held = [{j: by_name[j][name] for j, name in enumerate(locus) if name} for locus in members(loci)]
    for locus in members(matched(list(map(ranked, rows)), pairing="summits")):
        by_windows = {j: by_name[j][name] for j, name in enumerate(locus) if name}
        assert sum(by_windows.items() <= now.items() for now in held) == 1
    for ((j, lone),) in (locus.items() for locus in held if len(locus) == 1):
        others = [peak for locus in held if j not in locus for peak in locus.values()]
        assert not any(lone[1] <= peak[3] < lone[2] or peak[1] <= lone[3] < peak[2] for peak in others)

    order = random.sample(range(len(rows)), len(rows))
    again = joined(*(ranked(random.sample(rows[j], len(rows[j]))) for j in order))
    assert members(again) == [[locus[j] for j in order] for locus in members(loci)]
    pd.testing.assert_frame_equal(again.table.iloc[:, :4], loci.table.iloc[:, :4])
