"""The selection by the chance of a repeat, its settings, and the files that carry it."""

import numpy as np
import pandas as pd
import pytest

import scop
from scop.simulate.lists import peak_tables
from tests.support import PARTNERS, REPLICATES, read_bed, scop_command, write_bed


@pytest.fixture(scope="module")
def uneven():
    """A deep list, and a shallow one that holds only its top. Their peaks differ in width, so as to tell them apart."""
    deep, shallow, _ = peak_tables(REPLICATES, 0)
    return deep, shallow.nlargest(250, "pValue").assign(end=lambda peaks: peaks["end"] + 10)


@pytest.fixture(scope="module")
def result(uneven):
    return scop.compare(*uneven, bootstrap=0)


def selected(result):
    return result.loci[result.loci["global_idr"] <= 0.05]


def is_lone(loci):
    return loci[["score_1", "score_2"]].isna().any(axis=1)


def test_a_lone_peak_must_pass_by_itself_and_the_shared_ones_share_a_budget(result):
    loci, chosen = result.loci, selected(result)
    assert list(loci)[-2:] == ["li_idr", "p_repeat"]
    lone = loci[is_lone(loci)]
    np.testing.assert_allclose(lone["global_idr"], 1 - lone["p_repeat"])
    assert 1 - chosen.loc[~is_lone(chosen), "p_repeat"].mean() <= 0.05
    summary = result.summary
    assert summary["counts"]["expected_in_repeat"] == round(chosen["p_repeat"].sum())
    assert summary["selected_at"] == {f"{t:g}": (loci["global_idr"] <= t).sum() for t in (0.01, 0.05, 0.1, 0.2)}


@pytest.mark.parametrize("settings", [{}, {"select": "cop"}, {"kind": "cobinding"}], ids=str)
def test_lone_peaks_can_be_barred(uneven, settings):
    loci = scop.compare(*uneven, bootstrap=0, threshold=0.5, lone_peaks=False, **settings).loci
    assert set(loci.loc[is_lone(loci), "global_idr"]) == {1}
    assert (loci["global_idr"] <= 0.5).sum() > 200


def test_select_cop_gives_the_selection_of_the_two_list_model(result, uneven):
    by_cop = scop.compare(*uneven, bootstrap=0, select="cop")
    np.testing.assert_array_equal(
        by_cop.loci["global_idr"], scop.fit(by_cop.loci[["score_1", "score_2"]], bootstrap=0).global_idr
    )
    pd.testing.assert_frame_equal(by_cop.loci.drop(columns="global_idr"), result.loci.drop(columns="global_idr"))
    assert (by_cop.summary["settings"]["select"], result.summary["settings"]["select"]) == ("cop", "repeat")


def test_factors_and_the_papers_model_always_go_by_cop():
    lists = peak_tables(PARTNERS, 0)[:2]
    for settings in ({"kind": "cobinding"}, {"model": "paper"}):
        result = scop.compare(*lists, bootstrap=0, select="repeat", **settings)
        assert (result.summary["settings"]["select"], result.summary["pairing"]) == ("cop", "summit windows")


def test_called_peaks_are_those_of_the_list_that_ranks_each_best(result, uneven, tmp_path):
    result.write(tmp_path, report=False)
    windows, called = (read_bed(tmp_path / f"selected{part}.narrowPeak") for part in ("", ".called"))
    assert windows[[0, 3, 4]].equals(called[[0, 3, 4]])
    np.testing.assert_allclose(windows[6], selected(result)["p_repeat"], atol=1e-5)

    best = pd.concat(table.assign(u=(table["pValue"].rank(ascending=False) - 0.5) / len(table)) for table in uneven)
    best = best.sort_values("u").drop_duplicates("start").set_index("start").loc[called[1]]
    assert set(called[2] - called[1]) == {200, 210}
    for column, name in ((2, "end"), (6, "signalValue"), (7, "pValue"), (8, "qValue"), (9, "peak")):
        np.testing.assert_allclose(called[column], best[name])

    scop.load(tmp_path).write(tmp_path / "again", report=False)
    assert (tmp_path / "again/selected.called.narrowPeak").read_text() == (
        tmp_path / "selected.called.narrowPeak"
    ).read_text()


@pytest.mark.parametrize(("flags", "column"), [((), "p_repeat"), (("--select", "cop"), "cop")])
def test_the_local_idr_of_scop_idr_follows_select(uneven, tmp_path, flags, column):
    lists = [write_bed(table, tmp_path / f"{j}.narrowPeak") for j, table in enumerate(uneven)]
    scop_command("idr", "-s", *lists, *flags, "-o", tmp_path / "out")
    loci = scop.compare(*lists, pairing="intervals", rank="signalValue", bootstrap=0).loci
    expected = np.sort(1 - loci.loc[~is_lone(loci), column]).clip(1e-5)
    np.testing.assert_allclose(np.sort(10 ** -read_bed(tmp_path / "out")[10]), expected, rtol=1e-4)


@pytest.mark.parametrize("flags", [("--lone-peaks", "false"), ("--no-lone-peaks",)])
def test_the_command_bars_lone_peaks(replicates, tmp_path, flags):
    scop_command("compare", *replicates, *flags, "--bootstrap", 0, "--no-report", "-o", tmp_path / "out")
    assert scop.load(tmp_path / "out").summary["settings"]["lone_peaks"] is False
