"""What selecting by `cop` gains over plain overlap and Li's IDR, and its false share on gene tables."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ndtr

import scop
from benchmarks.common import THRESHOLD, for_each_seed, print_table
from benchmarks.truth import false_share
from scop.model.ranks import Flags
from scop.simulate.cases import FURTHER_CASES, PAPER_CASES, Case
from scop.simulate.lists import peak_tables

SEEDS = 10
HEADER = ["by `cop`", "plain overlap", "Li's IDR"]


def three_selections(loci: pd.DataFrame, true: Flags) -> list[tuple[int, float]]:
    """The true loci found, and the false share, of each way to select."""
    shared = loci["score_1"].notna() & loci["score_2"].notna()
    ways = loci["global_idr"] <= THRESHOLD, shared, loci["li_idr"] <= THRESHOLD
    return [(int((way & true).sum()), false_share(way.to_numpy(), true)) for way in ways]


def medians(results: list[list[tuple[int, float]]]) -> list[str]:
    return [f"{found:,.0f}; {false:.3f}" for found, false in np.median(results, axis=0)]


def _peaks(case: Case, seed: int) -> list[tuple[int, float]]:
    first, second, truth = peak_tables(case, seed)
    loci = scop.compare(first, second, kind=case.kind, select="cop", bootstrap=0).loci
    true = loci["name_1"].fillna(loci["name_2"]).isin(truth.loc[truth["class"] == "both", "name"])
    return three_selections(loci, true.to_numpy())


def gene_selections(shares: tuple[float, float, float], seed: int) -> list[tuple[int, float]]:
    """`shares` of the genes change in both tables alike, in each table alone, and in opposite directions."""
    rng, genes = np.random.default_rng(seed), 15_000
    alike, alone, opposite = shares
    kind = rng.choice(5, genes, p=[alike, alone, alone, opposite, 1 - alike - 2 * alone - opposite])
    effect = rng.choice([-1, 1], genes) * rng.gamma(6, 0.55, genes)
    effects = np.column_stack([effect * np.isin(kind, (0, 1, 3)), effect * np.array([1, 0, 1, -1, 0])[kind]])
    ids = pd.Index([f"gene{number}" for number in range(genes)], name="gene")
    first, second = (
        pd.DataFrame({"logFC": z / 3, "PValue": 2 * ndtr(-np.abs(z))}, index=ids)
        for z in (effects + rng.standard_normal((genes, 2))).T
    )
    loci = scop.compare(first, second, bootstrap=0).loci
    true_direction = pd.Series(np.where(kind == 0, np.where(effect > 0, "up", "down"), ""), index=ids)
    return three_selections(loci, (loci["id"].map(true_direction) == loci["direction"]).to_numpy())


def main() -> None:
    cases = PAPER_CASES | FURTHER_CASES
    rows = ([name, *medians(for_each_seed(partial(_peaks, case), SEEDS))] for name, case in cases.items())
    print_table("True loci found; false share. Simulated lists", ["case", *HEADER], rows)
    tables = {
        "10% alike": (0.1, 0, 0),
        "10% alike, 5% in each alone": (0.1, 0.05, 0),
        "5% alike, 5% in each alone, 2% opposite": (0.05, 0.05, 0.02),
    }
    rows = ([name, *medians(for_each_seed(partial(gene_selections, shares), SEEDS))] for name, shares in tables.items())
    print_table("True genes found; false share. Simulated tables", ["genes that change", *HEADER], rows)
