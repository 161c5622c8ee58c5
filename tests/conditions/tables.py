"""Small tables of counts and their sheets."""

from functools import cache

from scop.simulate.counts import Experiment, simulate_counts


@cache
def simulated(sites=150, **more):
    """Tests must copy what they change."""
    return simulate_counts(Experiment(sites, **more), seed=0)


def saved(table, path, **options):
    table.to_csv(path, **{"sep": "\t", "index": False} | options)
    return path
