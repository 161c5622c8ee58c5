"""ATAC-seq fragments with known open sites, as an aligner leaves them: not yet shifted."""

import numpy as np

from scop.simulate.reads import READ_LENGTH, Fragments, Genome, Sites, sequence

_OPEN_SD = 45  # of the cuts around a site
_DUPLICATED = 9  # bp that Tn5 copies to both sides of a cut


def transpose(rng: np.random.Generator, genome: Genome, count: int, sites: Sites, in_sites: float = 0.3) -> Fragments:
    """One library, in which the share `in_sites` of the fragments has a cut in an open site."""
    background = sequence(rng, genome, count - round(count * in_sites))
    strength = sites.strength * rng.lognormal(0, 0.25, len(sites.strength))
    site = np.repeat(sites.position, rng.multinomial(count - len(background.start), strength / strength.sum()))
    cut, other = (site + rng.normal(0, _OPEN_SD, len(site)).astype(np.int64) for _ in range(2))
    # The other cut is in the same open stretch, or a nucleosome away.
    other += rng.choice([0, -200, 200], len(site), p=[0.6, 0.2, 0.2])
    length = np.maximum(np.abs(cut - other) + _DUPLICATED, READ_LENGTH)
    return Fragments(
        np.append(background.start, np.minimum(cut, other) - _DUPLICATED // 2),
        np.append(background.length, length),
        np.append(background.reverse, rng.random(len(site)) < 0.5),
        np.append(background.mapq, np.full(len(site), 42, dtype=np.uint8)),
    )
