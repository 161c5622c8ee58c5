from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop.lists.read import NO_SUMMIT, RankedList
from scop.loci.blacklist import Blacklist
from scop.loci.table import match_loci
from scop.records.lists import Reading
from scop.settings import Settings


def matched(lists, blacklist=None, pairing="auto"):
    """As for co-binding, where `auto` means strict windows."""
    return match_loci(lists, Settings(kind="cobinding", pairing=pairing), blacklist)


def ranked(rows):
    rows = pd.DataFrame(rows, columns=["chrom", "start", "end", "summit", "name", "score"])
    return RankedList("list", rows, Reading(None, None, format="BED", rank="score", better="high", rows=len(rows)))


def summits(*peaks, chrom="chr1"):
    return ranked([(chrom, max(at - 300, 0), at + 300, at, f"at{at}", float(score)) for at, score in peaks])


def intervals(*peaks):
    return ranked([("chr1", start, end, NO_SUMMIT, f"from{start}", 1.0) for start, end in peaks])


def names(pairs):
    return pairs.table[["name_1", "name_2"]].fillna("").to_numpy().tolist()


def test_a_shared_locus_is_centred_between_its_summits_and_clipped_at_zero():
    loci = matched([summits((10, 1), (1000, 2)), summits((1051, 3))]).table
    assert loci[["start", "end", "summit"]].to_numpy().tolist() == [[0, 85, 10], [950, 1100, 1025]]
    assert loci.loc[1, "start_2":"score_2"].tolist() == [751, 1351, 1051, 3]
    assert loci.loc[0, "name_2":"score_2"].isna().all()


def test_touching_is_not_overlapping():
    assert len(matched([summits((1000, 1)), summits((1150, 1))]).table) == 2
    assert len(matched([summits((1000, 1)), summits((1149, 1))]).table) == 1


def test_a_window_folds_into_a_better_one_that_is_kept():
    pairs = matched([summits((1000, 9), (1100, 5), (1200, 1)), summits((9000, 1))])
    assert names(pairs) == [["at1000", ""], ["at1200", ""], ["", "at9000"]]
    assert pairs.left_after[0] == {"read": 3, "blacklist": 3, "folding": 2}


def test_sub_summits_of_one_interval_are_peaks_of_their_own():
    rows = [("chr1", 0, 900, at, name, 5.0) for at, name in ((200, "1a"), (260, "1b"), (700, "1c"))]
    assert names(matched([ranked(rows), summits((690, 1))])) == [["1a", ""], ["1c", "at690"]]


def test_the_nearest_summit_wins_whatever_the_scores():
    pairs = matched([summits((1000, 9), (1160, 1)), summits((1100, 5))])
    assert names(pairs) == [["at1000", ""], ["at1160", "at1100"]]


def test_without_summits_the_largest_overlap_wins():
    pairs = matched([intervals((0, 720), (800, 2000)), summits((1000, 1))])
    assert pairs.paired_on == "whole intervals"
    assert names(pairs) == [["from0", ""], ["from800", "at1000"]]
    assert pairs.table.loc[1, "start":"summit"].tolist() == [700, 2000, 1350]


def test_one_peak_without_a_summit_uses_its_midpoint():
    mixed = ranked([("chr1", 0, 1000, NO_SUMMIT, "a", 1.0), ("chr1", 5000, 6000, 5100, "b", 2.0)])
    assert matched([mixed, summits((9000, 1))]).table["summit"].tolist() == [500, 5100, 9000]


def test_a_blacklist_removes_peaks_and_warns_if_it_cannot_apply(tmp_path):
    lists, path = [summits((1000, 1), (5000, 2)), summits((1000, 1))], tmp_path / "blacklist.bed"
    path.write_text("track name=bad\r\n1\t1299\t4700\tHigh Signal Region\r\n", encoding="utf-16")
    assert names(matched(lists, Blacklist(path))) == [["at5000", ""]]
    path.write_text("chrZ\t0\t9000\n")
    assert "shares no chromosome" in matched(lists, Blacklist(path)).notices[0].text


def test_a_chromosome_that_one_list_lacks_draws_a_warning():
    peaks = [(10_000 * n, n) for n in range(1, 50)]
    both = ranked(pd.concat([summits(*peaks).rows, summits(*peaks, chrom="chrX").rows]))
    (warning,) = matched([both, summits(*peaks)]).notices
    assert "wholly lacks (chrX)" in warning.text


def test_overlap_near_chance_points_to_the_assembly():
    positions = np.random.default_rng(0).integers(10**7, size=2000)
    lists = [summits(*((at + shift, at % 97) for at in positions)) for shift in (0, 54_321)]
    (warning,) = matched(lists).notices
    assert "assemblies differ" in warning.text


