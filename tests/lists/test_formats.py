import numpy as np
import pandas as pd
import pytest

from scop import InputError
from scop.lists.read import NO_SUMMIT, read_list
from tests.lists.samples import FORMATS, NARROW_PEAK, PEAKS, SUMMITS_BED, read

INTERVAL = ["chrom", "start", "end"]


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_gives_the_same_peaks_in_the_same_order(tmp_path, name):
    text, has_summits = FORMATS[name]
    ranked = read(tmp_path, text)
    assert ranked.about.format == name
    assert ranked.rows[INTERVAL].to_numpy().tolist() == PEAKS[INTERVAL].to_numpy().tolist()
    assert (ranked.rows["summit"] == (PEAKS["summit"] if has_summits else NO_SUMMIT)).all()
    np.testing.assert_allclose(ranked.rows["score"], PEAKS["p"])
    assert ranked.warnings == []


def test_a_summits_bed_gives_summits(tmp_path):
    ranked = read(tmp_path, SUMMITS_BED)
    assert ranked.about.format == "summits BED"
    assert ranked.rows["summit"].tolist() == PEAKS["summit"].tolist()


def test_a_workbook_reads_as_its_table(tmp_path):
    PEAKS.rename(columns={"p": "score"}).to_excel(tmp_path / "peaks.xlsx", index=False, startrow=2)
    rows = read_list(tmp_path / "peaks.xlsx", "list").rows
    assert rows.loc[:, :"score"].to_numpy().tolist() == PEAKS[[*INTERVAL, "summit", "name", "p"]].to_numpy().tolist()


def test_a_sheet_of_notes_is_passed_over(tmp_path):
    with pd.ExcelWriter(tmp_path / "supplement.xlsx") as book:
        pd.DataFrame({"Table S1": ["Peaks of 2 replicates"]}).to_excel(book, sheet_name="Legend", index=False)
        PEAKS.rename(columns={"p": "score"}).to_excel(book, sheet_name="Peaks", index=False)
    ranked = read_list(tmp_path / "supplement.xlsx", "list")
    assert ranked.rows["score"].tolist() == PEAKS["p"].tolist()
    assert "only 'Peaks' was read" in ranked.warnings[0].text


def test_signal_ranks_where_a_narrowpeak_has_no_p_values(tmp_path):
    ranked = read(tmp_path, "chr1\t0\t9\ta\t5\t.\t3.5\t-1\t-1\t4\nchr1\t50\t59\tb\t6\t.\t2.5\t-1\t-1\t4\n")
    assert (ranked.about.rank, ranked.rows["score"].tolist()) == ("signalValue", [3.5, 2.5])


def test_a_p_value_of_zero_ranks_first(tmp_path):
    scores = read(tmp_path, "chr,start,end,pvalue\nchr1,0,9,1e-320\nchr1,20,29,0\nchr1,40,49,0.5\n").rows["score"]
    assert np.isfinite(scores).all()
    assert scores.rank(ascending=False).tolist() == [2, 1, 3]


def test_spp_may_start_a_peak_before_its_chromosome(tmp_path):
    rows = read(tmp_path, "chr1\t-20\t200\t.\t0\t.\t9.5\t-1\t2\t120\nchr1\t1e+05\t100200\t.\t0\t.\t8\t-1\t2\t90\n").rows
    assert rows[["start", "summit"]].to_numpy().tolist() == [[0, 100], [100_000, 100_090]]


@pytest.mark.parametrize("rank", ["signalValue", "signal.value", 7, "7"])
def test_the_ranking_column_is_chosen_by_name_or_number(tmp_path, rank):
    assert read(tmp_path, NARROW_PEAK, rank=rank).rows["score"].tolist() == PEAKS["decoy"].tolist()


def test_an_unknown_column_needs_its_direction(tmp_path):
    text = PEAKS.to_csv(index=False)
    with pytest.raises(InputError, match="--better"):
        read(tmp_path, text, rank="decoy")
    pd.testing.assert_series_equal(
        read(tmp_path, text, rank="decoy", better="low").rows["score"], -PEAKS["decoy"], check_names=False
    )


def test_a_score_that_may_be_a_raw_p_value_draws_a_warning(tmp_path):
    assert "--better low" in read(tmp_path, "chr1\t0\t9\ta\t0.01\nchr1\t20\t29\tb\t0.5\n").warnings[0].text
