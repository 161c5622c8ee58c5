"""Three or more replicates, drawn from the joint model."""

from dataclasses import dataclass

import numpy as np

from scop.model.ranks import Flags, Floats
from scop.simulate.cases import CUTOFF


@dataclass(frozen=True)
class JointCase:
    loci: int
    pi_site: float
    pi_own: float  # of each list
    mu: tuple[float, ...]
    loading: float
    sensitivity: float | tuple[float, ...] = 1.0

    def draw(self, seed: int) -> tuple[Floats, Flags]:
        """As `draw_all`, for the loci that some list reports."""
        scores, signal = self.draw_all(seed)
        reported = ~np.isnan(scores).all(axis=1)
        return scores[reported], signal[reported]

    def draw_all(self, seed: int) -> tuple[Floats, Flags]:
        """Loci × lists: the scores (−z, NaN where censored), and whether each is signal."""
        rng, lists = np.random.default_rng(seed), len(self.mu)
        shares = [*[self.pi_own] * lists, self.pi_site, 1 - self.pi_site - lists * self.pi_own]
        classes = rng.choice(lists + 2, size=(self.loci, 1), p=shares)
        site, noise = classes == lists, rng.standard_normal((self.loci, lists))
        signal = (classes == np.arange(lists)) | site & (rng.random(noise.shape) < self.sensitivity)
        strength = rng.standard_normal((self.loci, 1))
        z = np.where(signal, self.mu + self.loading * strength + np.sqrt(1 - self.loading**2) * noise, noise)
        return np.where(z <= CUTOFF, -z, np.nan), signal


JOINT_CASES = {
    "three good": JointCase(30_000, 0.2, 0, (-3.2,) * 3, 0.92),
    "three shallow": JointCase(30_000, 0.25, 0, (-2.4,) * 3, 0.8),
    "uneven": JointCase(30_000, 0.2, 0.01, (-4, -3, -2.4), 0.85, 0.95),
    "four, one failed": JointCase(30_000, 0.2, 0.02, (-3.2,) * 4, 0.9, (1, 1, 1, 0.1)),
}
