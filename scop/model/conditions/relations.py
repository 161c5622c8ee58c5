"""How alike samples are, by their counts at the same sites."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median, median_low

import numpy as np

from scop.model.conditions.design import Labelled
from scop.model.ranks import Floats, Ints

CLEARLY_FURTHER = 1.5  # times as far from its own group as from another
LEAST_GAP = 0.25  # between those two distances, in log2: a smaller one matters to nobody
_CELLS_AT_ONCE = 4_000_000


@dataclass(frozen=True)
class Likeness:
    """Of the samples' levels, which are log2(count + 1) with the counts scaled to the mean number of fragments."""

    distances: Floats  # the root mean square difference
    correlations: Floats  # Pearson's; NaN for a sample whose levels are all alike
    components: Floats  # each sample's place on the first two principal components, in the units of the distances
    explained: Floats  # the share of the variance along each


def likeness(counts: Ints, fragments: Floats) -> Likeness:
    """`counts` has a row for each site. It is read in portions, so it may lie on disk."""
    sites, samples = counts.shape
    scale, step = fragments.mean() / fragments, max(_CELLS_AT_ONCE // samples, 1)
    means, products = np.zeros(samples), np.zeros((samples, samples))
    for first in range(0, sites, step):
        levels = np.log2(counts[first : first + step] * scale + 1)
        means += levels.sum(axis=0) / sites
        products += levels.T @ levels / sites
    squares, covariances = np.diag(products), products - np.outer(means, means)
    distances = np.sqrt(np.maximum(squares[:, None] + squares - 2 * products, 0))
    variances = np.diag(covariances)
    spreads = np.sqrt(np.where(variances > 1e-9, variances, np.nan))
    correlations = np.clip(covariances / np.outer(spreads, spreads), -1, 1)
    return Likeness(distances, correlations, *_principal_components(products))


def _principal_components(products: Floats) -> tuple[Floats, Floats]:
    centring = np.eye(len(products)) - 1 / len(products)
    variances, directions = np.linalg.eigh(centring @ products @ centring)
    variances, directions = np.maximum(variances[::-1], 0), directions[:, ::-1][:, :2]
    directions = directions * np.where(directions[0] > 0, -1, 1)  # the first sample lies left and below, on any machine
    return directions * np.sqrt(variances[:2]), variances[:2] / max(variances.sum(), 1e-9)


def closer_to_other_groups(distances: Floats, samples: Sequence[Labelled]) -> Iterator[tuple[int, str, float, float]]:
    """Each sample that is clearly closer to another group: its index, that group, and its two distances.

    The distance to its own group comes first. Each is a median, so that a stray makes no strays of its replicates.
    """
    members: dict[str, list[int]] = {}
    for i, sample in enumerate(samples):
        members.setdefault(sample.group, []).append(i)
    for i, sample in enumerate(samples):
        row = distances[i].tolist()
        replicates = [row[j] for j in members[sample.group] if j != i]
        to_others = {}
        for group, indices in members.items():
            # Samples of one batch are alike whatever their groups.
            of_other_batches = [j for j in indices if not sample.batch or samples[j].batch != sample.batch]
            if group != sample.group:
                to_others[group] = median(row[j] for j in of_other_batches or indices)
        if replicates and to_others:
            own, nearest = median_low(replicates), min(to_others, key=to_others.__getitem__)
            if own >= max(CLEARLY_FURTHER * to_others[nearest], to_others[nearest] + LEAST_GAP):
                yield i, nearest, own, to_others[nearest]
