"""Published lists with no options, against the figures of an independent trial implementation."""

import numpy as np
import pytest

import scop
from scop.findings.replicates import li_flatters
from scop.results.stored import summary_from_json
from tests.support import read_bed, scop_command

FACTORS = {  # shared; by chance; selected; COP at 5, 25, 50 and 100% of each list; the verdict
    "hepg2 FOXA1 FOXA2": (32_181, 815, 32_165, [[1, 0.98, 0.92, 0.73], [0.99, 0.90, 0.80, 0.63]], "mostly shared"),
    "hepg2 FOXA1 CTCF": (3953, 515, 2778, [[0.07, 0.08, 0.09, 0.10], [0.17, 0.13, 0.11, 0.07]], "unrelated"),
    "gm12878 CHD2 TBP": (6133, 151, 6133, [[0.65, 0.63, 0.62, 0.54], [0.49, 0.57, 0.57, 0.51]], "partly shared"),
    "gm12878 USF1 USF2": (5665, 40, 5665, [[1, 0.97, 0.85, 0.64], [1, 0.96, 0.88, 0.69]], "mostly shared"),
    "gm12878 SMC3 BCL3": (1678, 127, 1181, [[0.04, 0.03, 0.03, 0.06], [0.21, 0.15, 0.13, 0.11]], "unrelated"),
}
REPLICATES = {  # selected; COP as above; the verdict
    "mafk-peaks/rep*": (1800, [[1, 0.76, 0.48, 0.28], [1, 0.75, 0.47, 0.28]], "good"),
    "myc-peaks/rep*": (5300, [[0.98, 0.91, 0.79, 0.60], [0.98, 0.91, 0.78, 0.60]], "moderate"),
    "expression/GSE*": (105, [[0.53, 0.33, 0.22, 0.13], [0.90, 0.81, 0.70, 0.53]], "moderate"),
}


def check(result, selected, curves, word):
    for (_, curve), expected in zip(result.curves.groupby("list"), curves, strict=True):
        ranks = (np.array([0.05, 0.25, 0.5, 1]) * len(curve)).astype(int)
        np.testing.assert_allclose(curve["cop"].iloc[ranks - 1], expected, atol=0.05)
    assert result.summary["counts"]["selected"] == pytest.approx(selected, rel=0.15)
    assert result.summary["finding"]["word"] == word
    assert result.loci.loc[result.loci["global_idr"] <= 0.05, "cop"].min() >= 0.5


@pytest.mark.parametrize("pair", FACTORS)
def test_pairs_of_factors(data, pair):
    (cells, *factors), (shared, chance, *rest) = pair.split(), FACTORS[pair]
    lists = [data / f"{cells}-peaks/{factor}.narrowPeak.gz" for factor in factors]
    result = scop.compare(*lists, kind="cobinding", bootstrap=0)
    counts = result.summary["counts"]
    assert (counts["shared"], round(counts["shared_by_local_chance"])) == (shared, chance)
    check(result, *rest)


@pytest.mark.parametrize("pattern", REPLICATES)
def test_pairs_of_replicates(data, pattern):
    lists = sorted(data.glob(pattern))
    pairing = "auto" if pattern.startswith("expression") else "summits"
    check(scop.compare(*lists, bootstrap=0, select="cop", pairing=pairing), *REPLICATES[pattern])


@pytest.mark.parametrize(
    ("pattern", "word", "codes"),
    [
        ("zr75-peaks/ER_E2_rep[12]*", "good", []),
        ("zr75-peaks/AR_E2_rep[12]*", "unequal", []),
        ("h3k27ac-peaks/WT_rep[12]*", "moderate", ["pairing"]),
        ("cutrun-peaks/H3K4me3*narrowPeak*", "moderate", ["pairing"]),
    ],
)
def test_depth_and_width_are_not_taken_for_disagreement(data, pattern, word, codes):
    summary = scop.compare(*sorted(data.glob(pattern)), bootstrap=0, pairing="summits").summary
    assert (summary["finding"]["word"], [notice["code"] for notice in summary["notices"]]) == (word, codes)


def test_whole_intervals_pair_wide_peaks(data):
    lists = sorted(data.glob("cutrun-peaks/H3K4me3*narrowPeak*"))
    summary = scop.compare(*lists, pairing="intervals", bootstrap=0).summary
    assert (summary["counts"]["shared"], summary["finding"]["word"]) == (2515, "good")


def test_the_gene_tables_are_cut_on_the_genes_measured_in_both(data):
    summary = scop.compare(*sorted(data.glob("expression/GSE*")), bootstrap=0).summary
    assert [entry["left_after"]["measured_in_both"] for entry in summary["lists"]] == [6266, 6266]
    assert [entry["entries"] for entry in summary["lists"]] == [1808, 387]
    assert summary["counts"]["shared"] == 239


def test_broad_peaks_pair_as_whole_intervals(data):
    summary = scop.compare(*sorted(data.glob("sp1-peaks/rep*")), bootstrap=0).summary
    assert summary["pairing"] == "whole intervals"
    assert summary["counts"]["selected"] > 0.5 * summary["counts"]["shared"]


def test_lis_idr_is_not_said_to_flatter_where_it_passes_fewer_than_we_do(data):
    summary = summary_from_json(scop.compare(*sorted(data.glob("sparse-peaks/rep*")), bootstrap=0).summary)
    assert summary.finding.word == "unrelated"
    assert summary.counts.li_selected < summary.counts.selected
    assert not li_flatters(summary)


def test_a_deep_lists_strongest_lone_peaks_go_before_a_shallow_lists_weakest(data):
    loci = scop.compare(*sorted(data.glob("mcf7-peaks/ER_oestrogen_rep[13]*")), bootstrap=0).loci
    deep_alone, shallow_alone = loci[loci["score_2"].isna()], loci[loci["score_1"].isna()]
    assert (deep_alone.nlargest(1000, "score_1")["global_idr"] <= 0.05).mean() > 0.99
    assert (shallow_alone.nsmallest(300, "score_2")["global_idr"] > 0.05).all()


def test_lists_that_end_at_different_places_are_not_called_weaker(data):
    first, _, third = sorted(data.glob("k562-peaks/*"))
    assert scop.compare(first, third, bootstrap=0).summary["diagnosis"]["headline"].startswith("The lists cover")


@pytest.mark.parametrize(("rank", "passing"), [("signal.value", 1162), ("q.value", 1491)])
def test_scop_idr_with_lis_model_passes_as_many_peaks_as_the_idr_tool(data, tmp_path, rank, passing):
    lists = sorted(data.glob("mafk-peaks/rep*"))
    said = scop_command("idr", "-s", *lists, "--model", "li", "--rank", rank, "-o", tmp_path / "out")
    assert ("Ties decide" in said) is (rank == "q.value")
    assert (read_bed(tmp_path / "out")[11] >= -np.log10(0.05)).sum() == pytest.approx(passing, rel=0.05)


def test_seacrs_summits_pair_its_ctcf_replicates(data):
    summary = scop.compare(*sorted(data.glob("cutrun-peaks/CTCF*.bed.gz")), bootstrap=0, pairing="summits").summary
    assert {(each["format"], each["rank"]) for each in summary["lists"]} == {("SEACR", "total signal")}
    assert (summary["pairing"], summary["counts"]["shared"]) == ("summit windows", 2402)
