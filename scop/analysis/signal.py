"""Reading tracks around a result's loci."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from scop.analysis.bigwigs import names_in
from scop.io.bigwig import BigWig
from scop.records.summaries.signal import BINS, REACH, Around, LociGroup, Signal, Track
from scop.results.comparison import Comparison
from scop.results.selections import own_sites

_MOST_LOCI, _MOST_ROWS = 1000, 100  # of a group, so that neither time nor size grows with the lists


def measure_signal(result: Comparison, tracks: Sequence[Track]) -> Signal | None:
    """The tracks at a comparison's loci. An unfitted one has no groups of loci to show."""
    summary = result.summary
    if not tracks or not summary.fitted:
        return None
    groups = _groups(_strongest_first(result.loci), summary.settings.threshold, summary.kind == "cobinding")
    return _measure(groups, tracks, whole_loci=not summary.pairing.has_windows)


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


def _strongest_first(loci: pd.DataFrame) -> pd.DataFrame:
    """The loci by their mean rank in the lists. Sorting by the signal would draw a pattern out of noise."""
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
    """The lone peaks likeliest to be near misses. Ranks say how many there are, but seldom make any one sure."""
    return alone[alone["cop"].rank(method="first", ascending=False) <= alone["cop"].sum() + 0.5]


def _matrix(file: BigWig, loci: pd.DataFrame, whole_loci: bool) -> np.ndarray:
    if whole_loci:
        third = np.maximum(loci["end"] - loci["start"], BINS)
        starts, ends = loci["start"] - third, loci["start"] + 2 * third
    else:
        starts, ends = loci["summit"] - REACH, loci["summit"] + REACH
    spelling = names_in(file.sizes, pd.unique(loci["chrom"]))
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
