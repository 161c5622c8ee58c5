"""The sites at which a study counts: one set for all the groups of an assay."""

from collections.abc import Sequence
from itertools import batched
from pathlib import Path

import pandas as pd

from scop.genome.chromosomes import shared_names
from scop.loci.placing import place
from scop.records.counts import SITE_WIDTH
from scop.records.lists import PairedOn

_SETS_AT_ONCE = 25  # so that memory does not grow with the groups
_COLUMNS = {"chrom": object, "start": int, "end": int, "summit": int, "score": float}


def sites_of(final_sets: Sequence[Path], domains: bool) -> pd.DataFrame:
    """In genome order: the merged domains, or the windows on summits that no stronger one overlaps."""
    sites = pd.DataFrame(columns=list(_COLUMNS)).astype(_COLUMNS)
    for paths in batched((path for path in final_sets if path.stat().st_size), _SETS_AT_ONCE):
        sites = _united([sites, *map(_read_final_set, paths)], domains)
    return sites[["chrom", "start", "end"]]


def _read_final_set(path: Path) -> pd.DataFrame:
    names = {0: "chrom", 1: "start", 2: "end", 6: "score", 9: "offset"}
    rows = pd.read_csv(path, sep="\t", header=None, usecols=list(names), dtype={0: object}, na_filter=False)
    rows = rows.rename(columns=names)
    return rows.assign(summit=rows["start"] + rows["offset"])[list(_COLUMNS)]


def _united(sets: list[pd.DataFrame], domains: bool) -> pd.DataFrame:
    spelling = shared_names(pd.unique(rows["chrom"]) for rows in sets)
    names = pd.Index(list(dict.fromkeys(spelling.values())), dtype=object)
    rows = pd.concat(sets, ignore_index=True)
    rows = rows.assign(chrom=names.get_indexer(rows["chrom"].map(spelling)), name="")
    (placed,) = place([rows], PairedOn.DOMAINS if domains else PairedOn.SUMMITS, SITE_WIDTH)
    return placed.assign(chrom=names[placed["chrom"]])[list(_COLUMNS)]
