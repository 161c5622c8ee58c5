"""scop.patterns, and its result."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path
from typing import Any

import msgspec
import pandas as pd

from scop.analysis.bigwigs import about_order
from scop.analysis.inputs import Inputs
from scop.analysis.patterns.reading import read_factors
from scop.analysis.patterns.run import find_patterns
from scop.errors import InputError
from scop.io.files import write_json
from scop.lists.read import ListSource
from scop.loci.blacklist import Blacklist
from scop.records.sources import Origin
from scop.records.summaries.patterns import MOST_PATTERNS, PatternsSummary
from scop.records.summaries.signal import Signal
from scop.results import stored
from scop.results.folder import replacing
from scop.results.patterns import KIND, PatternTables
from scop.settings import DEFAULTS, Pairing, Settings, within


@dataclass(eq=False)
class PatternsResult:
    """What `scop.patterns` returns, and `scop.load` for its folder.

    Attributes:
        loci: a row for each site in any list; the columns of loci.tsv.
        sets: a row for each exact set of lists that occurs; the columns of sets.tsv.
        patterns: a row for each pattern; the columns of patterns.tsv.
        summary: the patterns' names, counts, warnings, settings and versions; the content of summary.json.
    """

    loci: pd.DataFrame = field(repr=False)
    sets: pd.DataFrame = field(repr=False)
    patterns: pd.DataFrame = field(repr=False)
    summary: dict[str, Any]
    _signal: Signal | None = field(default=None, repr=False)

    def __repr__(self) -> str:
        return f"<PatternsResult: {self.summary['finding']['headline']}>"

    @classmethod
    def _of(cls, tables: PatternTables) -> "PatternsResult":
        summary = {
            "schema_version": stored.SCHEMA_VERSION,
            "kind": KIND,
            **msgspec.to_builtins(tables.summary),
            "warnings": [notice.text for notice in tables.summary.notices],
        }
        return cls(tables.loci, tables.sets, tables.patterns(), summary, tables.signal)

    def write(self, dir: str | os.PathLike[str], report: bool = True) -> None:
        """Write the tables, and unless told otherwise report.html, replacing any earlier result there."""
        summary = msgspec.convert(self.summary, PatternsSummary)
        tables = PatternTables(self.loci, self.sets, summary, self._signal)
        inputs = [*summary.lists, *(Origin(each.source, None) for each in summary.skipped), summary.settings.blacklist]
        with replacing(Path(dir), inputs) as scratch:
            tables.write_tables(scratch)
            stored.write_signal(scratch, self._signal)
            write_json(scratch / "summary.json", self.summary)
            if report:
                from scop.report.pages.patterns import write_report

                write_report(tables, scratch)


def patterns(
    lists: ListSource | Sequence[ListSource],
    *,
    patterns: int | None = None,
    window: int = DEFAULTS.window,
    pairing: Pairing = DEFAULTS.pairing,
    blacklist: ListSource | None = None,
    rank: str | int | None = None,
    better: str | None = None,
    names: Sequence[str] | None = None,
    bigwigs: Sequence[str | os.PathLike[str]] | None = None,
) -> PatternsResult:
    """Find the patterns in which three or more factors share their sites.

    A list that can't be used is skipped with a logged warning, and `summary["skipped"]` says why.

    Args:
        lists: paths, folders of lists, DataFrames or PyRanges.
        patterns: how many to find. By default their number is chosen on held-out sites.
        names: a label for each list, in the same order; by default from the file names.
        bigwigs: likewise, a signal track for each list. A folder's lists are in the order of their file names.

    The other arguments are those of `compare`, and hold for every list.

    Raises:
        InputError: a setting can't be used, or fewer than three lists of peaks are left.
    """
    if patterns is not None and not within(patterns, Integral, 1, MOST_PATTERNS):
        raise InputError(f"patterns is {patterns!r}; it must be a whole number from 1 to {MOST_PATTERNS}.")
    settings = Settings(kind="cobinding", window=window, pairing=pairing)
    regions = None if blacklist is None else Blacklist(blacklist)
    inputs, skipped = read_factors(lists, settings, regions, rank, better, names, bigwigs)
    tables = find_patterns(inputs, settings, None if patterns is None else int(patterns), skipped)
    tables.summary.notices += about_order(tables.loci, tables.summary.names, inputs.tracks)
    return PatternsResult._of(tables)


def patterns_into(folder: Path, inputs: Inputs, settings: Settings, report: bool = True) -> PatternsSummary:
    """Private. For lists that are already read. Where too few can be used, the result is whole and says so."""
    tables = find_patterns(inputs, settings)
    PatternsResult._of(tables).write(folder, report)
    return tables.summary


def load_patterns(folder: Path) -> PatternsResult:
    """Private. What `scop.load` returns for a folder of patterns. The stored summary is kept as it is."""
    result = PatternsResult._of(PatternTables.read(folder))
    result.summary = stored.read_summary_json(folder)
    return result