def test_a_domain_is_a_chain_of_overlaps_and_takes_each_lists_best_score():
    first = [("chr1", 0, 500, 100, "a", 1.0), ("chr1", 800, 1500, 900, "b", 7.0), ("chr1", 2000, 2100, 2050, "c", 2.0)]
    second = [("chr1", 400, 900, 450, "x", 3.0), ("chr1", 1400, 2000, 1500, "y", 2.0), ("chr2", 0, 99, 5, "z", 1.0)]
    pairs = matched([ranked(first), ranked(second)], pairing="domains")
    assert names(pairs) == [["b", "x"], ["c", ""], ["", "z"]]
    assert pairs.table.loc[0, "start":"score_2"].tolist() == [
        0,
        2000,
        1000,
        "b",
        0,
        1500,
        900,
        7,
        "x",
        400,
        2000,
        450,
        3,
    ]


@pytest.mark.parametrize("pairing", ["summits", "summits_first", "intervals", "domains"])
def test_an_empty_list_pairs_under_every_rule(pairing):
    one = summits((1000, 1))
    assert names(matched([one, ranked(one.rows[:0])], pairing=pairing)) == [["at1000", ""]]
    assert matched([ranked(one.rows[:0])] * 2, pairing=pairing).table.empty


def wide(seed, cuts=(0, 2000)):
    """The same 200 regions, cut into pieces at `cuts`, with summits anywhere."""
    rng = np.random.default_rng(seed)
    pieces = [(at + low, at + high - 50) for at in range(0, 10**8, 500_000) for low, high in pairwise(cuts)]
    return ranked([("chr1", low, high, rng.integers(low, high), f"p{low}", rng.random()) for low, high in pieces])


@pytest.mark.parametrize(
    ("cuts", "pairing", "better"),
    [
        ([(0, 2000), (0, 2000)], "summits", "intervals"),
        ([(0, 300, 600, 2000), (0, 1400, 1700, 2000)], "intervals", "domains"),
    ],
)
def test_a_rule_that_pairs_clearly_more_is_named(cuts, pairing, better):
    lists = [wide(seed, each) for seed, each in enumerate(cuts)]
    (notice,) = matched(lists, pairing=pairing).notices
    assert f"{len(lists[0].rows)} peaks of list (100%)" in notice.text
    assert f"--pairing {better}" in notice.text
    followed = matched(lists, pairing=better)
    assert (len(followed.table), followed.notices) == (200, [])


@pytest.mark.parametrize(("pairing", "width"), [("summits", 600), ("intervals", 600), ("intervals", 3000)])
def test_local_chance_is_the_overlap_of_peaks_that_only_share_neighbourhoods(pairing, width):
    rng = np.random.default_rng(0)
    centres = rng.integers(1000, size=(2, 10_000)) * 2_000_000 + rng.integers(400 * width, size=(2, 10_000)) + width
    lists = [ranked([("chr1", at - width // 2, at + width // 2, at, ".", at % 97) for at in side]) for side in centres]
    pairs = matched(lists, pairing=pairing)
    shared = (~np.isnan(pairs.scores)).all(axis=1).sum()
    assert pairs.chance[0, 1] == pytest.approx(shared, rel=0.2)
    assert pairs.genome_wide_chance < 0.7 * shared


@st.composite
def crowded_lists(draw):
    peak = st.tuples(st.sampled_from(["chr1", "chr2"]), st.integers(0, 30), st.integers(1, 8), st.integers(0, 2))
    peaks = draw(st.lists(peak, min_size=1, max_size=25))
    return [(c, 25 * at, 25 * (at + w), 25 * at + 12, f"p{n}", float(s)) for n, (c, at, w, s) in enumerate(peaks)]


@settings(max_examples=80)
@given(crowded_lists(), crowded_lists(), st.sampled_from([150, None]), st.randoms())
def test_every_peak_is_accounted_for_and_no_order_matters(first, second, window, random):
    def overlap(a, b):
        return a[0] == b[0] and (abs(a[3] - b[3]) < window if window else a[1] < b[2] and b[1] < a[2])

    pairs = matched([ranked(first), ranked(second)], pairing="summits" if window else "intervals")
    for j, peaks in enumerate((first, second)):
        listed = pairs.table[f"name_{j + 1}"].dropna().tolist()
        kept = [peak for peak in peaks if peak[4] in listed]
        assert len(listed) == len(kept) == pairs.left_after[j]["folding"]
        assert all(any(overlap(peak, other) and other[5] >= peak[5] for other in kept) for peak in peaks)
        assert not any(overlap(a, b) for a in kept for b in kept if a != b)
    by_name = [{peak[4]: peak for peak in peaks} for peaks in (first, second)]
    assert all(overlap(by_name[0][a], by_name[1][b]) for a, b in names(pairs) if a and b)
    alone = [[by_name[j][pair[j]] for pair in names(pairs) if not pair[1 - j]] for j in (0, 1)]
    assert not any(overlap(a, b) for a in alone[0] for b in alone[1])

    swapped = matched(
        [ranked(random.sample(peaks, len(peaks))) for peaks in (second, first)],
        pairing="summits" if window else "intervals",
    )
    assert sorted(pair[::-1] for pair in names(swapped)) == sorted(names(pairs))
