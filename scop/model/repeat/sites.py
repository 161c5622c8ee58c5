"""The model itself: sites of hidden strength, each list's readings of them, and its private entries.

Given its class a locus's lists are independent. Class 0 has no site, and the others are a site of each strength.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from scop.model.pair.mixture import density
from scop.model.ranks import Floats
from scop.model.repeat.bins import Rows

CUTOFF = 4.0  # the reading from which a list calls a peak
LOG_STRENGTHS = np.linspace(np.log(1 / 8), np.log(50), 48)  # t, as multiples of the cutoff
STRENGTHS = np.append(0, CUTOFF * np.exp(LOG_STRENGTHS))  # by class
IS_SITE = STRENGTHS > 0
NOISE_CALLED = ndtr(-CUTOFF)
FAILED_BELOW = 0.5  # the sensitivity under which a list has failed

TINY = 1e-60
_GRID = np.append(0, np.geomspace(1e-4, 1, 17))  # readings that bracket the edges, as shares of their range
_EDGE_TOLERANCE, _MOST_EDGE_STEPS = 1e-4, 30  # the last step leaves about the square of the tolerance
_CHUNK = 1000  # rows whose terms stay in the processor's cache


@dataclass(frozen=True)
class SiteModel:
    alpha: float
    beta: float
    spread: float  # c
    # These have a value for each list.
    depth: Floats  # a
    artefacts: Floats  # o
    noise: Floats  # ν
    sensitivity: Floats  # q
    crowding: Floats  # ε

    @cached_property
    def weights(self) -> Floats:
        """w, by class."""
        w = np.exp(-self.alpha * LOG_STRENGTHS - self.beta * LOG_STRENGTHS**2)
        return np.append(0, w / w[LOG_STRENGTHS > 0].sum())

    @cached_property
    def readings(self) -> "Readings":
        return Readings(self.depth, self.spread)

    @cached_property
    def reads(self) -> Floats:
        """Lists × classes: the chance that the list has a reading of a site there."""
        return np.outer(self.sensitivity, IS_SITE)

    @cached_property
    def private(self) -> Floats:
        """Lists × classes: the weights of noise and artefacts, called or not."""
        return np.column_stack([self.noise / NOISE_CALLED, np.outer(self.artefacts, self.weights[1:])])

    @cached_property
    def sources(self) -> Floats:
        """Lists × classes: the weights of all that a list reads."""
        return self.reads * self.weights + self.private

    @cached_property
    def sizes(self) -> Floats:
        """The mass of each list's entries."""
        return np.vecdot(self.readings.called, self.sources)

    @cached_property
    def missed(self) -> Floats:
        """M, lists × classes: the chance that the list does not call a site there."""
        return np.maximum(1 - self.reads * self.readings.called, TINY)

    @cached_property
    def unseen(self) -> Floats:
        """By class, the chance that no list calls a site there."""
        return self.missed.prod(axis=0)

    @cached_property
    def slots(self) -> float:
        """Ω."""
        return float(self.sizes.sum() / self.crowding.sum())

    @cached_property
    def seen(self) -> float:
        """The mass of the sites that some list calls."""
        return float(self.weights @ (1 - self.unseen))

    @property
    def empty(self) -> float:
        """The slots at which no list calls a site."""
        return max(self.slots - self.seen, 0)

    @cached_property
    def no_private(self) -> Floats:
        """r(censored): for each list, the chance that a slot has none of its private entries."""
        return np.maximum(1 - np.vecdot(self.readings.called, self.private) / self.slots, TINY)

    @property
    def total(self) -> float:
        """The mass of the loci that some list holds."""
        return float(self.seen + self.empty * (1 - self.no_private.prod()))

    def class_weights(self, by_strength: Floats | float = 1.0, without_site: float = 1.0) -> Floats:
        """Multipliers of `Table.terms` that give the sum of a value over a row's mass, and by default the mass itself.

        A site's term includes the case that no list calls it. That case has the shape of class 0, which takes it back.
        """
        weights = self.weights * by_strength
        weights[0] = self.empty * without_site - weights @ self.unseen
        return weights

    def found_by(self, depths: Floats) -> Floats:
        """By class, the chance that at least one further replicate of these depths calls a site.

        They are taken to be sound if two of the lists are. Otherwise they miss sites as the median list does: or
        unrelated lists, which meet a little more often than was measured, would pass for failed replicates.
        """
        sound = np.count_nonzero(self.sensitivity >= FAILED_BELOW) >= 2
        sensitivity = 1.0 if sound else np.median(self.sensitivity)
        return 1 - (1 - sensitivity * Readings(depths, self.spread).called).prod(axis=0)

    @property
    def found_by_repeat(self) -> Floats:
        """A repeat has as many replicates as the experiment, each of their median depth."""
        return self.found_by(np.full(len(self.depth), np.exp(np.median(np.log(self.depth)))))

    def depth_for(self, size: Floats) -> Floats:
        """The depth at which a replicate with the typical private entries has each of these masses of entries."""
        typical = np.exp(np.log(self.private + TINY).mean(axis=0))
        log_depths = np.linspace(-4, 4, 401)
        sizes = Readings(np.exp(log_depths), self.spread).called @ (self.weights + typical)
        return np.exp(np.interp(np.log(size), np.log(sizes), log_depths))

    def share_of(self, rows: Rows) -> Floats:
        """Each row's share of the loci that some list holds."""
        terms, log_scale = Table(self, rows.edges).terms(rows)
        return terms @ self.class_weights() * np.exp(log_scale) / self.total

    def chance_of(self, found: Floats, rows: Rows) -> Floats:
        """Each row's chance of being a site and being found, given the chance of that for each class of site."""
        table = Table(self, rows.edges)
        weights = np.column_stack([self.class_weights(found, without_site=0), self.class_weights()])
        chunks = [rows[at : at + _CHUNK] for at in range(0, len(rows), _CHUNK)] if len(rows) > _CHUNK else [rows]
        part, whole = np.concatenate([table.terms(chunk)[0] @ weights for chunk in chunks]).T
        return np.clip(part / np.maximum(whole, TINY), 0, 1)

    def alone(self, edges: Floats) -> Floats:
        """Lists × bins: the chance that no other list holds an entry there."""
        by_class, weights = Table(self, edges).by_class, self.class_weights()
        censored = by_class[:, -1]
        others = np.array([np.delete(censored, j, axis=0).prod(axis=0) for j in range(len(edges))])
        return np.vecdot(by_class[:, :-1], (weights * others)[:, None]) / np.maximum(by_class[:, :-1] @ weights, TINY)


