import csv

import numpy as np
import pandas as pd
import pytest

import scop
from benchmarks.gain import gene_selections
from tests.lists.samples import read
from tests.support import warned

GENES = pd.DataFrame({"effect": [1.5, -2.25, 0.5], "p": [1e-10, 0.002, 0.95]}, index=["TP53", "MYC", "GATA1"])
TOOLS = {
    "DESeq2": ["baseMean", "log2FoldChange", "lfcSE", "stat", "pvalue", "padj"],
    "edgeR": ["logFC", "logCPM", "LR", "PValue", "FDR"],
    "limma": ["logFC", "AveExpr", "t", "P.Value", "adj.P.Val", "B"],
}
TEXT = {"quoting": csv.QUOTE_NONNUMERIC}
WRITERS = {
    "write.csv": lambda table: table.to_csv(**TEXT),
    "write.csv2": lambda table: table.to_csv(sep=";", decimal=","),
    "write.table": lambda table: table.to_csv(sep=" ", index_label=False, **TEXT),
    "write.table with tabs": lambda table: table.to_csv(sep="\t", index_label=False),
    "tidy": lambda table: table.rename_axis("row").reset_index().to_csv(**TEXT),
    "numbered rows": lambda table: table.rename_axis("ID").reset_index().to_csv(sep=" ", index_label=False, **TEXT),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("tool", TOOLS)
def test_results_however_r_wrote_them(tmp_path, tool, writer):
    table = pd.DataFrame(dict.fromkeys(TOOLS[tool], (0.3, 0.1, 0.2)), index=GENES.index)
    table[table.filter(regex="FC|Fold").columns[0]] = GENES["effect"]
    table[table.filter(regex=r"(?i)^p\.?value").columns[0]] = GENES["p"]
    ranked = read(tmp_path, WRITERS[writer](table))
    assert ranked.about.format == f"{tool} table"
    assert ranked.rows[["id", "direction"]].to_numpy().tolist() == [["TP53", "up"], ["MYC", "down"], ["GATA1", "up"]]
    np.testing.assert_allclose(ranked.rows["score"], -np.log10(GENES["p"]))


def table(*rows):
    return pd.DataFrame(rows, columns=["gene", "logFC", "pvalue"])


def loci(result):
    return result.loci[["id", "direction", "score_1", "score_2"]].fillna(0).to_numpy().tolist()


def test_opposite_directions_are_two_unshared_loci():
    result = scop.compare(table(("A", 1, 0.01), ("B", 1, 0.001)), table(("A", -1, 0.001), ("B", 2, 0.01)))
    assert loci(result) == [["A", "down", 0, 3], ["A", "up", 2, 0], ["B", "up", 3, 2]]


def test_a_complete_table_is_cut_and_what_it_never_measured_leaves_both_lists():
    complete = table(("A", 1, 0.01), ("B", 1, 0.5), ("C", 1, 0.99))
    result = scop.compare(complete, table(("A", 1, 0.1), ("B", 1, 0.01), ("unmeasured", 1, 0.001)))
    assert loci(result) == [["A", "up", 2, 1], ["B", "up", 0, 2]]
    assert result.summary["lists"][1]["left_after"]["measured_in_both"] == 2


def test_repeats_missing_scores_and_dates_are_reported():
    messy = table(("A", 1, 0.01), ("A", -1, 0.001), ("B", 1, np.nan), ("2-Sep", 1, 0.1))
    result = scop.compare(messy, table(("A", -1, 0.01), ("C", 1, 0.1)))
    assert ["A", "down", 3, 2] in loci(result)
    assert warned(result, "1 rows repeat an id")
    assert warned(result, "1 rows have no score")
    assert warned(result, "row 4: '2-Sep'")


def test_few_false_genes_are_selected_from_simulated_tables():
    found, false = np.median([gene_selections((0.1, 0.05, 0), seed)[0] for seed in range(3)], axis=0)
    assert found > 750  # of about 1,500
    assert false <= 0.075


def test_a_gene_that_rises_in_one_table_and_falls_in_another_is_never_shared():
    up, down = table(("A", 1, 0.001), ("B", 1, 0.01)), table(("A", -1, 0.01), ("B", 1, 0.001))
    empty, unsigned = table(), up.drop(columns="logFC")
    for third, listed_in in ((empty, [1, 1, 2]), (unsigned, [1, 2, 3]), (up.assign(logFC=np.nan), [1, 2, 3])):
        result = scop.combine([up, down, third], bootstrap=0)
        assert result.loci[["id", "direction"]].to_numpy().tolist() == [["A", "down"], ["A", "up"], ["B", "up"]]
        assert result.loci["listed_in"].tolist() == listed_in
        assert bool(warned(result, "whether its genes rise or fall")) == (third is not empty)
