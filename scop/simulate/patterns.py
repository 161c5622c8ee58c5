"""Lists of factors that bind in planted patterns, or independently."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from scop.io.tsv import write_tsv
from scop.model.ranks import Floats, Ints

_CHROMOSOMES, _LENGTH = 4, 50_000_000
_WIDTH, _JITTER = 200, 25


@dataclass(frozen=True)
class Planted:
    """A kind of site: how many there are, and the lists, counted from 0, that tend to hold them."""

    sites: int
    lists: Sequence[int]
    chance: float = 0.9  # that one of those lists holds a site


@dataclass(frozen=True)
class PatternCase:
    lists: int
    planted: Sequence[Planted] = ()
    stray_chance: float = 0.02  # that any other list holds a planted site
    own_sites: int = 1000  # of each list, at random places

    def draw(self, rng: np.random.Generator) -> tuple[Floats, Ints]:
        """Scores, as sites × lists with NaN for absent; and each site's place in `planted`, or −1 for an own site."""
        chances = np.full((len(self.planted), self.lists), self.stray_chance, dtype=float)
        for k, kind in enumerate(self.planted):
            chances[k, list(kind.lists)] = kind.chance
        truth = np.repeat(np.arange(len(self.planted)), np.array([kind.sites for kind in self.planted], dtype=int))
        own = np.repeat(np.eye(self.lists, dtype=bool), self.own_sites, axis=0)
        held = np.vstack([rng.random((len(truth), self.lists)) < chances[truth], own])
        scores = np.full(held.shape, np.nan)
        scores[held] = 2 + rng.exponential(10, held.sum())
        return scores, np.append(truth, np.full(len(own), -1))


def write_factors(case: PatternCase, seed: int, folder: Path) -> pd.DataFrame:
    """Write F1.narrowPeak, F2.narrowPeak and so on. Returns each site's `chrom`, `summit` and `planted`."""
    rng = np.random.default_rng(seed)
    scores, truth = case.draw(rng)
    chromosomes = np.array([f"chr{n + 1}" for n in range(_CHROMOSOMES)])
    chrom, summit = rng.choice(chromosomes, len(truth)), rng.integers(_WIDTH, _LENGTH, len(truth))
    folder.mkdir(parents=True, exist_ok=True)
    for j, column in enumerate(scores.T, 1):
        held = np.flatnonzero(~np.isnan(column))
        start = summit[held] + rng.integers(-_JITTER, _JITTER + 1, len(held)) - _WIDTH // 2
        peaks = pd.DataFrame({"chrom": chrom[held], "start": start, "end": start + _WIDTH}).assign(
            name="simulated", score=0, strand=".", signal=column[held], p=column[held], q=-1, peak=_WIDTH // 2
        )
        write_tsv(peaks, folder / f"F{j}.narrowPeak", header=False)
    return pd.DataFrame({"chrom": chrom, "summit": summit, "planted": truth})
