"""Loci of three or more lists of peaks."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop.loci.placing import RULES, numbered, place
from scop.model.ranks import quantiles
from tests.loci.test_pairing import intervals, matched, ranked, summits


def grouped(*lists, pairing="auto"):
    return matched(lists, pairing=pairing)


def members(groups):
    return groups.table.filter(like="name_").fillna("").to_numpy().tolist()


def test_a_locus_is_centred_on_the_floor_of_the_median_summit():
    loci = grouped(summits((1000, 1), (5000, 2)), summits((1011, 1), (5003, 2)), summits((1100, 1), (20, 2))).table
    assert loci[["start", "end", "summit"]].to_numpy().tolist() == [[0, 95, 20], [936, 1086, 1011], [4926, 5076, 5001]]
    assert loci.loc[1, "start_3":"score_3"].tolist() == [800, 1400, 1100, 1]
    assert loci.loc[2, "name_3":"score_3"].isna().all()


def test_the_best_peak_takes_the_nearest_of_each_list_and_chains_do_not_join():
    a, b = summits((1000, 1), (9000, 5)), summits((880, 1), (1100, 1), (9000, 5))
    assert members(grouped(a, b, summits((1200, 5), (9000, 1))))[:3] == [
        ["at1000", "at880", ""],
        ["", "at1100", "at1200"],
        ["at9000", "at9000", "at9000"],
    ]


def test_intervals_take_the_largest_overlap():
    lists = intervals((100, 1000)), intervals((0, 200), (300, 1200)), intervals((1100, 1500))
    lists[1].rows["score"] = [2.0, 2.0]
    loci = grouped(*lists[:2], intervals((5000, 5100))).table
    assert loci[["start", "end"]].to_numpy().tolist() == [[0, 1000], [300, 1200], [5000, 5100]]  # the leftmost leads
    lists[0].rows.loc[1] = ["chr1", 8000, 8100, lists[0].rows["summit"][0], "weak", 0.0]
    assert members(grouped(*lists))[:3] == [["", "from0", ""], ["from100", "from300", ""], ["", "", "from1100"]]


def test_empty_lists_give_no_loci():
    assert grouped(ranked([]), ranked([]), ranked([])).scores.shape == (0, 3)


PEAK = st.tuples(st.sampled_from(["chr1", "chr2"]), st.integers(0, 24), st.integers(1, 8), st.integers(1, 3))
LISTS = st.lists(st.lists(PEAK, max_size=12), min_size=3, max_size=4)


def crowded(peaks):
    """On a coarse grid, so that positions and scores tie."""
    return ranked(
        [
            (chrom, 50 * at, 50 * (at + width), 50 * at + 25 * width, f"p{n}", float(score))
            for n, (chrom, at, width, score) in enumerate(peaks)
        ]
    )


def by_the_rule(lists, rule):
    """Each locus as a set of (list, name), one peak at a time."""
    sides = place(numbered(lists, None)[0], RULES[rule], 150)
    free = pd.concat(
        side.assign(of=j, u=quantiles(side[["score"]].to_numpy(float))[:, 0]) for j, side in enumerate(sides)
    )
    free, loci = list(free.sort_values(["u", "chrom", "start", "end", "centre"]).itertuples(index=False)), set()
    while free:
        best, taken = free[0], {}
        for peak in sorted(free, key=lambda peak: peak.start):
            overlap = min(best.end, peak.end) - max(best.start, peak.start)
            gap = abs(best.centre - peak.centre) if rule == "summits" else -overlap
            if peak.chrom == best.chrom and overlap > 0 and gap < taken.get(peak.of, [np.inf])[0]:
                taken[peak.of] = gap, peak.name
        loci.add(locus := frozenset((j, name) for j, (_, name) in taken.items()))
        free = [peak for peak in free if (peak.of, peak.name) not in locus]
    return loci


@pytest.mark.parametrize("rule", ["summits", "intervals"])
@settings(max_examples=25)
@given(LISTS, st.randoms())
def test_every_peak_lands_in_one_locus_whatever_the_order_of_lists_and_rows(rule, peaks, random):
    lists = list(map(crowded, peaks))
    groups = grouped(*lists, pairing=rule)
    loci = [frozenset((j, name) for j, name in enumerate(row) if name) for row in members(groups)]
    assert set(loci) == by_the_rule(lists, rule)
    assert sum(map(len, loci)) == len(set().union(*loci)) == sum(left["folding"] for left in groups.left_after)
    assert [left["read"] for left in groups.left_after] == list(map(len, peaks))

    order = random.sample(range(len(lists)), len(lists))
    for each in lists:
        each.rows = each.rows.sample(frac=1, random_state=0)
    again = grouped(*(lists[j] for j in order), pairing=rule)
    assert members(again) == [[row[j] for j in order] for row in members(groups)]
    pd.testing.assert_frame_equal(again.table.iloc[:, :4], groups.table.iloc[:, :4])
