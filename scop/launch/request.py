"""What `scop run` hands to the process in which Snakemake runs."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Request:
    cores: str | None = None
    only: Sequence[str] = ()  # groups
    slurm: bool = False
    account: str | None = None
    partition: str | None = None
    verbose: bool = False
    for_snakemake: Sequence[str] = ()
