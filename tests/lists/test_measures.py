"""Signal, p and q, whichever column ranks."""

import numpy as np
import pandas as pd
import pytest

from scop.lists.read import read_list
from scop.loci.table import match_loci
from scop.settings import Settings
from tests.lists.samples import FORMATS, NARROW_PEAK, PEAKS, SUMMITS_BED, lines, read

P, DECOY, NONE = PEAKS["p"], PEAKS["decoy"], np.nan
PLACE, HEADER = "{chrom}|{start}|{end}|{decoy}|", "chrom|start|end|score|"


def assert_measures(rows, *expected):
    for name, values in zip(("signal", "p", "q"), expected, strict=True):
        np.testing.assert_allclose(rows[name], values, err_msg=name)


@pytest.mark.parametrize(
    ("format", "expected"),
    {
        "narrowPeak": (DECOY, P, DECOY),
        "broadPeak": (DECOY, P, DECOY),
        "gappedPeak": (DECOY, P, DECOY),
        "narrowPeak, 1-based": (DECOY, P, DECOY),
        "SPP regionPeak": (P, NONE, DECOY),
        "MACS xls": (DECOY, P, DECOY),
        "MACS 1.4 xls": (DECOY, P / 10, -np.log10(DECOY / 100)),
        "peakzilla": (DECOY, NONE, -np.log10(DECOY / 100)),
        "SEACR": (P, NONE, NONE),
        "SICER": (DECOY, P, 2),
        "epic2": (NONE, P, 2),
        "PePr": (DECOY, P, 2),
        "peak table, 0-based": (NONE, P, NONE),
        "scored BED": (NONE, NONE, NONE),
    }.items(),
)
def test_each_format_gives_what_it_has_on_one_scale(tmp_path, format, expected):
    assert_measures(read(tmp_path, FORMATS[format][0]).rows, *expected)


def test_homer_gives_its_tags_and_its_p_values(tmp_path):
    text = FORMATS["HOMER"][0].replace("0.00e+00", "1.00e-09", 29)
    assert_measures(read(tmp_path, text).rows, P, [9] * 29 + [324], NONE)


def test_the_ranking_column_changes_none_and_a_spoilt_cell_goes_missing(tmp_path):
    assert_measures(read(tmp_path, NARROW_PEAK, rank=7, better="low").rows, DECOY, P, DECOY)
    spoilt = NARROW_PEAK.replace(f"{DECOY[0]}\t100\n", "oops\t100\n", 1)
    assert_measures(read(tmp_path, spoilt).rows, DECOY, P, DECOY.mask(DECOY.index == 0))


@pytest.mark.parametrize(
    "text",
    [
        SUMMITS_BED,  # whose score is p or q, by how MACS was run
        lines(PLACE + "{p}", HEADER + "neglogp\n"),
        lines(PLACE + "{p}", HEADER + "pvalue\n"),
        lines(PLACE + "{raw}|{raw}", HEADER + "a.pvalue|b.pvalue\n"),
    ],
    ids=range(4),
)
def test_what_is_in_doubt_is_not_guessed(tmp_path, text):
    assert_measures(read(tmp_path, text, rank="score").rows, NONE, NONE, NONE)


@pytest.mark.parametrize("pairing", ["auto", "intervals", "domains"])
def test_loci_carry_the_measures_of_each_lists_entry(tmp_path, pairing):
    lists = [read(tmp_path, NARROW_PEAK), read(tmp_path, FORMATS["SPP regionPeak"][0])]
    lists[1].rows = lists[1].rows[:0:-1]
    loci = match_loci(lists, Settings(pairing=pairing))
    np.testing.assert_equal(loci.measure("signal"), np.column_stack([DECOY, P.mask(P.index == 0)]))
    np.testing.assert_equal(loci.measure("p"), np.column_stack([P, [NONE] * 30]))


def test_genes_carry_both_p_values_and_their_chance_follows_the_genes_measured():
    table = pd.DataFrame({"gene": list("ABCD"), "logFC": 1, "pvalue": [1e-3, 1e-4, 0.5, 1], "padj": [0.01, 0.01, 1, 1]})
    loci = match_loci([read_list(table, "a"), read_list(table, "b", rank="padj")], Settings())
    np.testing.assert_allclose(loci.measure("p"), [[3, 3], [4, 4]])
    np.testing.assert_allclose(loci.measure("q"), 2)
    assert (loci.chance[0, 1], loci.crowding.tolist()) == (0.5, [0.25, 0.25])
