"""What is said about a matching, and when nothing should be."""

from itertools import combinations

import numpy as np
import pytest
from msgspec import structs

from scop.lists.read import read_list
from scop.lists.request import Request
from scop.loci.table import match_loci
from scop.settings import Settings
from tests.loci.test_pairing import matched, ranked, summits, wide

SITES = np.sort(np.random.default_rng(0).choice(10_000, 600, replace=False)) * 1000 + 500


def at(positions):
    return summits(*((position, position % 97) for position in positions))


def replicates(lists):
    return match_loci(lists, Settings())


def texts(loci, code):
    return [notice.text for notice in loci.notices if notice.code == code]


@pytest.mark.parametrize("lacking", [slice(400, 600), slice(0, 50), slice(200, 300)], ids=str)
@pytest.mark.parametrize("copies", [1, 2])
def test_a_stretch_that_one_list_lacks_is_named(lacking, copies):
    loci = replicates([*[at(SITES)] * copies, at(np.delete(SITES, lacking))])
    (text,) = texts(loci, "chromosomes_lacking")
    assert f"has {len(SITES[lacking])} peaks in stretches" in text
    assert f"chr1:{SITES[lacking][0] - 74:,}-{SITES[lacking][-1] + 75:,}" in text


def test_two_factors_may_favour_different_regions_unless_much_is_lacking():
    assert not texts(matched([at(SITES), at(SITES[50:])]), "chromosomes_lacking")
    assert texts(matched([at(SITES), at(SITES[200:])]), "chromosomes_lacking")


@pytest.mark.parametrize("share", [0.01, 0.05, 0.3])
def test_a_short_list_that_is_spread_evenly_lacks_no_stretch(share):
    for seed in range(10):
        short = SITES[np.random.default_rng(seed).random(len(SITES)) < share]
        assert not texts(replicates([at(SITES), at(short)]), "chromosomes_lacking")


@pytest.mark.parametrize(("files", "warns"), [("k562-peaks/*.bed", True), ("zr75-peaks/AR*", False)])
def test_real_files_that_end_at_different_places_are_told_from_uneven_replicates(data, files, warns):
    lists = [read_list(path, path.name) for path in sorted(data.glob(files))]
    assert [bool(texts(replicates(pair), "chromosomes_lacking")) for pair in combinations(lists, 2)] == [warns] * 3


def test_no_rule_is_advised_that_pairs_no_more():
    """Whole peaks in clusters would also meet by chance, so windows do better beyond chance, but pair no more."""
    centres = [cluster * 100_000 + n * 1500 for cluster in range(1, 20) for n in range(16)]
    peaks = ranked([("chr1", centre - 600, centre + 600, centre, ".", centre % 97) for centre in centres])
    loci = matched([peaks, peaks], pairing="intervals")
    assert loci.chance[0, 1] > 0.3 * len(centres)
    assert not texts(loci, "pairing")


def test_in_a_study_advice_names_the_config_key():
    lists = [wide(0), wide(1)]
    lists[0].request = Request(in_sheet=True)
    (text,) = texts(matched(lists), "pairing")
    assert "`pairing: intervals` in the config" in text
    assert "--pairing" not in text


def test_lists_that_one_study_called_are_not_said_to_be_of_two_assemblies():
    lists = [at(SITES), at(SITES + 400)]
    assert "assemblies" in texts(matched(lists), "overlap_near_chance")[0]
    for each in lists:
        each.about = structs.replace(each.about, peak_calling=object())
    assert "assemblies" not in texts(matched(lists), "overlap_near_chance")[0]


def test_crowding_is_the_mean_chance_of_a_partner_over_the_other_lists_that_have_entries():
    loci = match_loci([at(SITES), at(SITES[::2]), at(SITES[::3]), at([])], Settings())
    chance = loci.chance
    assert chance[0, 1] == chance[1, 0] == matched([at(SITES), at(SITES[::2])]).chance[0, 1] > 0
    assert loci.crowding[0] == pytest.approx(((chance[0, 1] + 1) / 300 + (chance[0, 2] + 1) / 200) / 2)
