"""Comparisons straight to folders: one pair, or every pair of several lists with an index."""

import re
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import combinations
from multiprocessing import get_context
from pathlib import Path

from scop.analysis.idr.output import write_idr_file
from scop.analysis.inputs import require_one_kind
from scop.analysis.pair import compare_lists
from scop.analysis.signal import measure_signal, tracks_of
from scop.api import save
from scop.errors import InputError
from scop.lists.blacklist import Blacklist
from scop.lists.read import RankedList
from scop.records.summary import Summary
from scop.settings import Settings


def write_comparison(
    lists: Sequence[RankedList],
    folder: Path,
    settings: Settings,
    blacklist: Blacklist | None,
    bigwigs: Mapping[str, Path],
    report: bool,
    as_idr: bool,
) -> Summary:
    if as_idr and lists[0].holds_genes:
        raise InputError("--format idr writes peaks, and these lists hold genes. Leave it out.")
    result = compare_lists(lists, settings, blacklist)
    result.signal = measure_signal(result.loci, tracks_of(lists, bigwigs), settings, result.summary.pairing)
    save(result, folder, report)
    if as_idr:
        write_idr_file(result, folder / "idr.narrowPeak")
    return result.summary


def write_all_pairs(
    lists: list[RankedList],
    folder: Path,
    settings: Settings,
    blacklist: Blacklist | None,
    bigwigs: Mapping[str, Path],
    report: bool,
    as_idr: bool,
    cores: int,
) -> list[Summary]:
    require_one_kind(lists)
    slugs = [re.sub(r"[^A-Za-z0-9_.-]+", "_", ranked.name).strip("_.-")[:80] for ranked in lists]
    names = [f"{a}_vs_{b}" for a, b in combinations(slugs, 2)]
    if not all(slugs) or len({name.lower() for name in names}) < len(names):
        names = [
            f"{a}_vs_{b}" for a, b in combinations((f"{i}-{slug}".strip("-") for i, slug in enumerate(slugs, 1)), 2)
        ]
    write = partial(
        write_comparison, settings=settings, blacklist=blacklist, bigwigs=bigwigs, report=report, as_idr=as_idr
    )
    pairs, folders = combinations(lists, 2), [folder / name for name in names]
    if cores == 1:
        summaries = list(map(write, pairs, folders))
    else:
        with ProcessPoolExecutor(min(cores, len(names)), get_context("spawn")) as pool:
            summaries = list(pool.map(write, pairs, folders))
    if report:
        from scop.report.index_page import write_index_of_lists
        from scop.report.pairs import Compared

        write_index_of_lists(folder, [Compared(*each, settings.kind) for each in zip(names, summaries, strict=True)])
    return summaries