class Readings:
    """The normal distribution of a reading, for each depth and class."""

    def __init__(self, depths: Floats, spread: float) -> None:
        self.mean = np.outer(depths, STRENGTHS)
        self.sd = np.sqrt(1 + (spread * self.mean) ** 2)
        self.called = ndtr((self.mean - CUTOFF) / self.sd)

    def excess(self, z: Floats) -> Floats:
        """Depths × readings × classes: the standard deviations by which the mean passes each depth's readings `z`."""
        return np.maximum((self.mean[:, None] - z[:, :, None]) / self.sd[:, None], -30)  # an underflow is slow


class Table:
    """The chance of each list's bins in each class. Most arrays are lists × bins × classes."""

    def __init__(self, model: SiteModel, edges: Floats) -> None:
        self.excess = model.readings.excess(_readings_at(edges, model))
        self.above = ndtr(self.excess)
        self.in_bin = np.diff(self.above, axis=1, prepend=0)
        # r, with the censored bin last
        self.stray = np.column_stack([np.vecdot(self.in_bin, model.private[:, None]) / model.slots, model.no_private])
        by_class = self.stray[:, :, None] * model.missed[:, None]
        by_class[:, :-1] += model.reads[:, None] * self.in_bin
        self.by_class = np.maximum(by_class, TINY)
        self._logs = np.log(self.by_class).reshape(-1, len(STRENGTHS))

    def terms(self, rows: Rows) -> tuple[Floats, Floats]:
        """Rows × classes: the product over the lists, scaled to a largest of 1; and the log of each row's scale."""
        terms = rows.indicator @ self._logs
        log_scale = terms.max(axis=1)
        terms -= log_scale[:, None]
        return np.exp(np.maximum(terms, -300, out=terms), out=terms), log_scale  # an underflow is slow


def _readings_at(edges: Floats, model: SiteModel) -> Floats:
    """Lists × bins: the reading above which lies each edge's share of a list's entries. By Newton's method."""
    readings, sources = model.readings, model.sources[:, None]
    target = np.log(edges * model.sizes[:, None])
    grid = CUTOFF + np.outer(readings.mean[:, -1] + 6 * readings.sd[:, -1], _GRID)
    tails = np.log(np.vecdot(ndtr(readings.excess(grid)), sources))
    place = np.array([np.interp(-target[j], -tails[j], np.arange(len(_GRID))) for j in range(len(grid))])
    z = np.array([np.interp(-target[j], -tails[j], grid[j]) for j in range(len(grid))])
    below = np.minimum(place.astype(int), len(_GRID) - 2)
    low, high = np.take_along_axis(grid, below, 1), np.take_along_axis(grid, below + 1, 1)
    for _ in range(_MOST_EDGE_STEPS):
        excess = readings.excess(z)
        tail = np.vecdot(ndtr(excess), sources)
        gap = np.log(tail) - target
        step = gap * tail / np.vecdot(density(excess), sources / readings.sd[:, None])
        if np.abs(gap).max() < _EDGE_TOLERANCE:
            return np.clip(z + step, low, high)
        low, high = np.where(gap > 0, z, low), np.where(gap < 0, z, high)
        z = np.where((z + step >= low - 1e-9) & (z + step <= high + 1e-9), z + step, (low + high) / 2)
    return z
