"""Reading tracks around a result's loci."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.genome.chromosomes import shared_names
from scop.io.bigwig import BigWig
from scop.lists.read import RankedList
from scop.records.lists import PairedOn
from scop.records.summaries.signal import BINS, REACH, Around, LociGroup, Signal, Track
from scop.results.selections import own_sites
from scop.settings import Settings

_MOST_LOCI, _MOST_ROWS = 1000, 100  # of a group, so that neither time nor size grows with the lists


def measure_signal(loci: pd.DataFrame, tracks: Sequence[Track], settings: Settings, pairing: str) -> Signal | None:
    """`pairing` is the summary's word for it. An unfitted result has no groups of loci to show."""
    if not tracks or loci["cop"].isna().all():
        return None
    groups = _groups(_strongest_first(loci), settings.threshold, settings.kind == "cobinding")
    return _measure(groups, tracks, whole_loci=not PairedOn(pairing).has_windows)


def measure_groups(groups: Mapping[str, pd.DataFrame], tracks: Sequence[Track], whole_loci: bool) -> Signal | None:
    """The tracks at groups of loci, by label. Each has chrom, start, end and summit, strongest first."""
    if not tracks:
        return None
    return _measure(((LociGroup("named", label=label), loci) for label, loci in groups.items()), tracks, whole_loci)


def _measure(groups: Iterable[tuple[LociGroup, pd.DataFrame]], tracks: Sequence[Track], whole_loci: bool) -> Signal:
    sampled = []
    for group, members in groups:
        if len(members):
            group.loci, group.measured = len(members), min(len(members), _MOST_LOCI)
            sampled.append((group, members.iloc[np.linspace(0, group.loci - 1, group.measured).round()]))
    for track in tracks:
        with BigWig(Path(track.source)) as file:
            for group, sample in sampled:
                group.tracks.append(_around(_matrix(file, sample, whole_loci), whole_loci))
    return Signal(whole_loci, list(tracks), [group for group, _ in sampled])


def checked_bigwigs(bigwigs: Sequence[str | os.PathLike[str]] | None, lists: Sequence[RankedList]) -> dict[str, Path]:
    """A user's own tracks, by the name of the list that each is for."""
    if bigwigs is None:
        return {}
    paths = [Path(each) for each in ([bigwigs] if isinstance(bigwigs, str | os.PathLike) else bigwigs)]
    if len(paths) != len(lists):
        raise InputError(f"bigwigs has {len(paths)} for {len(lists)} lists. Give one for each, in the same order.")
    if any(ranked.holds_genes for ranked in lists):
        raise InputError("bigwigs are drawn around peaks, and these lists hold genes. Leave them out.")
    for path, ranked in zip(paths, lists, strict=True):
        _require_same_genome(path, ranked.rows, ranked.name)
    return {ranked.name: path for ranked, path in zip(lists, paths, strict=True)}


def tracks_of(lists: Sequence[RankedList], bigwigs: Mapping[str, Path]) -> list[Track]:
    return [Track(j, str(bigwigs[each.name]), "signal") for j, each in enumerate(lists, 1) if each.name in bigwigs]


def _require_same_genome(path: Path, peaks: pd.DataFrame, name: str) -> None:
    with BigWig(path) as file:
        sizes, theirs = file.sizes, ", ".join(list(file.sizes)[:3])
    last = peaks.groupby("chrom", observed=True)["start"].max()
    shared = _names_in(sizes, last.index)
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


def _names_in(track: Collection[str], ours: Collection[str]) -> dict[str, str]:
    """How the track spells each of our chromosomes that it has."""
    common = shared_names([track, ours])
    theirs = {common[name]: name for name in track}
    return {name: theirs[common[name]] for name in ours if common[name] in theirs}


def _strongest_first(loci: pd.DataFrame) -> pd.DataFrame:
    """By rank in the lists, and never by the signal: that would draw a pattern out of noise."""
    ranks = loci.filter(regex=r"^score_\d+$").rank(ascending=False, pct=True)
    return loci.iloc[np.argsort(ranks.mean(axis=1).to_numpy(), kind="stable")]


def _groups(loci: pd.DataFrame, threshold: float, cobinding: bool) -> Iterator[tuple[LociGroup, pd.DataFrame]]:
    selected, listed = loci["global_idr"] <= threshold, loci.filter(regex=r"^score_\d+$").notna()
    alone = listed.sum(axis=1) == 1
    if not cobinding:
        yield LociGroup("selected", None), loci[selected]
        for j in (1, 2) if listed.shape[1] == 2 else ():
            yield LociGroup("near_miss", j), loci[selected & alone & listed[f"score_{j}"]]
        yield LociGroup("rejected", None), loci[~selected]
        return
    missed = {j: _likeliest_shared(loci[alone & listed[f"score_{j}"]]) for j in (1, 2)}
    yield LociGroup("shared", None), loci[selected & ~alone]
    for j in (1, 2):
        yield LociGroup("near_miss", j), missed[j]
    for j in (1, 2):
        yield LociGroup("own", j), own_sites(loci, j, threshold).drop(missed[j].index, errors="ignore")


def _likeliest_shared(alone: pd.DataFrame) -> pd.DataFrame:
    """Ranks say how many of these are near misses, but seldom make any one of them sure. So take that many."""
    return alone[alone["cop"].rank(method="first", ascending=False) <= alone["cop"].sum() + 0.5]


def _matrix(file: BigWig, loci: pd.DataFrame, whole_loci: bool) -> np.ndarray:
    if whole_loci:
        third = np.maximum(loci["end"] - loci["start"], BINS)
        starts, ends = loci["start"] - third, loci["start"] + 2 * third
    else:
        starts, ends = loci["summit"] - REACH, loci["summit"] + REACH
    spelling = _names_in(file.sizes, pd.unique(loci["chrom"]))
    matrix = np.full((len(loci), BINS), np.nan)
    for row, (chromosome, start, end) in enumerate(zip(loci["chrom"], starts.tolist(), ends.tolist(), strict=True)):
        name = spelling.get(chromosome)
        if name and start < file.sizes[name]:
            matrix[row] = file.means(name, start, end, BINS)
    return np.where(np.isfinite(matrix), matrix, np.nan)


def _around(matrix: np.ndarray, whole_loci: bool) -> Around:
    half = BINS // 6 if whole_loci else 100 * BINS // (2 * REACH)
    centre = matrix[:, BINS // 2 - half : BINS // 2 + half]
    return Around(
        centre=_mean(centre),
        flanks=_mean(np.hstack([matrix[:, : BINS // 6], matrix[:, -BINS // 6 :]])),
        off_track=int(np.isnan(centre).all(axis=1).sum()),
        profile=[_mean(column) for column in matrix.T],
        rows=[
            [float(f"{value:.3g}") for value in np.nansum(part, axis=0) / np.maximum(np.isfinite(part).sum(axis=0), 1)]
            for part in np.array_split(matrix, min(len(matrix), _MOST_ROWS))
        ],
    )


def _mean(values: np.ndarray) -> float | None:
    return float(f"{np.nanmean(values):.4g}") if np.isfinite(values).any() else None
