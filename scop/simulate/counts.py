"""Tables of counts in two conditions, whose true changes are known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from scop.model.ranks import Floats

GROUPS = ("treated", "untreated")


@dataclass(frozen=True)
class Experiment:
    """Changes and spreads are in log2."""

    sites: int = 1000
    replicates: int = 3  # of each condition
    shift: float = 0  # of most sites
    unlike_the_rest: float = 0.1  # the share of sites that rise or fall by 1.5 beyond the shift
    unmoved: float = 0.1  # the share that stay as they were, whatever the shift
    efficiency_spread: float = 0.15  # of the ChIP, from sample to sample
    spike_in_spread: float = 0.1  # of the amount that each sample gets
    batch_spread: float = 0  # of each site, from one pair of samples to the next


@dataclass(frozen=True)
class SimulatedCounts:
    counts: pd.DataFrame
    sheet: pd.DataFrame
    log2_fold: Floats  # the true change of each site


def simulate_counts(experiment: Experiment, seed: int) -> SimulatedCounts:
    """Negative binomial counts, whose dispersion falls with the mean and varies from site to site."""
    rng, sites, replicates = np.random.default_rng(seed), experiment.sites, experiment.replicates
    treated, pair = np.repeat([1, 0], replicates), np.tile(np.arange(replicates), 2)
    kind = rng.random(sites)
    log2_fold = experiment.shift + np.where(kind < experiment.unlike_the_rest, rng.choice([-1.5, 1.5], sites), 0)
    log2_fold[kind > 1 - experiment.unmoved] = 0

    strength = rng.lognormal(np.log(60), 0.9, sites)
    dispersion = ((0.02 + 1 / strength) * rng.lognormal(0, 0.4, sites))[:, None]
    depth = rng.lognormal(0, 0.3, len(treated))
    log2_factor = (
        log2_fold[:, None] * treated
        + rng.normal(0, experiment.efficiency_spread, len(treated))
        + rng.normal(0, experiment.batch_spread, (sites, replicates))[:, pair]
    )
    mean = strength[:, None] * depth * 2**log2_factor
    counts = rng.poisson(rng.gamma(1 / dispersion, mean * dispersion))

    names = [f"{group}{number}" for group in GROUPS for number in range(1, replicates + 1)]
    starts = 1000 + 2000 * np.arange(sites)
    table = pd.DataFrame({"chrom": "chr1", "start": starts, "end": starts + 400})
    sheet = pd.DataFrame(
        {
            "sample": names,
            "group": np.repeat(GROUPS, replicates),
            "reads": rng.poisson(2e7 * depth),
            "spike_in_reads": rng.poisson(2e5 * depth * 2 ** rng.normal(0, experiment.spike_in_spread, len(names))),
        }
    )
    if experiment.batch_spread:
        sheet["batch"] = pair + 1
    return SimulatedCounts(table.join(pd.DataFrame(counts, columns=names)), sheet, log2_fold)


def false_share(sites: pd.DataFrame, truth: Floats, fdr: float) -> float:
    """Of the sites that are called, those that did not change, or changed the other way. It is 0 with no calls."""
    called = (sites["qvalue"] <= fdr).to_numpy()
    wrong = np.sign(sites["log2_fold"].to_numpy()) != np.sign(truth)
    return float(wrong[called].mean()) if called.any() else 0.0
