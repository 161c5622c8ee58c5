"""The result of a search for patterns, and its tables as files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import msgspec
import numpy as np
import pandas as pd
from natsort import natsorted

from scop.io.tsv import EXACT, read_tsv, write_tsv
from scop.model.patterns.states import distinct_rows
from scop.model.ranks import Flags
from scop.records.lists import score_columns
from scop.records.summaries.patterns import PatternsSummary
from scop.records.summaries.signal import Signal
from scop.results import stored

KIND = "patterns"
PATTERN_COLUMNS = ("pattern", "loci")  # of patterns.tsv, before those of the lists
SEPARATOR = ","  # between the names of a set

_TYPES = {"chrom": str, "pattern": "Int64", **dict.fromkeys(("start", "end", "summit", "listed_in"), "int64")}


@dataclass(eq=False)
class PatternTables:
    loci: pd.DataFrame
    sets: pd.DataFrame
    summary: PatternsSummary
    signal: Signal | None = None

    def patterns(self) -> pd.DataFrame:
        """The rows of patterns.tsv."""
        found = self.summary.patterns
        numbers = np.array([(each.number, each.loci) for each in found], dtype=np.int64).reshape(-1, 2)
        shares = {name: [each.held[name] / each.loci for each in found] for name in by_name(self.summary.names)}
        return pd.concat([pd.DataFrame(numbers, columns=PATTERN_COLUMNS), pd.DataFrame(shares, dtype=float)], axis=1)

    def write_tables(self, folder: Path) -> None:
        # Rounding would tie scores.
        write_tsv(self.loci, folder / "loci.tsv", dict.fromkeys(score_columns(len(self.summary.lists)), EXACT))
        write_tsv(self.sets, folder / "sets.tsv")
        write_tsv(self.patterns(), folder / "patterns.tsv")
        for number, sites in self.loci[["chrom", "start", "end", "p_pattern"]].groupby(self.loci["pattern"]):
            write_tsv(_as_bed(sites, number), folder / bed_file(number), header=False)

    @classmethod
    def read(cls, folder: Path) -> "PatternTables":
        summary, loci = read_patterns_summary(folder), read_tsv(folder / "loci.tsv", _TYPES)
        sets = read_tsv(folder / "sets.tsv", {"lists": str, "loci": "int64"})
        if (len(loci), len(sets)) != (summary.counts.loci, summary.counts.sets):
            raise ValueError("its tables are truncated, or not the ones that summary.json describes")
        return cls(loci, sets, summary, stored.read_signal(folder))


def read_patterns_summary(folder: Path) -> PatternsSummary:
    return msgspec.convert(stored.read_summary_json(folder), PatternsSummary)


def bed_file(number: int) -> str:
    return f"pattern_{number}.bed"


def by_name(names: Sequence[str]) -> list[str]:
    """The order of lists in tables and sentences, which must not depend on the order in which they were given."""
    return natsorted(sorted(names))


def with_column_types(loci: pd.DataFrame) -> pd.DataFrame:
    return loci.astype(_TYPES)


def exact_sets(listed: Flags, names: Sequence[str]) -> pd.DataFrame:
    """The rows of sets.tsv. `listed` is loci × lists."""
    if not listed.size:
        return pd.DataFrame({"lists": pd.Series(dtype=str), "loci": pd.Series(dtype="int64")})
    ordered = np.array(by_name(names), dtype=object)
    packed, _, counts = distinct_rows(np.packbits(listed[:, [names.index(name) for name in ordered]], axis=1))
    members = np.unpackbits(packed, axis=1, count=len(names)).view(bool)
    sets = pd.DataFrame({"lists": [SEPARATOR.join(ordered[row]) for row in members], "loci": counts})
    return sets.sort_values(["loci", "lists"], ascending=[False, True], ignore_index=True)


def _as_bed(sites: pd.DataFrame, number: int) -> pd.DataFrame:
    """BED6, scored by how sure each site's pattern is."""
    names = f"pattern_{number}_" + pd.Series(range(1, len(sites) + 1), index=sites.index).astype(str)
    score = (1000 * sites["p_pattern"]).round().astype(int)
    return sites[["chrom", "start", "end"]].assign(name=names, score=score, strand=".")
