"""What to ask of a cluster. Each amount doubles on a retry."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

type Amount = Callable[[Any, int], int]  # from a job's wildcards and the number of its attempt


def doubling(base: int) -> Amount:
    return lambda wildcards, attempt: base * 2 ** (attempt - 1)


def scaled(files: Callable[[Any], Iterable[Path]], base: int, per_gb: int) -> Amount:
    """An amount that follows the size of a job's files."""

    def amount(wildcards: Any, attempt: int) -> int:
        # Snakemake asks again just before it submits, when downloads are in place.
        size = sum(path.stat().st_size for path in files(wildcards) if path.exists())
        return doubling(round(base + per_gb * size / 1e9))(wildcards, attempt)

    return amount
