"""The joint model of three or more replicates."""

import pandas as pd

from scop.analysis.pair import last_rank_under
from scop.findings.replicates import FAILED_BELOW, shallow_lists
from scop.loci.table import Loci
from scop.model.joint.replicates import Replicates
from scop.records.summaries.comparison import Overlap
from scop.results.comparison import Comparison
from scop.settings import Settings

_MOST_OVERLAPS = 20


def add_repeat_fit(result: Comparison, loci: Loci, settings: Settings) -> None:
    summary = result.summary
    if not summary.is_pair:
        fit = Replicates(loci.scores, summary.names, summary.settings.at_least, settings.bootstrap, settings.seed)
        curves = [pd.DataFrame({"list": j + 1, **fit.curve(j)}) for j in range(len(summary.lists))]
        idr = {f"idr_{j + 1}": fit.rankings[j].by_locus(curve["idr"].to_numpy()) for j, curve in enumerate(curves)}
        result.loci = result.loci.assign(
            listed_in=fit.listed.sum(axis=1), cop=fit.cop, global_idr=fit.global_idr, **idr
        )
        result.curves = pd.concat(curves, ignore_index=True)
        summary.parameters = fit.parameters()
        summary.fitted, summary.converged = summary.parameters is not None, fit.converged
        summary.notices += fit.notices
        selected = fit.global_idr <= settings.threshold
        summary.overlaps = [Overlap(*each) for each in fit.overlaps(selected, _MOST_OVERLAPS)]
        for j, (entry, curve) in enumerate(zip(summary.lists, curves, strict=True)):
            entry.shared, entry.sensitivity = int((fit.listed[:, j] & ~fit.alone(j)).sum()), fit.sensitivity(j)
            if entry.sensitivity is not None:
                entry.cop = round(float(curve["cop"].iloc[-1]), 6)
                entry.depth = last_rank_under(settings.threshold, curve)
                entry.failed = entry.sensitivity < FAILED_BELOW
    for entry in shallow_lists([entry for entry in summary.lists if entry.in_fit]):
        entry.shallow = True
