"""Simulated reads through the real workflow: data that the two-list model did not generate."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import scop
from benchmarks.common import CORES, SCOP, against, measure, print_table, scratch
from benchmarks.gain import HEADER, medians, three_selections
from benchmarks.truth import holds_true_site
from scop.simulate.study import FACTORS, Design, write_study

SEEDS = 10
SETTINGS = "select: cop\npairing: summits\nbootstrap: 0\nqc:\n  pseudoreplicates: false\n"
CUTOFFS = {"q 0.01": "qvalue: 0.01", "p 0.01, relaxed": "pvalue: 0.01"}
COMPARISONS = {
    "replicates": ("replicates/FactorA/FactorA_rep1_vs_FactorA_rep2", [FACTORS[0]]),
    "co-binding": ("cobinding/FactorA_vs_FactorB", list(FACTORS)),
}


def _one(cutoff: str, seed: int) -> list[list[tuple[int, float]]]:
    with scratch() as name:
        study = Path(name)
        write_study(study, Design(), seed, f"{SETTINGS}peaks:\n  {cutoff}\n")
        measure(SCOP, "run", "--cores", CORES, cwd=study)
        tables = [(scop.load(study / "results" / folder).loci, groups) for folder, groups in COMPARISONS.values()]
        return [three_selections(loci, holds_true_site(loci, study, groups)) for loci, groups in tables]


def _rows() -> Iterator[list[str]]:
    for label, cutoff in CUTOFFS.items():
        by_comparison = zip(*(_one(cutoff, seed) for seed in range(SEEDS)), strict=True)
        for kind, results in zip(COMPARISONS, by_comparison, strict=True):
            found, false = np.median([result[0] for result in results], axis=0)
            yield [label, kind, f"{found:,.0f}; {against(false, '.3f', most=0.075)}", *medians(list(results))[1:]]


def main() -> None:
    print_table("True loci found; false share. Simulated reads", ["peaks at", "comparison", *HEADER], _rows())
