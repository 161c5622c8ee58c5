"""The ChIP's depth and the depth expected without binding, base by base, as `macs3 callpeak -B` defines them.

They are computed here from the packed reads, because MACS3 would hand them over as gigabytes of text.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scop.genome.chromosomes import shared_names
from scop.reads.library import REVERSE, Library, Reads, ends, starts
from scop.reads.macs import background_windows
from scop.records.peaks import Background

_AT_ONCE = 30_000  # reads, so that a stretch's arrays stay in the processor's cache
_LONGEST_STRETCH = 2**26  # bp, so that a position in it and a kind of event fit 32 bits

type Positions = NDArray[np.int64]
type Spans = tuple[Positions, Positions]  # starts and ends, each sorted on its own


class Stretch(NamedTuple):
    """Runs of bases over which nothing changes. `edges` holds one more than the others."""

    edges: Positions
    depth: NDArray[np.int32]
    expected: NDArray[np.float32]


@dataclass
class Pileup:
    """The depths of some libraries of one layout, both on the scale of the ChIP's number of reads."""

    chips: Sequence[Library]
    controls: Sequence[Library]
    genome_size: float
    fragment_length: int  # to which single reads are extended
    centred: bool = False  # on the 5′ end, as for cut sites
    background: Background = "local"

    def __post_init__(self) -> None:
        self._paired, count = self.chips[0].paired, sum(map(len, self.chips))
        bases = sum(chip.bases() for chip in self.chips) if self._paired else count * self.fragment_length
        self._floor = np.float32(bases / self.genome_size)
        spelling = shared_names(library.reads for library in (*self.chips, *self.controls))
        self._chip_reads = _by_chromosome(self.chips, spelling)
        self._background_reads = _by_chromosome(self.controls or self.chips, spelling)
        self._weights = self._window_weights(count, bases) if self.background == "local" else {}

    def _window_weights(self, fragments: int, bases: int) -> dict[int, np.float32]:
        """For each width of window, what one read end of the background adds to the expected depth."""
        mean = bases // fragments
        small, large = background_windows(mean)
        # Without a control, the ChIP is its own background, and only the widest window is blind enough to a peak.
        widths = (mean, small, large) if self.controls else (large,)
        tags = sum(len(library) * library.reads_per_fragment for library in self.controls or self.chips)
        weights = {width: np.float32(bases / tags / width) for width in widths}
        if self.controls and self._paired:  # the mean length is not whole, and MACS3 weighs its window as if it were
            weights[mean] = np.float32(fragments / tags)
        return weights

    def chromosomes(self) -> list[str]:
        """Their names as the peaks have them. As in MACS3, a chromosome needs reads of both ChIP and control."""
        return [name for name in self._chip_reads if name in self._background_reads]

    def end_of_last_read(self, chromosome: str) -> int:
        parts = self._chip_reads[chromosome] + self._background_reads[chromosome]
        return max(int(ends(reads).max()) for reads in parts)

    def along(self, chromosome: str, size: int) -> Iterator[Stretch]:
        layers = [self._fragments(np.concatenate(self._chip_reads[chromosome]))]
        if self._weights:
            plus, minus = self._five_prime_ends(np.concatenate(self._background_reads[chromosome]))
            layers += [self._windows(plus, minus, width) for width in self._weights]
        marks = np.concatenate([layer[0][_AT_ONCE::_AT_ONCE] for layer in layers[:2]])
        for low, high in pairwise(np.unique(np.clip([*range(0, size, _LONGEST_STRETCH), *marks, size], 0, size))):
            edges, (depth, *counts) = _depths(layers, low, high)
            expected = np.full(len(depth), self._floor)
            for count, weight in zip(counts, self._weights.values(), strict=True):
                np.maximum(expected, count.astype(np.float32) * weight, out=expected)
            yield Stretch(edges, depth, expected)

    def _five_prime_ends(self, reads: Reads) -> tuple[Positions, Positions]:
        if self._paired:
            return starts(reads), ends(reads)
        reverse = reads & REVERSE > 0
        return starts(reads.compress(~reverse)), ends(reads.compress(reverse))

    def _fragments(self, reads: Reads) -> Spans:
        plus, minus = self._five_prime_ends(reads)
        if self._paired:
            return np.sort(plus), np.sort(minus)
        behind = self.fragment_length // 2 if self.centred else 0
        begin = np.sort(np.append(plus - behind, minus + behind - self.fragment_length))
        return begin, begin + self.fragment_length

    def _windows(self, plus: Positions, minus: Positions, width: int) -> Spans:
        if self._paired:
            width -= width % 2
        begin = np.sort(np.append(plus - width // 2, minus + width // 2 - width))
        return begin, begin + width


def _by_chromosome(libraries: Sequence[Library], spelling: dict[str, str]) -> dict[str, list[Reads]]:
    parts: dict[str, list[Reads]] = {}
    for library in libraries:
        for name, reads in library.reads.items():
            parts.setdefault(spelling[name], []).append(reads)
    return parts


def _depths(layers: list[Spans], low: int, high: int) -> tuple[Positions, list[NDArray[np.int32]]]:
    """Every position in [low, high] at which a span begins or ends, and each layer's depth between them."""
    # An event is a position, and then four bits for its layer and whether it is an end. The first only marks `low`.
    events, depths_at_low = [np.array([15], dtype=np.int32)], []
    for number, layer in enumerate(layers):
        passed = []
        for is_end, positions in enumerate(layer):
            first, last = np.searchsorted(positions, [low, high])
            events.append((positions[first:last] - low).astype(np.int32) << 4 | 2 * number + is_end)
            passed.append(first)
        depths_at_low.append(int(passed[0] - passed[1]))
    merged = np.sort(np.concatenate(events))
    position, kind = merged >> 4, (merged & 15).astype(np.int8)
    last_here = np.flatnonzero(np.append(position[:-1] != position[1:], True))
    depths = []
    for number, depth in enumerate(depths_at_low):
        steps = ((kind == 2 * number).view(np.int8) - (kind == 2 * number + 1).view(np.int8)).astype(np.int32)
        steps[0] += depth
        depths.append(np.cumsum(steps, out=steps).take(last_here))
    return np.append(position.take(last_here) + low, high), depths
