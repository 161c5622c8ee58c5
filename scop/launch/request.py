"""What `scop run` hands to the process in which Snakemake runs."""

from msgspec import Struct


class Request(Struct, kw_only=True):
    cores: str | None = None
    only: list[str] = []  # groups
    slurm: bool = False
    account: str | None = None
    partition: str | None = None
    verbose: bool = False
    for_snakemake: list[str] = []
