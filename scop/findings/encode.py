"""ENCODE's quality standards for ChIP-seq and ATAC-seq."""

from typing import Any

from scop.records.assays import ASSAYS, DEFAULT_ASSAY
from scop.records.cross_correlation import CrossCorrelation

# Below the first value a library is not compliant; below the second it draws a warning.
LIMITS = {"nrf": (0.5, 0.8), "pbc1": (0.5, 0.9), "pbc2": (1, 10)}
_ATAC_LIMITS = LIMITS | {"nrf": (0.5, 0.9), "pbc2": (1, 3)}
LEAST = {"nsc": 1.05, "rsc": 0.8, "frip": 0.2}
DIGITS = {"frip": 3, "nsc": 2, "rsc": 2}  # as each is shown
MOST_RATIO = 2  # for the rescue and self-consistency ratios
_CROWDED = 0.4  # a baseline that takes far more reads per base than a mammal's library has


def grade(metric: str, value: float | None, assay: str = DEFAULT_ASSAY) -> str:
    """ENCODE's word for a measure of complexity. PBC2 has none in the best case, when no place was seen twice."""
    compliant, unflagged = (_ATAC_LIMITS if ASSAYS[assay].cut_sites else LIMITS)[metric]
    return "ok" if value is None or value >= unflagged else "warning" if value >= compliant else "not compliant"


def weak_measures(strands: CrossCorrelation | None, frip: float | None, assay: str) -> list[str]:
    """The measures of enrichment that are low for this assay.

    NSC and RSC are for sharp ChIP peaks. Where reads crowd a small genome, NSC is near 1 whatever the signal.
    """
    judged: dict[str, float | None] = {}
    if ASSAYS[assay].cut_sites:
        judged = {"frip": frip}
    elif strands and not ASSAYS[assay].broad:
        judged = {"nsc": strands.nsc if strands.curve[-1] < _CROWDED else None, "rsc": strands.rsc}
    return [name for name, value in judged.items() if value is not None and value < LEAST[name]]


def reproducibility(true_pairs: list[int], pooled: int, halves: dict[str, int]) -> dict[str, Any]:
    """ENCODE's ratios and verdict, from the counts selected by pairs, pooled halves and each sample's halves."""
    spans = {"rescue_ratio": (max(true_pairs), pooled), "self_consistency_ratio": tuple(halves.values())}
    ratios = {name: max(counts) / min(counts) if min(counts) else None for name, counts in spans.items()}
    above = sum(ratio is None or ratio > MOST_RATIO for ratio in ratios.values())  # a count of 0 is no pass
    return ratios | {"verdict": ("pass", "borderline", "fail")[above]}
