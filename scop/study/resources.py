"""What to ask of a cluster: it follows the size of a job's sources, and doubles on each retry."""

from collections.abc import Callable, Sequence

from scop.study.wiring import Wiring


def scaled(wiring: Wiring, rule: str, base: int, per_gb: int) -> Callable[[Sequence[str], int], int]:
    def amount(wildcards: Sequence[str], attempt: int) -> int:
        # Snakemake asks again just before it submits, when downloads are in place.
        size = sum(path.stat().st_size for path in wiring.find(rule, wildcards).weighed if path.exists())
        return round(base + per_gb * size / 1e9) * 2 ** (attempt - 1)

    return amount
