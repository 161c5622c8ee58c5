"""Both estimators on simulated lists: curve error, false share and the bands' coverage."""

from dataclasses import replace
from functools import partial

import numpy as np

import scop
from benchmarks.common import THRESHOLD, against, for_each_seed, print_table
from benchmarks.truth import band_coverage, curve_error, false_share
from scop.simulate.cases import FURTHER_CASES, PAPER_CASES, Case

SEEDS = 20
FALSE_SHARE = 0.075
# The largest curve error allowed of `correlated` and of `paper`.
TARGETS: dict[str, tuple[float | None, float | None]] = {"I": (0.01, 0.01), "II": (0.01, 0.01), "III": (0.04, 0.10)}
TARGETS |= dict.fromkeys(FURTHER_CASES, (0.02, None))
OUTSIDE_THE_FAMILY = {
    f"{name}, {signal}": replace(FURTHER_CASES[name], signal=signal)
    for name in ("correlated replicates", "partners with private sites")
    for signal in ("heavy-tailed", "two-humped")
}


def _one(case: Case, seed: int) -> list[float]:
    scores, classes = case.draw(seed)
    both = classes == 3
    default, paper = scop.fit(scores, kind=case.kind), scop.fit(scores, model="paper", bootstrap=0)
    selected = default.global_idr <= THRESHOLD
    return [
        curve_error(default, scores, both),
        curve_error(paper, scores, both),
        false_share(selected, both),
        int(selected.sum()),
        band_coverage(default, scores, both),
        paper.converged,
    ]


def _row(name: str, case: Case) -> list[str]:
    results = np.array(for_each_seed(partial(_one, case), SEEDS))
    error, paper_error, false, selected = np.median(results[:, :4], axis=0)
    target, paper_target = TARGETS.get(name, (None, None))
    most_false, least_coverage = (FALSE_SHARE, 90) if name in TARGETS else (None, None)
    return [
        name,
        against(error, ".3f", most=target),
        against(paper_error, ".3f", most=paper_target),
        against(false, ".3f", most=most_false),
        f"{selected:,.0f}",
        against(100 * results[:, 4].mean(), ".0f", least=least_coverage),
        f"{results[:, 5].sum():.0f} of {SEEDS}",
    ]


def main() -> None:
    header = ["case", "curve error", "curve error, `paper`", "false share", "selected", "band coverage, %"]
    cases = PAPER_CASES | FURTHER_CASES | OUTSIDE_THE_FAMILY
    print_table("Accuracy on simulated lists", [*header, "`paper` converged"], map(_row, cases, cases.values()))
