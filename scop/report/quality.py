"""ENCODE's quality standards for ChIP-seq."""

from typing import Any

# Below the first value a library is not compliant; below the second it draws a warning.
LIMITS = {"nrf": (0.5, 0.8), "pbc1": (0.5, 0.9), "pbc2": (1, 10)}


def grade(metric: str, value: float | None) -> str:
    """PBC2 has no value when no location was seen twice, which is as good as it gets."""
    compliant, unflagged = LIMITS[metric]
    return "ok" if value is None or value >= unflagged else "warning" if value >= compliant else "not compliant"


def reproducibility(true_pairs: list[int], pooled: int, halves: dict[str, int]) -> dict[str, Any]:
    """From the loci selected between replicates, between pooled halves, and between each sample's halves."""
    spans = {"rescue_ratio": (max(true_pairs), pooled), "self_consistency_ratio": tuple(halves.values())}
    ratios = {name: max(counts) / min(counts) if min(counts) else None for name, counts in spans.items()}
    above = sum(ratio is None or ratio > 2 for ratio in ratios.values())  # a count of 0 is no pass
    uneven = max(halves.values()) > 2 * min(halves.values())
    return ratios | {
        "verdict": ("pass", "borderline", "fail")[above],
        "weakest": min(halves, key=halves.__getitem__) if uneven else None,
    }
