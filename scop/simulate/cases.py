"""Ranked lists drawn from the model itself: the paper's three cases, and four that it lacks."""

from dataclasses import dataclass

import numpy as np

from scop.model.ranks import Floats, Ints
from scop.settings import Kind

CLASSES = ("noise", "only_1", "only_2", "both")
CUTOFF = -1.65


@dataclass(frozen=True)
class Case:
    loci: int
    pi: tuple[float, float, float, float]
    mu: tuple[float, float]
    rho: float = 0.0
    kind: Kind = "replicates"
    signal: str = "normal"  # "heavy-tailed" and "two-humped" leave the model's family

    def draw(self, seed: int) -> tuple[Floats, Ints]:
        """Scores and classes of the loci that either list reports."""
        scores, classes = self.draw_all(seed)
        reported = ~np.isnan(scores).all(axis=1)
        return scores[reported], classes[reported]

    def draw_all(self, seed: int) -> tuple[Floats, Ints]:
        """Scores (−z, NaN where censored) and classes of every locus, in random order."""
        rng = np.random.default_rng(seed)
        classes = rng.choice(4, size=self.loci, p=self.pi)
        z = rng.standard_normal((self.loci, 2))
        both = classes == 3
        z[both, 1] = self.rho * z[both, 0] + np.sqrt(1 - self.rho**2) * z[both, 1]
        signal = z.copy()
        if self.signal == "heavy-tailed":  # Student's t on three degrees of freedom
            signal /= np.sqrt(rng.chisquare(3, (self.loci, 1)) / 3)
        elif self.signal == "two-humped":  # three sites in ten are far stronger
            signal -= 4.0 * (rng.random((self.loci, 1)) < 0.3)
        z = np.where(np.column_stack([classes % 2 == 1, classes >= 2]), signal + self.mu, z)
        return np.where(z <= CUTOFF, -z, np.nan), classes


PAPER_CASES = {
    "I": Case(10_000, (0.9, 0, 0, 0.1), (-5, -5)),
    "II": Case(1_000, (0.1, 0, 0, 0.9), (-5, -5)),
    "III": Case(10_000, (0.3, 0.5, 0, 0.2), (-3, -3)),
}
FURTHER_CASES = {
    "correlated replicates": Case(30_000, (0.8, 0, 0, 0.2), (-3.2, -3.2), rho=0.85),
    "one shallow replicate": Case(30_000, (0.75, 0, 0, 0.25), (-4, -2.4), rho=0.7),
    "partners with private sites": Case(40_000, (0.65, 0.08, 0.12, 0.15), (-3.5, -3.2), 0.6, "cobinding"),
    "unrelated factors": Case(20_000, (0.7, 0.15, 0.15, 0), (-3.5, -3.5), kind="cobinding"),
}
