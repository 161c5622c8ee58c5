"""Strand cross-correlation, with NSC and RSC as ENCODE reports them. docs/tracks.md gives the steps."""

import numpy as np
from numpy.typing import NDArray

from scop.genome.organelles import organelles
from scop.reads.library import REVERSE, Library, Reads, ends, first_reads, starts
from scop.records.cross_correlation import SHIFTS, CrossCorrelation

MOST_READS = 15_000_000
PHANTOM_REACH = 10  # bp around the read length

_BIN = SHIFTS.step
_SHIFTS = np.array(SHIFTS)
_LAGS = _SHIFTS // _BIN
_LONGEST_FRAGMENT = 700  # sonication leaves none so long, so a peak past it is noise
_NEAR = 25  # bp: fragments that vary by this much leave no peak of their own so close to the read length
_SHOULDERS = np.array([-20, -15, 15, 20]) // _BIN

type Curve = NDArray[np.float64]  # at each of SHIFTS
type Counts = tuple[NDArray[np.int64], NDArray[np.int64]]  # sorted places, and the tags at each


def cross_correlation(library: Library, shortest_fragment: int) -> CrossCorrelation | None:
    """The curve of a library that still has its duplicates, or None if no chromosome has enough on both strands."""
    left_out = organelles(library.reads)
    chromosomes = [reads for name, reads in library.reads.items() if name not in left_out]
    share, rng = MOST_READS / max(sum(map(len, chromosomes)), 1), np.random.default_rng(0)
    total, weight, used = np.zeros(len(SHIFTS)), 0, 0
    for reads in chromosomes:
        reads = reads[rng.random(len(reads), dtype=np.float32) < share] if share < 1 else reads
        used += len(reads)
        strands = _tags(first_reads(reads, library.read_length) if library.paired else reads)
        if strands and (curve := _correlation(*strands)) is not None:
            tags = sum(int(count.sum()) for _, count in strands)
            total, weight = total + tags * curve, weight + tags
    if not weight:
        return None
    mean_fragment = library.bases() / len(library) if library.paired else None
    return _summarise(total / weight, used, library.read_length, shortest_fragment, mean_fragment)


def _tags(reads: Reads) -> list[Counts] | None:
    """Each strand's 5′ ends in bins, without the towers that artefacts raise."""
    plus, minus = reads[reads & REVERSE == 0], reads[reads & REVERSE > 0]
    if min(len(plus), len(minus)) < 2:
        return None
    strands = [_counted(starts(plus)), _counted(ends(minus))]
    towers = _towers(*strands)
    binned = []
    for place, count in strands:
        kept = ~np.isin(place, towers)
        if not kept.any():
            return None
        bins = (2 * place[kept] + _BIN) // (2 * _BIN)
        firsts = np.flatnonzero(np.diff(bins, prepend=-1))
        binned.append((bins[firsts], np.add.reduceat(count[kept], firsts)))
    most = 10 * np.concatenate([count for _, count in binned]).mean()
    return [(bins[count < most], count[count < most]) for bins, count in binned]


def _counted(places: NDArray[np.int64]) -> Counts:
    places = np.sort(places, kind="stable")  # they are nearly in order, of which np.unique makes no use
    firsts = np.flatnonzero(np.diff(places, prepend=-1))
    return places[firsts], np.diff(firsts, append=len(places))


def _towers(plus: Counts, minus: Counts) -> NDArray[np.int64]:
    counts = np.sort(np.append(plus[1], minus[1]))
    usual = counts[: max(int(len(counts) * 0.999), 2)]
    mean, spread = usual.mean(), np.sqrt(usual.var(ddof=1) + 0.1)
    high, extreme = ([place[count > np.ceil(mean + z * spread)] for place, count in (plus, minus)] for z in (5, 15))
    return np.concatenate([np.intersect1d(*high), *extreme])


def _correlation(plus: Counts, minus: Counts) -> NDArray[np.float64] | None:
    if not (len(plus[0]) and len(minus[0])):
        return None
    first = min(plus[0][0], minus[0][0])
    bins = float(max(plus[0][-1], minus[0][-1]) - first + 1)
    if bins < len(SHIFTS):
        return None
    sums = np.array([plus[1].sum(), minus[1].sum()], dtype=float)
    means = sums * _BIN / bins  # five times the true means: ENCODE's figures and thresholds rest on this
    squares = np.array([plus[1] @ plus[1], minus[1] @ minus[1]]) - 2 * means * sums + bins * means**2
    products = _products((plus[0] - first, plus[1]), (minus[0] - first, minus[1]), int(bins))
    return (products - means @ sums[::-1] + bins * means.prod()) / np.sqrt(squares.prod())


