"""Each site's change relative to the typical site, by PyDESeq2."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from scop.model.ranks import Floats, Ints

type Progress = Callable[[str, int, int], None]  # called with a title, the work done and the whole of it

_FEWEST_WITHOUT_ZEROS = 20  # sites, for the median of ratios
_SITES_AT_ONCE = 2048
_PASSES = 5  # over the sites: rough means, dispersions, shrunk dispersions, coefficients and standard errors
# The arguments of PyDESeq2's passes that have a value for each site, and the axis along which the sites lie.
_SITE_AXES = {"counts": 1, "mu": 1, "disp": 0, "alpha_hat": 0, "lfc": 0}


@dataclass(frozen=True)
class RelativeChanges:
    size_factors: Floats  # of each sample
    mean: Floats  # of each site's counts, once divided by the size factors
    log2_fold: Floats
    se: Floats


def relative_changes(counts: Ints, design: Floats, cores: int = 1, progress: Progress | None = None) -> RelativeChanges:
    """`counts` has a row for each site, none of them all zeros. The last column of `design` is the one tested."""
    with _quietly():
        from pydeseq2.ds import DeseqStats

        inference = _inference(cores, len(counts), progress)
        fitted = _with_size_factors(counts, design, inference)
        fitted.fit_genewise_dispersions()
        fitted.fit_dispersion_trend()
        fitted.fit_dispersion_prior()
        fitted.fit_MAP_dispersions()
        fitted.fit_LFC()
        test = DeseqStats(fitted, contrast=np.eye(design.shape[1])[-1], inference=inference, quiet=True)
        test.run_wald_test()
    return RelativeChanges(
        size_factors=fitted.obs["size_factors"].to_numpy(),
        mean=fitted.layers["normed_counts"].mean(axis=0),
        log2_fold=fitted.varm["LFC"].to_numpy()[:, -1] / np.log(2),
        se=test.SE.to_numpy() / np.log(2),
    )


def size_factors(counts: Ints) -> Floats:
    """DESeq2's factor for each column. It is NaN for a sample that has too few counts to get one."""
    with _quietly():
        return _with_size_factors(counts, np.ones((counts.shape[1], 1)), None).obs["size_factors"].to_numpy()


def _with_size_factors(counts: Ints, design: Floats, inference: Any) -> Any:
    from pydeseq2.dds import DeseqDataSet

    samples = pd.DataFrame(index=np.arange(counts.shape[1]).astype(str))
    data = DeseqDataSet(
        counts=pd.DataFrame(counts.T, samples.index, np.arange(len(counts)).astype(str)),
        metadata=samples,
        design=pd.DataFrame(design, samples.index).add_prefix("x"),
        refit_cooks=False,
        inference=inference,
        quiet=True,
    )
    without_zeros = np.count_nonzero(counts.min(axis=1))
    data.fit_size_factors("ratio" if without_zeros >= _FEWEST_WITHOUT_ZEROS else "poscounts")
    return data


@contextmanager
def _quietly() -> Iterator[None]:
    """PyDESeq2 warns of fallbacks that need nothing from the user, and changes the warning filters on import."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


def _inference(cores: int, sites: int, progress: Progress | None) -> Any:
    """PyDESeq2's own routines, given the sites in portions: it reports no progress, and keeps an object a site."""
    from pydeseq2.default_inference import DefaultInference

    inference, done = DefaultInference(n_cpus=cores if sites > _SITES_AT_ONCE else 1), 0

    def advance(more: int) -> None:
        nonlocal done
        done += more
        if progress:
            progress("Testing sites", done // _PASSES, sites)

    def in_portions(routine: Callable[..., Any], result_axes: tuple[int, ...]) -> Callable[..., Any]:
        def run(**arguments: Any) -> Any:
            results = []
            for first in range(0, sites, _SITES_AT_ONCE):
                portion = np.arange(first, min(first + _SITES_AT_ONCE, sites))
                by_site = {
                    name: np.take(arguments[name], portion, axis)
                    for name, axis in _SITE_AXES.items()
                    if name in arguments
                }
                results.append(routine(**arguments | by_site))
                advance(len(portion))
            if len(result_axes) == 1:
                return np.concatenate(results, *result_axes)
            return tuple(map(np.concatenate, zip(*results, strict=True), result_axes))

        return run

    inference.lin_reg_mu = in_portions(inference.lin_reg_mu, (1,))
    inference.irls = in_portions(inference.irls, (0, 1, 1, 0))
    inference.alpha_mle = in_portions(inference.alpha_mle, (0, 0))
    inference.wald_test = in_portions(inference.wald_test, (0, 0, 0))
    advance(0)
    return inference
