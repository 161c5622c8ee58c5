"""ChIP-seq reads with known binding sites, over an uneven background that the input shares."""

from dataclasses import dataclass

import numpy as np

from scop.model.ranks import Floats, Ints

READ_LENGTH = 36

_BIN = 2000  # of the background
_MARGIN = 2000  # kept clear at chromosome ends
_FRAGMENT, _FRAGMENT_SD = 180, 25


@dataclass(frozen=True)
class Sites:
    position: Ints  # along the chromosomes laid end to end
    strength: Floats


@dataclass(frozen=True)
class Genome:
    chromosomes: int
    chromosome_length: int
    background: Floats  # the share of background reads in each bin

    @classmethod
    def random(cls, rng: np.random.Generator, size: int, chromosomes: int) -> "Genome":
        bins = size // chromosomes // _BIN
        background = rng.gamma(8, size=(chromosomes, bins))
        background[rng.random(background.shape) < 0.002] *= 6  # open chromatin and collapsed repeats
        background[:, [0, -1]] = 0
        return cls(chromosomes, bins * _BIN, background.ravel() / background.sum())

    @property
    def size(self) -> int:
        return self.chromosomes * self.chromosome_length

    @property
    def names(self) -> list[str]:
        return [f"chr{number + 1}" for number in range(self.chromosomes)]

    def two_factors(self, rng: np.random.Generator, sites: int, shared: float) -> tuple[Sites, Sites]:
        """Each factor's sites. The shared ones come first, and are alike in strength."""
        common = round(sites * shared)
        count = 2 * sites - common
        position = rng.integers(self.chromosomes, size=count) * self.chromosome_length
        position += rng.integers(_MARGIN, self.chromosome_length - _MARGIN, size=count)
        affinity = rng.normal(0, 0.8, count)
        first, second = (
            Sites(position[rows], np.exp(affinity[rows] + rng.normal(0, 0.4, sites)))
            for rows in (np.arange(sites), np.r_[:common, sites:count])
        )
        return first, second


@dataclass(frozen=True)
class Fragments:
    start: Ints
    length: Ints
    reverse: np.ndarray  # the strand of the first read
    mapq: np.ndarray


def sequence(
    rng: np.random.Generator, genome: Genome, count: int, sites: Sites | None = None, bound: float = 0.0
) -> Fragments:
    """One library, in which the share `bound` of the fragments covers a site."""
    distinct = round(count * 0.96)
    at_sites = round(distinct * bound) if sites else 0
    length = np.clip(rng.normal(_FRAGMENT, _FRAGMENT_SD, distinct), 2 * READ_LENGTH, 400).astype(np.int64)
    bins = np.repeat(np.arange(len(genome.background)), rng.multinomial(distinct - at_sites, genome.background))
    centre = bins * _BIN + rng.integers(_BIN, size=len(bins))
    if sites:
        strength = sites.strength * rng.lognormal(0, 0.25, len(sites.strength))  # varies between replicates
        site = np.repeat(sites.position, rng.multinomial(at_sites, strength / strength.sum()))
        centre = np.append(centre, site + rng.normal(0, 35, at_sites).astype(np.int64))
    reverse = rng.random(distinct) < 0.5
    copies = np.append(np.arange(distinct), rng.integers(distinct, size=count - distinct))  # PCR duplicates
    mapq = np.where(rng.random(count) < 0.05, np.uint8(3), np.uint8(42))
    return Fragments((centre - length // 2)[copies], length[copies], reverse[copies], mapq)
