"""Comparisons straight to folders: one pair, or several lists with their pairs, joint fit and index."""

import re
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import combinations
from multiprocessing import get_context
from pathlib import Path

from scop.analysis.idr.output import write_idr_file
from scop.analysis.joint import combine_lists
from scop.analysis.pair import compare_lists, holds_genes
from scop.analysis.signal import measure_signal, tracks_of
from scop.api.comparisons import save
from scop.errors import InputError
from scop.lists.read import RankedList
from scop.loci.blacklist import Blacklist
from scop.records.study import FinalSet
from scop.records.summaries.comparison import Summary
from scop.results.comparison import Combination, Comparison
from scop.results.final import Combined, Compared, write_final_set
from scop.settings import GroupSettings, Settings


@dataclass(frozen=True)
class Job:
    """What `scop compare` was asked to do with its lists."""

    settings: Settings
    blacklist: Blacklist | None
    bigwigs: Mapping[str, Path]
    report: bool
    as_idr: bool
    brief: bool = False

    def pair(self, lists: Sequence[RankedList], folder: Path) -> Summary:
        self._check(lists)
        result = compare_lists(lists, self.settings, self.blacklist)
        self._save(result, lists, folder)
        if self.as_idr:
            write_idr_file(result, folder / "idr.narrowPeak")
        return result.summary

    def several(
        self, lists: list[RankedList], folder: Path, joint_settings: GroupSettings, cores: int
    ) -> tuple[list[Summary], Combined | None, FinalSet | None]:
        self._check(lists)
        joint, final, for_pairs, kind = None, None, self, self.settings.kind
        if kind == "replicates" and self.settings.model != "paper":
            joint = self._joint(lists, folder, self.settings.lists_needed(len(lists)))
            if len(lists) > 6 and joint_settings.pair_reports == "auto":
                for_pairs = replace(self, settings=replace(self.settings, bootstrap=0), bigwigs={}, brief=True)

        names = _folder_names(lists)
        work = for_pairs.pair, combinations(lists, 2), [folder / name for name in names]
        if cores == 1:
            summaries = list(map(*work))
        else:
            with ProcessPoolExecutor(min(cores, len(names)), get_context("spawn")) as pool:
                summaries = list(pool.map(*work))
        pairs = [Compared(name, summary, kind) for name, summary in zip(names, summaries, strict=True)]
        if kind == "replicates":
            file = "final.tsv" if summaries[0].things == "genes" else "final.narrowPeak"
            final = write_final_set(pairs, joint, joint_settings.final, folder, file)
        if self.report:
            from scop.report.pages.index import write_index_of_lists

            write_index_of_lists(folder, pairs, joint, final, for_pairs.brief)
        return summaries, joint, final

    def _joint(self, lists: Sequence[RankedList], folder: Path, at_least: int) -> Combined:
        result = combine_lists(lists, self.settings, at_least, self.blacklist)
        self._save(result, lists, folder / "joint")
        return Combined("joint", result.summary)

    def _check(self, lists: Sequence[RankedList]) -> None:
        if holds_genes(lists, self.settings, self.blacklist) and self.as_idr:
            raise InputError("--format idr writes peaks, and these lists hold genes. Leave it out.")

    def _save(self, result: Comparison | Combination, lists: Sequence[RankedList], folder: Path) -> None:
        tracks = tracks_of(lists, self.bigwigs)
        result.signal = measure_signal(result.loci, tracks, self.settings, result.summary.pairing)
        save(result, folder, self.report, brief=self.brief)


def _folder_names(lists: Sequence[RankedList]) -> list[str]:
    slugs = [re.sub(r"[^A-Za-z0-9_.-]+", "_", ranked.name).strip("_.-")[:80] for ranked in lists]
    names = [f"{a}_vs_{b}" for a, b in combinations(slugs, 2)]
    if all(slugs) and len({name.lower() for name in names}) == len(names):
        return names
    return [f"{a}_vs_{b}" for a, b in combinations((f"{i}-{slug}".strip("-") for i, slug in enumerate(slugs, 1)), 2)]
