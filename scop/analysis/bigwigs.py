"""A user's own tracks, checked against the lists that they are given for."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path

import pandas as pd

from scop.errors import InputError
from scop.genome.chromosomes import shared_names
from scop.io.bigwig import BigWig
from scop.lists.read import RankedList
from scop.records.summaries.signal import Track


def users_tracks(bigwigs: Sequence[str | os.PathLike[str]] | None, lists: Sequence[RankedList]) -> list[Track]:
    if bigwigs is None:
        return []
    paths = [Path(each) for each in ([bigwigs] if isinstance(bigwigs, str | os.PathLike) else bigwigs)]
    if len(paths) != len(lists):
        raise InputError(f"bigwigs has {len(paths)} for {len(lists)} lists. Give one for each, in the same order.")
    if any(ranked.holds_genes for ranked in lists):
        raise InputError("bigwigs are drawn around peaks, and these lists hold genes. Leave them out.")
    for path, ranked in zip(paths, lists, strict=True):
        _require_same_genome(path, ranked.rows, ranked.name)
    return [Track(j, str(path), "signal") for j, path in enumerate(paths, 1)]


def _require_same_genome(path: Path, peaks: pd.DataFrame, name: str) -> None:
    with BigWig(path) as file:
        sizes, theirs = file.sizes, ", ".join(list(file.sizes)[:3])
    last = peaks.groupby("chrom", observed=True)["start"].max()
    shared = names_in(sizes, last.index)
    if len(last) and not shared:
        raise InputError(
            f"{path} ({theirs}) shares no chromosome with {name} ({', '.join(last.index[:3])}). "
            "Give a track of the same genome."
        )
    for chromosome, spelled in shared.items():
        if (start := last[chromosome]) >= (size := sizes[spelled]):
            raise InputError(
                f"{name} has a peak at {chromosome}:{start:,}, but in {path} that chromosome ends at {size:,}. "
                "Give a track of the same assembly."
            )


def names_in(track: Collection[str], ours: Collection[str]) -> dict[str, str]:
    """How the track spells each of our chromosomes that it has."""
    common = shared_names([track, ours])
    theirs = {common[name]: name for name in track}
    return {name: theirs[common[name]] for name in ours if common[name] in theirs}
