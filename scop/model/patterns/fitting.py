"""Fitting a given number of patterns, and choosing that number on held-out loci."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from scop.model.patterns.mixture import Mixture
from scop.model.patterns.states import StateTable
from scop.model.ranks import Floats

MOST_TRIED = 16
ENOUGH_OF_THE_GAIN = 0.98  # at nine tenths, the rarer of a few planted patterns are lost
FEWEST_LOCI_TO_CHOOSE = 50

LEAST_GAIN = 0.02  # in log likelihood per locus. A smaller one is not worth another pattern
_STANDARD_ERRORS = 3
_MOST_SEARCHED = 40_000  # loci. The search runs on a sample, so that its cost stops growing with the lists
_SPARE_PATTERNS = (8, 6, 4, 2)  # each start has so many too many, and then drops the least useful
_ROUNDS = 2  # of those starts, in the final fit
_ROUGH, _FINE = 2e-4, 1e-6  # EM stops once a step gains less log likelihood per locus
_FEWEST_STEPS, _MOST_STEPS = 5, 2000


@dataclass(frozen=True)
class Fitted:
    mixture: Mixture
    log_likelihood: float  # per locus
    converged: bool


@dataclass(frozen=True)
class Choice:
    patterns: int
    gains: Floats  # for 1, 2, … patterns: the held-out log likelihood per locus, less that of one pattern
    standard_error: float  # of the largest gain


def fit_patterns(table: StateTable, patterns: int) -> Fitted:
    """The best of several fixed starts, run to convergence on all the loci."""
    rng = np.random.default_rng(0)
    sample, _ = table.split(min(table.loci, _MOST_SEARCHED), rng)
    candidates = [
        _improved(sample, list(_shrinking(sample, patterns + spare, patterns, rng))[-1].mixture, _ROUGH / 10)
        for spare in _SPARE_PATTERNS * _ROUNDS
    ]
    return _improved(table, max(candidates, key=lambda fitted: fitted.log_likelihood).mixture, _FINE)


def choose_number(table: StateTable) -> Choice:
    """Fit half of the loci, score the others, and take the fewest patterns that give nearly all the gain."""
    rng = np.random.default_rng(0)
    fitting, held_out = table.split(min(table.loci // 2, _MOST_SEARCHED), rng)
    paths = [list(_shrinking(fitting, MOST_TRIED + spare, 1, rng))[::-1][:MOST_TRIED] for spare in _SPARE_PATTERNS]
    best = [max(rivals, key=lambda fitted: fitted.log_likelihood) for rivals in zip(*paths, strict=True)]
    by_row = np.array([fitted.mixture.posterior(held_out.rows)[1] for fitted in best])
    by_row -= by_row[0].copy()
    gains = by_row @ held_out.counts / held_out.loci

    # Where loci are few, the most patterns overfit, and the largest gain comes earlier.
    top = gains.argmax()
    standard_error = float(np.sqrt((by_row[top] - gains[top]) ** 2 @ held_out.counts) / held_out.loci)
    if gains[top] < max(LEAST_GAIN, _STANDARD_ERRORS * standard_error):
        return Choice(1, gains, standard_error)
    enough = min(ENOUGH_OF_THE_GAIN * gains[top], gains[top] - LEAST_GAIN)
    return Choice(1 + int(np.argmax(gains > enough)), gains, standard_error)


def _shrinking(table: StateTable, most: int, fewest: int, rng: np.random.Generator) -> Iterator[Fitted]:
    """A rough fit of each number of patterns, from `most` down. Each starts from the one before it."""
    fitted = _improved(table, _random_start(table, most, rng), _ROUGH)
    yield fitted
    while len(fitted.mixture) > fewest:
        fitted = _improved(table, fitted.mixture.without(_least_useful(table, fitted.mixture)), _ROUGH)
        yield fitted


def _random_start(table: StateTable, patterns: int, rng: np.random.Generator) -> Mixture:
    """Each pattern begins with the loci that are most like one drawn at random."""
    seeds = table.rows[rng.choice(len(table.counts), patterns, p=table.counts / table.loci)].toarray()
    lists_of_seed = seeds.reshape(patterns, table.lists, -1).sum(axis=2, keepdims=True)
    direction = (seeds.reshape(patterns, table.lists, -1) + lists_of_seed).reshape(patterns, -1)
    likeness = table.rows @ (direction / np.linalg.norm(direction, axis=1, keepdims=True)).T
    return Mixture.estimated(table, softmax(4 * likeness + rng.gumbel(size=likeness.shape), axis=1))


def _least_useful(table: StateTable, mixture: Mixture) -> int:
    """The pattern without which the likelihood would be highest."""
    posterior, _ = mixture.posterior(table.rows)
    of_the_others = np.maximum(1 - posterior, np.finfo(float).eps)
    return int(np.argmax(table.counts @ np.log(of_the_others) - table.loci * np.log1p(-mixture.shares)))


def _improved(table: StateTable, mixture: Mixture, tolerance: float) -> Fitted:
    """EM."""
    last = -np.inf
    for step in range(_MOST_STEPS):
        posterior, by_row = mixture.posterior(table.rows)
        log_likelihood = float(by_row @ table.counts) / table.loci
        if step >= _FEWEST_STEPS and abs(log_likelihood - last) < tolerance:
            return Fitted(mixture, log_likelihood, converged=True)
        mixture, last = Mixture.estimated(table, posterior, mixture.log_odds), log_likelihood
    return Fitted(mixture, last, converged=False)