def _products(plus: Counts, minus: Counts, bins: int) -> NDArray[np.float64]:
    """For each lag, the sum over bins of the plus strand's count times the minus strand's that far on."""
    if len(plus[0]) * len(minus[0]) > 0.01 * bins**2:  # a small genome, with most bins filled
        one, other = np.zeros(bins), np.zeros(bins + len(_LAGS) - 1)
        one[plus[0]], other[minus[0] - _LAGS[0]] = plus[1], minus[1]
        return np.correlate(other, one)
    total = np.zeros(len(_LAGS))
    place, count = np.append(minus[0], bins + 2 * len(_LAGS)), np.append(minus[1], 0).astype(float)
    for part in np.array_split(np.arange(len(plus[0])), len(plus[0]) // 50_000 + 1):
        origin, weight = plus[0][part] + _LAGS[0], plus[1][part].astype(float)
        partner = np.searchsorted(place, origin)
        while len(partner):  # every plus tag steps to its next neighbour, until that is out of reach
            lag = place[partner] - origin
            near = np.flatnonzero(lag < len(_LAGS))
            origin, weight, partner = origin[near], weight[near], partner[near]
            total += np.bincount(lag[near], weight * count[partner], len(_LAGS))
            partner += 1
    return total


def _summarise(
    curve: Curve, reads: int, read_length: int, shortest: int, mean_fragment: float | None
) -> CrossCorrelation:
    baseline = curve[-1]
    phantom = _highest(curve, min(read_length, SHIFTS[-1]) - PHANTOM_REACH, read_length + 8)
    hill = _hill_at_read_length(curve, read_length, shortest, mean_fragment)
    peak = _peak_past(curve, max(read_length + PHANTOM_REACH, shortest)) if hill is None else hill
    found = CrossCorrelation(
        reads=reads,
        read_length=read_length,
        curve=curve.round(8).tolist(),
        fragment_length=None,
        phantom_length=SHIFTS[phantom],
        nsc=None,
        rsc=None,
        clear=False,
        fragments_as_long_as_reads=hill is not None,
    )
    if peak is not None:
        found.fragment_length, found.clear = SHIFTS[peak], _stands_out(curve, peak)
        found.nsc = float(curve[peak] / baseline) if baseline > 0 else None
        if hill is None and curve[phantom] > baseline:
            found.rsc = float((curve[peak] - baseline) / (curve[phantom] - baseline))
    return found


def _highest(curve: Curve, first_shift: float, last_shift: float) -> int:
    """The index of the curve's highest point between two shifts."""
    between = np.flatnonzero((first_shift <= _SHIFTS) & (last_shift >= _SHIFTS))
    return int(between[curve[between].argmax()])


def _peak_past(curve: Curve, shift: int) -> int | None:
    """The index of the highest local maximum past a shift."""
    maxima = 1 + np.flatnonzero((curve[1:-1] > curve[:-2]) & (curve[1:-1] >= curve[2:]))
    maxima = maxima[_SHIFTS[maxima] > shift]
    return int(maxima[curve[maxima].argmax()]) if len(maxima) else None


def _stands_out(curve: Curve, peak: int) -> bool:
    far = curve[_SHIFTS > _LONGEST_FRAGMENT]
    return bool(SHIFTS[peak] <= _LONGEST_FRAGMENT and curve[peak] > np.median(far) + 5 * far.std())


def _hill_at_read_length(curve: Curve, read_length: int, shortest: int, mean_fragment: float | None) -> int | None:
    """The index of the fragments' peak, if they are no longer than the reads, so that it covers the phantom.

    Pairs give their length. Otherwise the shape tells: a phantom is a spike, but fragments vary and raise a hill.
    """
    if mean_fragment and mean_fragment <= read_length + _NEAR:
        return _highest(curve, mean_fragment - _NEAR, mean_fragment + _NEAR)
    top = _highest(curve, shortest, _LONGEST_FRAGMENT)
    if not (shortest < SHIFTS[top] <= read_length + PHANTOM_REACH and _stands_out(curve, top)):
        return None
    height = curve - curve[-1]
    return top if height[top + _SHOULDERS].mean() > 0.75 * height[top] else None
