"""The work of `scop idr`."""

import logging
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from scop.analysis.idr.oracle import pair_on_oracle, read_oracle
from scop.analysis.idr.output import idr_table, write_idr_table
from scop.analysis.inputs import read_lists
from scop.analysis.pair import analyse
from scop.errors import FitError, InputError
from scop.io.files import staged
from scop.lists.pair_peaks import pair_peaks
from scop.lists.read import RankedList
from scop.model import li
from scop.model.curves import global_idr
from scop.results.comparison import Comparison
from scop.settings import DEFAULTS

_log = logging.getLogger(__name__)


def run(options: Namespace) -> None:
    output = Path(options.output_file)
    for source in filter(None, [*options.samples, options.peak_list]):
        if Path(source).resolve() == output.resolve():
            raise InputError(f"The output would replace the input {source}. Choose another --output-file.")
    soft = options.soft_idr_threshold or options.idr_threshold or DEFAULTS.threshold
    settings = replace(
        DEFAULTS, model=DEFAULTS.model if options.model == "li" else options.model, threshold=soft, bootstrap=0
    )
    lists = _read(options)
    oracle = read_oracle(options.peak_list) if options.peak_list else None
    pairs = pair_peaks(lists, window=None) if oracle is None else pair_on_oracle(oracle, lists)
    result = analyse(pairs, lists, settings)
    if not result.summary.fitted:
        raise FitError(result.summary.notices[-1].text)
    for notice in result.summary.notices:
        _log.warning("%s", notice.text)

    loci = _li_values(result.loci) if options.model == "li" else result.loci.assign(local_idr=1 - result.loci["cop"])
    if not options.use_nonoverlapping_peaks:
        loci = loci.dropna(subset=["score_1", "score_2"])
    kept = loci[loci["global_idr"] <= (options.idr_threshold or 1)]
    table = idr_table(kept, lists[0].about.rank or "", options.peak_merge_method, oracle)
    write_idr_table(table, output, options.output_file_type or options.input_file_type)
    if options.plot:
        _plot(result, Path(f"{output}.png"))
    passing, total = int((loci["global_idr"] <= soft).sum()), max(len(loci), 1)
    _log.info("Number of reported peaks - %d/%d (%.1f%%)", len(kept), len(loci), 100 * len(kept) / total)
    _log.info(
        "Number of peaks passing IDR cutoff of %g - %d/%d (%.1f%%)", soft, passing, len(loci), 100 * passing / total
    )


def _read(options: Namespace) -> list[RankedList]:
    """As in that tool, the signal ranks by default, and a larger number is better."""
    rank = options.rank or ("score" if options.input_file_type == "bed" else "signal.value")
    lists = read_lists(options.samples, rank=rank, better="high" if rank.isdecimal() else None)
    for ranked in lists:
        if ranked.holds_genes:
            raise InputError(f"{ranked.about.source} lists genes, not peaks. Use `scop compare` for genes.")
    return lists


def _li_values(loci: pd.DataFrame) -> pd.DataFrame:
    shared = loci.dropna(subset=["score_1", "score_2"])
    if len(shared) < li.MIN_SHARED:
        raise FitError(
            f"Only {len(shared)} peaks are shared, and Li's IDR needs {li.MIN_SHARED}. Call peaks less strictly."
        )
    local, _ = li.local_idr(shared[["score_1", "score_2"]].to_numpy(dtype=np.float64))
    return shared.assign(local_idr=local, global_idr=global_idr(local))


def _plot(result: Comparison, path: Path) -> None:
    from scop.report.figures import curves_side_by_side

    with staged(path) as partial:
        curves_side_by_side(result).savefig(partial, format="png", dpi=120)
