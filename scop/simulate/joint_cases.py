"""Three or more replicates whose truth is known. They extend the two-list model, and not the one that fits them."""

from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from scop.model.ranks import Flags, Floats
from scop.simulate.cases import CUTOFF


@dataclass(frozen=True)
class JointCase:
    """A locus is noise, one list's own signal, or a site, whose strength all lists that have it read alike."""

    loci: int
    pi_site: float
    pi_own: float  # of each list
    mu: tuple[float, ...]
    loading: float  # the correlation of a list's score with the site's strength
    sensitivity: float | tuple[float, ...] = 1.0  # the share of the sites that a list has as signal

    def with_repeat(self) -> "JointCase":
        """This case followed by as many lists again, each like its median list."""
        lists = len(self.mu)
        sensitivity = np.broadcast_to(self.sensitivity, lists).tolist()
        return replace(
            self,
            mu=(*self.mu, *[median(self.mu)] * lists),
            sensitivity=(*sensitivity, *[median(sensitivity)] * lists),
        )

    def draw(self, seed: int) -> tuple[Floats, Flags]:
        """The scores, and whether each is signal, of the loci that some list reports."""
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
