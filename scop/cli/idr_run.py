"""The work of `scop idr`."""

import logging
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from scop.analysis.compare import compare_loci
from scop.analysis.idr.oracle import INTERVAL, LOCUS, on_oracle, read_oracle, with_replicate_peaks
from scop.analysis.idr.output import idr_table, with_local_idr, write_idr_table
from scop.analysis.inputs import Inputs, read_lists
from scop.errors import FitError, InputError
from scop.io.files import staged
from scop.lists.read import RankedList
from scop.loci.table import match_loci
from scop.model import li
from scop.model.curves import global_idr
from scop.results.comparison import Comparison
from scop.settings import DEFAULTS, Settings

_log = logging.getLogger(__name__)
_LARGE = 0.05  # a share of the peaks


def run(options: Namespace) -> None:
    output = Path(options.output_file)
    for source in filter(None, [*options.samples, options.peak_list]):
        if Path(source).resolve() == output.resolve():
            raise InputError(f"The output would replace the input {source}. Choose another --output-file.")
    soft = options.soft_idr_threshold or options.idr_threshold or DEFAULTS.threshold
    settings = Settings(threshold=soft, bootstrap=0, pairing="intervals", select=options.select)
    settings = replace(settings, select="cop") if options.model == "li" else replace(settings, model=options.model)
    lists = _read(options)
    oracle = with_replicate_peaks(read_oracle(options.peak_list), lists) if options.peak_list else None
    matched = match_loci(lists, settings, suggest_rules=False)
    result = compare_loci(matched if oracle is None else on_oracle(oracle, lists, matched), Inputs(lists), settings)
    if not result.summary.fitted:
        raise FitError(result.summary.notices[-1].text)
    for notice in result.summary.notices:
        _log.warning("%s", notice.text)

    loci = _li_values(result.loci, options.random_seed or 0, soft) if options.model == "li" else with_local_idr(result)
    if not options.use_nonoverlapping_peaks:
        loci = loci.dropna(subset=["score_1", "score_2"])
    if options.use_best_multisummit_IDR:
        loci = loci.assign(**loci.groupby(INTERVAL)[["local_idr", "global_idr"]].transform("min"))
    kept = loci[loci["global_idr"] <= (options.idr_threshold or 1)]
    table = idr_table(kept, _measure(options, lists[0]), options.peak_merge_method, oracle)
    write_idr_table(table, output, options.output_file_type or options.input_file_type)
    if options.plot:
        _plot(result, Path(f"{output}.png"))
    rows = loci if oracle is None else oracle.merge(loci[[*LOCUS, "global_idr"]])  # counted as they are written
    for what, count in (
        ("reported peaks", len(table)),
        (f"peaks passing IDR cutoff of {soft:g}", (rows["global_idr"] <= soft).sum()),
    ):
        _log.info("Number of %s - %d/%d (%.1f%%)", what, count, len(rows), 100 * count / max(len(rows), 1))


def _read(options: Namespace) -> list[RankedList]:
    """Read the lists as idr does: the signal ranks by default, and in an unknown column larger is better."""
    prefer = "score" if options.input_file_type == "bed" else "signalValue"
    lists = read_lists(options.samples, rank=options.rank, prefer=prefer, otherwise="high")
    for ranked in lists:
        if ranked.holds_genes:
            raise InputError(f"{ranked.about.source} lists genes, not peaks. Use `scop compare` for genes.")
    return lists


def _measure(options: Namespace, ranked: RankedList) -> str:
    return options.rank if options.rank and not options.rank.isdecimal() else ranked.about.rank or ""


def _li_values(loci: pd.DataFrame, seed: int, threshold: float) -> pd.DataFrame:
    shared = loci.dropna(subset=["score_1", "score_2"])
    if len(shared) < li.MIN_SHARED:
        raise FitError(
            f"Only {len(shared)} peaks are shared, and Li's IDR needs {li.MIN_SHARED}. Call peaks less strictly."
        )
    scores = shared[["score_1", "score_2"]].to_numpy(dtype=np.float64)
    local, _ = li.local_idr(li.untied(scores, seed))
    shared = shared.assign(local_idr=local, global_idr=global_idr(local))

    passing, if_tied = shared["global_idr"] <= threshold, shared["li_idr"] <= threshold
    largest = max(np.unique(column, return_counts=True)[1].max() for column in scores.T)
    if largest > _LARGE * len(scores) and (passing != if_tied).sum() > _LARGE * passing.sum():
        _log.warning(
            "%s",
            f"Ties decide this result: {largest:,} of the {len(scores):,} shared peaks have one score. Broken at "
            f"random, as in idr, they let {passing.sum():,} peaks pass; left tied, {if_tied.sum():,}. "
            "Choose a --rank with fewer ties.",
        )
    return shared


def _plot(result: Comparison, path: Path) -> None:
    from scop.report.figures.curves import side_by_side

    with staged(path) as partial:
        side_by_side(result).savefig(partial, format="png", dpi=120)
