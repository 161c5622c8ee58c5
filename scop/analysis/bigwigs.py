"""A user's own tracks, checked against the lists that they are given for."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.findings.words import in_words
from scop.genome.chromosomes import shared_names
from scop.io.bigwig import BigWig
from scop.lists.read import RankedList
from scop.records.lists import score_columns
from scop.records.notices import Notice
from scop.records.summaries.signal import Track

_FEWEST_LOCI, _MOST_LOCI = 100, 1000  # at which the order of the tracks is checked
_FOLLOWS, _CLEARLY_BETTER = 0.3, 0.05  # rank correlations of a track with a list


def users_tracks(bigwigs: Sequence[str | os.PathLike[str]] | None, lists: Sequence[RankedList]) -> list[Track]:
    if bigwigs is None:
        return []
    paths = [Path(each) for each in ([bigwigs] if isinstance(bigwigs, str | os.PathLike) else bigwigs)]
    if len(paths) != len(lists):
        raise InputError(f"bigwigs has {len(paths)} for {len(lists)} lists. Give one for each, in the same order.")
    if any(ranked.holds_genes for ranked in lists):
        raise InputError("bigwigs are drawn around peaks, and these lists hold genes. Leave them out.")
    for path, ranked in zip(paths, lists, strict=True):
        with BigWig(path) as file:
            _require_same_genome(file, ranked.rows, ranked.name)
            ranked.chromosome_lengths = file.sizes | ranked.chromosome_lengths
    return [Track(j, str(path), "signal") for j, path in enumerate(paths, 1)]


def about_order(loci: pd.DataFrame, names: Sequence[str], tracks: Sequence[Track]) -> list[Notice]:
    """A warning where the tracks follow the lists' ranks clearly better in another order."""
    if len(tracks) < len(names) or len(loci) < _FEWEST_LOCI:
        return []
    from scipy.optimize import linear_sum_assignment

    rows = np.unique(np.linspace(0, len(loci) - 1, _MOST_LOCI).astype(int))
    ranks = loci[score_columns(len(names))].iloc[rows].rank(na_option="top")  # a list ranks those it lacks lowest
    signals = [_means_at(loci.iloc[rows], Path(track.source)).rank() for track in tracks]
    with np.errstate(invalid="ignore", divide="ignore"):  # a flat track follows no list
        follows = np.nan_to_num([[signal.corr(ranks[column]) for column in ranks] for signal in signals])
    best = linear_sum_assignment(follows, maximize=True)[1]
    moved = np.flatnonzero(best != np.arange(len(best)))
    better = follows[moved, best[moved]]
    if not len(moved) or better.mean() < _FOLLOWS or (better - follows[moved, moved]).mean() < _CLEARLY_BETTER:
        return []
    swaps = in_words([f"{tracks[k].source} follows {names[best[k]]} better than {names[k]}" for k in moved.tolist()])
    return [Notice("bigwigs_order", f"The tracks seem to be in the wrong order: {swaps}. Order them as the lists.")]


def _means_at(loci: pd.DataFrame, path: Path) -> pd.Series:
    means = pd.Series(np.nan, loci.index)
    with BigWig(path) as file:
        spelling = names_in(file.sizes, pd.unique(loci["chrom"]))
        for row, chromosome, start, end in loci[["chrom", "start", "end"]].itertuples():
            if chromosome in spelling and end <= file.sizes[spelling[chromosome]]:
                means[row] = file.means(spelling[chromosome], start, end, 1)[0]
    return means


def _require_same_genome(file: BigWig, peaks: pd.DataFrame, name: str) -> None:
    path, sizes, theirs = file.path, file.sizes, ", ".join(list(file.sizes)[:3])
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
