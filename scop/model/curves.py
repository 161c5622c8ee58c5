"""Running means down a ranked list: the COP curves, global IDR, and the model-free baselines."""

import numpy as np

from scop.model.ranks import Floats, Ints

TOP = 0.25  # the share of a list that counts as its strong sites


class Ranking:
    """The loci that have a score, best first. Tied loci share the value at the end of their tie."""

    def __init__(self, scores: Floats) -> None:
        self._loci = len(scores)
        self.order: Ints = np.argsort(-scores, kind="stable")[: np.count_nonzero(~np.isnan(scores))]
        ascending = -scores[self.order]
        self.depth: Ints = np.searchsorted(ascending, ascending, side="right")

    def __len__(self) -> int:
        return len(self.order)

    def running_mean(self, values: np.ndarray) -> Floats:
        """The mean of `values`, one per locus, over the top k, for each k."""
        return np.cumsum(values[self.order])[self.depth - 1] / self.depth

    def by_locus(self, curve: np.ndarray) -> Floats:
        """Each locus's point on a curve; NaN where it has no score."""
        values = np.full(self._loci, np.nan)
        values[self.order] = curve
        return values


def global_idr(local_idr: Floats) -> Floats:
    """The mean local idr of all loci at least as good as each one."""
    ranking = Ranking(-local_idr)
    return ranking.by_locus(ranking.running_mean(local_idr))


def selection_idr(chance: Floats) -> Floats:
    """The global IDR of loci that have these chances of being right.

    A locus whose chance is under a half keeps its own IDR, so that very sure loci can't pay for selecting it.
    """
    return np.where(chance < 0.5, 1 - chance, global_idr(1 - chance))


def cat(own: Ranking, other: Ranking) -> Floats:
    """Correspondence at the top: the share of the top k that is also in the other list's top k."""
    enters = other.by_locus(np.searchsorted(other.depth, other.depth) + 1)  # a tie enters whole
    common_from = np.sort(np.maximum(own.by_locus(own.depth), enters))
    return np.searchsorted(common_from, own.depth, side="right") / own.depth


def at_share(curve: Floats, share: float | Floats) -> Floats:
    """A curve's value at this share of its list, such as the end of the top quarter."""
    return curve[np.maximum(np.floor(np.multiply(share, len(curve))).astype(int), 1) - 1]


def screening_score(top_cop_1: float, top_cop_2: float) -> float:
    """The geometric mean of the COP of each list's top, which is high only if both lists' strong sites are shared."""
    return float(np.sqrt(top_cop_1 * top_cop_2))


def shared_by_tenth(naive_venn: Floats) -> Floats:
    """The share of each tenth of a list that the other list holds too."""
    ranks = np.arange(len(naive_venn) + 1)
    shared = ranks * np.append(0, 1 - naive_venn)
    edges = np.linspace(0, len(naive_venn), 11)
    return np.clip(np.diff(np.interp(edges, ranks, shared)) / np.diff(edges), 0, 1)


def dip_at_top(naive_venn: Floats) -> float:
    """How far a list's top tenth is less shared than its most shared tenth; 0 where chance could do that."""
    tenths = shared_by_tenth(naive_venn)
    dip, mean = tenths.max() - tenths[0], (tenths.max() + tenths[0]) / 2
    return float(dip) if dip > max(3.5 * np.sqrt(mean * (1 - mean) * 20 / len(naive_venn)), 0.02) else 0.0


def curve_gap(a: Floats, b: Floats) -> float:
    """The mean absolute gap between two curves past rank 100, where they have stopped jumping."""
    return float(np.abs(a - b)[min(100, len(a) // 2) :].mean())
