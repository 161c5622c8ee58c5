"""One table of loci for any number of lists, whether they hold peaks or genes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from scop.errors import InputError
from scop.lists.read import RankedList
from scop.lists.score_columns import MEASURES, Measure
from scop.loci import chance
from scop.loci.blacklist import Blacklist
from scop.loci.genes import match_genes
from scop.loci.matching import values_by_locus
from scop.loci.peaks import entry_columns, locus_places, match_peaks
from scop.model.ranks import Floats
from scop.records.lists import PairedOn, score_columns
from scop.records.notices import Notice
from scop.settings import Settings


@dataclass
class Loci:
    table: pd.DataFrame  # the first columns of loci.tsv
    paired_on: PairedOn
    left_after: list[dict[str, int]]  # for each list, how many entries each step left
    notices: list[Notice]
    genome_wide_chance: float | None  # the loci that two lists of peaks would share if scattered over the genome
    chance: Floats  # lists × lists: the loci that each two would share by local chance. The diagonal is 0
    crowding: Floats  # for each list, the chance that an unrelated locus has one of its entries as a partner
    measures: dict[Measure, Floats] = field(default_factory=dict, repr=False)

    @property
    def scores(self) -> Floats:
        """Loci × lists, with NaN where a list lacks the locus. Larger is better."""
        return self.table[score_columns(len(self.left_after))].to_numpy(dtype=float, na_value=np.nan)

    def measure(self, name: Measure) -> Floats:
        """Loci × lists: the signal, −log10 p or −log10 q of each list's entry, with NaN where there is none."""
        if name in self.measures:
            return self.measures[name]
        return np.full((len(self.table), len(self.left_after)), np.nan)


def match_loci(
    lists: Sequence[RankedList], settings: Settings, blacklist: Blacklist | None = None, suggest_rules: bool = True
) -> Loci:
    """Without `suggest_rules`, peaks are paired just as asked: no other rule is named, and no list counts as wide."""
    if holds_genes(lists, settings, blacklist):
        return _of_genes(lists, settings)
    return _of_peaks(lists, settings, blacklist, suggest_rules)


def holds_genes(lists: Sequence[RankedList], settings: Settings, blacklist: Blacklist | None = None) -> bool:
    """Whether the lists hold genes and not peaks. They must all hold one kind, and the settings must suit it."""
    require_one_kind(lists)
    genes = lists[0].holds_genes
    if genes and blacklist:
        raise InputError("A blacklist removes peaks, and these lists hold genes. Leave it out.")
    if genes and settings.pairing != "auto":
        raise InputError("pairing is for peaks, and these lists hold genes, which pair on their ids. Leave it out.")
    return genes


def require_one_kind(lists: Sequence[RankedList]) -> None:
    by_kind = {ranked.holds_genes: ranked.about.source or ranked.name for ranked in lists}
    if len(by_kind) > 1:
        raise InputError(
            f"{by_kind[True]} lists genes and {by_kind[False]} lists peaks, which can't be paired. "
            "Give lists of one kind. If one was taken for the wrong kind, add --holds peaks or --holds genes."
        )


def _of_peaks(
    lists: Sequence[RankedList], settings: Settings, blacklist: Blacklist | None, suggest_rules: bool
) -> Loci:
    matched = match_peaks(lists, settings, blacklist, suggest_rules)
    matching, sides = matched.matching, matched.matching.sides
    places, members = locus_places(matched)
    return Loci(
        pd.concat([places, entry_columns(sides, members)], axis=1),
        matching.rule,
        matched.left_after,
        matched.notices,
        genome_wide_chance=chance.genome_wide(*sides) if len(sides) == 2 else None,
        chance=matching.local_chance,
        crowding=chance.crowding(matching.local_chance, [len(side) for side in sides]),
        measures={name: values_by_locus(sides, members, name) for name in MEASURES},
    )


def _of_genes(lists: Sequence[RankedList], settings: Settings) -> Loci:
    matched = match_genes(lists, settings.cutoff)
    entries = [len(side) for side in matched.sides]
    return Loci(
        matched.table,
        matched.paired_on,
        matched.left_after,
        matched.notices,
        genome_wide_chance=None,
        chance=chance.among_genes(entries, matched.measured, matched.paired_on is PairedOn.ID_AND_DIRECTION),
        crowding=chance.crowding_of_genes(entries, matched.measured),
        measures={name: values_by_locus(matched.sides, matched.members, name) for name in MEASURES},
    )
