"""What to ask of a cluster: it follows the size of a job's sources, and doubles on each retry."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any


def scaled(files: Callable[[Any], Iterable[Path]], base: int, per_gb: int) -> Callable[[Any, int], int]:
    def amount(wildcards: Any, attempt: int) -> int:
        # Snakemake asks again just before it submits, when downloads are in place.
        size = sum(path.stat().st_size for path in files(wildcards) if path.exists())
        return round(base + per_gb * size / 1e9) * 2 ** (attempt - 1)

    return amount
