"""`scop.combine`, from lists to a stored result."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scop
from benchmarks.joint import TRIOS, best_pair, files_of, selected, unconfirmed
from scop.simulate.lists import replicate_tables
from tests.support import TRIO, read_bed


def combined(lists, **options):
    return scop.combine(lists, names=list("abcdef"[: len(lists)]), bootstrap=0, **options)


def codes(result):
    return [notice["code"] for notice in result.summary["notices"]]


def of_lists(result, key):
    return [entry[key] for entry in result.summary["lists"]]


@pytest.fixture(scope="module")
def tables():
    return replicate_tables(TRIO, 0)[0]


@pytest.fixture(scope="module")
def result(tables):
    return combined(tables)


def test_sound_replicates(result, tables):
    loci, summary = result.loci, result.summary
    own = [f"{column}_{j}" for j in (1, 2, 3) for column in ("name", "start", "end", "summit", "score")]
    assert list(loci) == [
        "chrom",
        "start",
        "end",
        "summit",
        *own,
        "listed_in",
        "cop",
        "global_idr",
        "idr_1",
        "idr_2",
        "idr_3",
        "p_repeat",
    ]
    assert list(result.curves) == list(scop.compare(*tables[:2], bootstrap=0).curves)
    assert loci["listed_in"].sum() == sum(map(len, tables))
    assert (summary["finding"]["word"], summary["warnings"]) == ("good", [])
    assert min(of_lists(result, "sensitivity")) > 0.9
    assert selected(result)["cop"].min() >= 0.5
    for key, total in (("seen", len(loci)), ("selected", len(selected(result))), ("fitted", len(loci))):
        assert sum(overlap[key] for overlap in summary["overlaps"]) == pytest.approx(total, abs=0.5)
    for overlap in summary["overlaps"]:
        assert abs(overlap["seen"] - overlap["fitted"]) < 4 * np.sqrt(overlap["fitted"])
    assert len(result.plot().axes) == 3


def test_it_is_stored_and_loaded_whole(result, tmp_path):
    result.write(tmp_path, report=False)
    loaded = scop.load(tmp_path)
    assert loaded.summary == result.summary
    pd.testing.assert_frame_equal(loaded.loci, result.loci, atol=1e-6)
    pd.testing.assert_frame_equal(loaded.curves, result.curves, atol=1e-6)
    assert read_bed(tmp_path / "selected.narrowPeak")[1].tolist() == selected(result)["start"].tolist()
    assert "a, b, c" in repr(loaded)


@settings(max_examples=4)
@given(st.permutations(range(3)), st.sampled_from([np.exp, np.cbrt, lambda x: 7 * x + 3]), st.integers(0, 99))
def test_the_order_of_lists_and_rows_and_the_scale_of_scores_move_nothing(result, tables, order, increasing, seed):
    changed = [tables[j].sample(frac=1, random_state=seed) for j in order]
    changed[0] = changed[0].assign(**{key: increasing(changed[0][key]) for key in ("signalValue", "pValue")})
    again = combined(changed)
    assert np.abs(again.loci["cop"] - result.loci["cop"]).max() <= 0.001
    assert of_lists(again, "sensitivity") == pytest.approx([of_lists(result, "sensitivity")[j] for j in order])


@pytest.mark.parametrize("lists", [3, 4])
def test_a_failed_replicate_is_named_with_the_set_that_the_rest_give(lists):
    case = replace(TRIO, pi_own=0.02, mu=(-3.2,) * lists, sensitivity=(1, 0.1, 1, 1)[:lists])
    tables = replicate_tables(case, 0)[0]
    result, rest = combined(tables), [tables[0], *tables[2:]]
    assert of_lists(result, "failed") == [False, True, False, False][:lists]
    assert result.summary["finding"]["headline"].startswith("b failed")
    without = selected(combined(rest) if lists > 3 else scop.compare(*rest, bootstrap=0))
    both = len(without.merge(selected(result), on=["chrom", "start"]))
    assert result.summary["lists"][1]["without"] == {"selected": len(without), "kept": both}


@pytest.mark.parametrize("peaks", [0, 5, 30])
def test_a_tiny_list_is_named_and_spoils_nothing(tables, peaks):
    result = combined([tables[0], tables[1].nlargest(peaks, "pValue"), tables[2]])
    assert ("too_few_entries" if peaks < 20 else "shallow_replicate") in codes(result)
    assert "b " in result.summary["finding"]["headline"]
    assert result.summary["diagnosis"]["samples"] == ["b"]
    assert len(selected(result)) == pytest.approx(len(best_pair(tables[::2])), rel=0.05)


def test_a_list_given_twice_counts_once(tables):
    result = combined([tables[0], tables[1], tables[0]])
    assert codes(result) == ["copied_list"]
    assert len(selected(result)) == pytest.approx(len(best_pair(tables[:2])), rel=0.05)
    thrice = combined([tables[0]] * 3)
    assert (thrice.summary["fitted"], len(selected(thrice))) == (False, 0)


def test_a_list_of_another_factor_has_failed(tables):
    result = combined([*tables[:2], replicate_tables(TRIO, 1)[0][0]])
    assert of_lists(result, "failed") == [False, False, True]
    assert len(selected(result)) == pytest.approx(len(best_pair(tables[:2])), rel=0.1)


def test_with_no_locus_in_two_lists_nothing_is_selected_and_none_is_blamed(tables):
    result = combined([t.assign(start=t["start"] + j * 10**7, end=t["end"] + j * 10**7) for j, t in enumerate(tables)])
    assert (result.summary["finding"]["word"], len(selected(result))) == ("unrelated", 0)
    assert "failed_replicate" not in codes(result)


def test_heavy_ties(result, tables):
    tied = [
        table.assign(signalValue=table["signalValue"].round(), pValue=table["signalValue"].round()) for table in tables
    ]
    two_scores = tables[2].assign(pValue=np.where(tables[2]["signalValue"] > 5, 9.0, 3.0))
    for lists in (tied, [*tables[:2], two_scores]):
        coarse = combined(lists)
        assert set(codes(coarse)) == {"large_tie"}
        assert len(selected(coarse)) == pytest.approx(len(selected(result)), rel=0.05)
    with pytest.raises(scop.InputError, match="c has no usable score"):
        combined([*tables[:2], tables[2].assign(signalValue=1.0, pValue=1.0)])


def test_a_list_ranked_backwards_is_named(tables):
    result = combined(tables, rank="signalValue", better=["high", "low", "high"])
    assert result.summary["finding"]["word"] == "unreliable"
    assert any(text.startswith("b ranks its shared loci in the opposite order") for text in result.summary["warnings"])


@pytest.mark.parametrize(("at_least", "needed"), [(3, 3), ("100%", 3), ("67%", 3), ("50%", 2), ("1%", 2)])
def test_at_least_bars_the_loci_that_fewer_lists_hold(result, tables, at_least, needed):
    strict = combined(tables, at_least=at_least)
    assert strict.summary["settings"]["at_least"] == needed
    pd.testing.assert_series_equal(strict.loci["p_repeat"], result.loci["p_repeat"])
    if needed == 2:
        pd.testing.assert_frame_equal(strict.loci, result.loci)
    else:
        assert set(selected(strict)["listed_in"]) == {3}


@pytest.mark.parametrize(
    ("lists", "options", "cure"),
    [(2, {}, "scop.compare"), (3, {"at_least": 4}, "there are 3 lists"), (3, {"at_least": 1}, "2 or more")],
)
def test_bad_requests(tables, lists, options, cure):
    with pytest.raises(scop.InputError, match=cure):
        combined(tables[:lists], **options)


def test_genes_group_on_id_and_direction(tmp_path):
    scores = TRIO.draw(0)[0]
    ids, sign = [f"g{n}" for n in range(len(scores))], np.ones_like(scores)
    flipped = np.flatnonzero(np.isfinite(scores).all(axis=1))[0]
    sign[flipped, 2] = -1
    tables = [
        pd.DataFrame({"gene": ids, "logFC": s, "pvalue": np.exp(-2 * z)}).dropna()
        for s, z in zip(sign.T, scores.T, strict=True)
    ]
    result = combined(tables)
    rows = result.loci[result.loci["id"] == ids[flipped]]
    assert rows[["direction", "listed_in"]].to_numpy().tolist() == [["down", 1], ["up", 2]]
    result.write(tmp_path, report=False)
    assert (
        len(pd.read_csv(tmp_path / "selected.tsv", sep="\t")) == scop.load(tmp_path).summary["counts"]["selected"] > 0
    )


def test_a_gene_that_a_complete_table_lacks_is_dropped_from_all():
    rng = np.random.default_rng(0)
    effect = np.where(np.arange(1500) % 5, 1, 1e-4 * rng.random(1500) ** 4)
    tables = [
        pd.DataFrame({"gene": [f"g{n}" for n in range(1500)], "pvalue": effect * rng.random(1500)}) for _ in "abc"
    ]
    result = combined([*tables[:2], tables[2][100:]])
    assert [left["measured_in_all"] for left in of_lists(result, "left_after")] == [1400] * 3
    assert len(selected(result)) == pytest.approx(280, rel=0.05)


@pytest.mark.parametrize("trio", TRIOS)
def test_real_top_loci_are_confirmed_more_often_than_the_best_pairs(data, trio):
    files, others = files_of(trio, data), files_of(TRIOS[trio], data)
    result, pair = scop.combine(files, bootstrap=0), best_pair(files)
    assert unconfirmed(result.loci.nlargest(len(pair), "cop"), others) < unconfirmed(pair, others)
    assert not any(of_lists(result, "failed"))


def test_real_shallow_replicates_are_shallow_and_have_not_failed(data):
    result = scop.combine(files_of("zr75-peaks/AR_E2", data), bootstrap=0)
    assert of_lists(result, "shallow") == [True, False, True]
    assert not any(of_lists(result, "failed"))
    assert result.summary["finding"]["word"] == "unequal"
