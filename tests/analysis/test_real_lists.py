"""Published lists with no options, against the figures of an independent trial implementation."""

import numpy as np
import pytest

import scop
from scop.results.findings import li_flatters
from scop.results.stored import summary_from_json
from tests.support import read_bed, scop_command

PAIRS = {  # the files; COP at 5, 25, 50, 75 and 100% of each list; the loci selected; the verdict
    "FOXA1, FOXA2": (
        "hepg2-peaks/FOXA?.narrowPeak.gz",
        [[1, 0.98, 0.90, 0.80, 0.69], [0.98, 0.89, 0.78, 0.68, 0.59]],
        30_500,
        "mostly shared",
    ),
    "CTCF, FOXA1": (
        "hepg2-peaks/*[F1].narrowPeak.gz",
        [[0.22, 0.16, 0.13, 0.10, 0.08], [0.05, 0.06, 0.07, 0.07, 0.08]],
        950,
        "unrelated",
    ),
    "MAFK": ("mafk-peaks/rep*", [[1, 0.76, 0.48, 0.35, 0.28], [1, 0.75, 0.47, 0.35, 0.28]], 1800, "poor"),
    "MYC": ("myc-peaks/rep*", [[0.98, 0.91, 0.79, 0.68, 0.60], [0.98, 0.91, 0.78, 0.68, 0.60]], 5300, "moderate"),
    "genes": ("expression/GSE*", [[0.53, 0.33, 0.22, 0.17, 0.13], [0.90, 0.81, 0.70, 0.62, 0.53]], 105, "poor"),
}


@pytest.mark.parametrize("pair", PAIRS)
def test_curves_counts_and_verdicts(data, pair):
    pattern, curves, selected, word = PAIRS[pair]
    kind = "cobinding" if "FOXA" in pair else "replicates"
    result = scop.compare(*sorted(data.glob(pattern)), kind=kind, bootstrap=0)
    for (_, curve), expected in zip(result.curves.groupby("list"), curves, strict=True):
        ranks = (np.array([0.05, 0.25, 0.5, 0.75, 1]) * len(curve)).astype(int)
        np.testing.assert_allclose(curve["cop"].iloc[ranks - 1], expected, atol=0.08)
    assert result.summary["counts"]["selected"] == pytest.approx(selected, rel=0.2)
    assert result.summary["finding"]["word"] == word


def test_the_gene_tables_are_cut_on_the_genes_measured_in_both(data):
    summary = scop.compare(*sorted(data.glob("expression/GSE*")), bootstrap=0).summary
    assert [entry["left_after"]["measured_in_both"] for entry in summary["lists"]] == [6266, 6266]
    assert [entry["entries"] for entry in summary["lists"]] == [1808, 387]
    assert summary["counts"]["shared"] == 239


def test_broad_peaks_pair_as_whole_intervals(data):
    summary = scop.compare(*sorted(data.glob("sp1-peaks/rep*")), bootstrap=0).summary
    assert summary["pairing"] == "whole intervals"
    assert summary["counts"]["selected"] > 0.5 * summary["counts"]["shared"]


def test_lis_idr_is_said_to_flatter_where_it_ignores_most_peaks(data):
    assert li_flatters(summary_from_json(scop.compare(*sorted(data.glob("mafk-peaks/rep*")), bootstrap=0).summary))


def test_scop_idr_with_lis_model_passes_as_many_peaks_as_the_idr_tool(data, tmp_path):
    scop_command("idr", "-s", *sorted(data.glob("mafk-peaks/rep*")), "--model", "li", "-o", tmp_path / "out")
    assert (read_bed(tmp_path / "out")[11] >= -np.log10(0.05)).sum() == pytest.approx(1162, rel=0.05)
