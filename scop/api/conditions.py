"""scop.diff, and its result."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from scop.analysis.conditions.changes import Question, read_and_find_changes
from scop.errors import InputError
from scop.lists.read import ListSource
from scop.model.conditions.design import FDR
from scop.records.summaries.signal import Signal
from scop.results.conditions import Changes, summary_as_json, summary_from_json
from scop.results.folder import replacing
from scop.results.stored import Json, read_summary_json


@dataclass(eq=False)
class DiffResult:
    """What `scop.diff` returns, and `scop.load` for its folder.

    Attributes:
        sites: a row for each site, in the order of the counts; the columns of sites.tsv.
        summary: the shift, the counts of sites, warnings, settings and versions; the content of summary.json.
    """

    sites: pd.DataFrame = field(repr=False)
    summary: dict[str, Any]
    _signal: Signal | None = field(default=None, repr=False)

    def __repr__(self) -> str:
        counts = "{sites:,} sites, {gained:,} gained, {lost:,} lost".format(**self.summary["counts"])
        return f"<DiffResult {' against '.join(self.summary['labels'])}: {counts}>"

    def write(self, dir: str | os.PathLike[str], report: bool = True) -> None:
        """Write the tables, and unless told otherwise report.html, replacing any earlier result there."""
        sites = self.sites.reset_index(drop=True)
        save(Changes(sites, summary_from_json(self.summary), self._signal), Path(dir), report, self.summary)


def diff(
    counts: ListSource,
    samples: ListSource,
    *,
    groups: Sequence[str],
    reference: ListSource | None = None,
    scale_by: str | None = None,
    fdr: float = FDR,
    cores: int = 1,
) -> DiffResult:
    """Find the sites that are gained or lost between two conditions, and how far binding shifts overall.

    Args:
        counts: a path or a DataFrame, with chrom, start, end and a column of raw counts for each sample.
        samples: likewise, with sample and group, and optionally batch, reads and spike_in_reads.
        groups: two of the groups. Changes are the first over the second.
        reference: a table like `counts`, of the reads at spike-in or control sites.
        scale_by: "spike_in", the default where there is one; "reads"; or "sites", which assumes no overall shift.
        fdr: the false discovery rate at which sites are called gained or lost.
        cores: how many processes fit the sites.

    Raises:
        InputError: a table, the design or a setting can't be used.
    """
    names = [] if isinstance(groups, str) else list(map(str, groups))
    if len(names) != 2:
        raise InputError(f"groups is {groups!r}; it must be two groups, such as ('treated', 'untreated').")
    changes = read_and_find_changes(counts, samples, reference, Question((names[0], names[1]), scale_by, fdr, cores))
    return DiffResult(changes.sites, summary_as_json(changes.summary))


def load_conditions(folder: Path) -> DiffResult:
    """Private. What `scop.load` does with a folder whose summary is of the kind "conditions"."""
    changes = Changes.read(folder)
    return DiffResult(changes.sites, read_summary_json(folder), changes.signal)


def save(changes: Changes, folder: Path, report: bool = True, as_json: Json | None = None) -> None:
    """Private. Replace any earlier result in the folder."""
    settings = changes.summary.settings
    with replacing(folder, [settings.counts, settings.samples, settings.reference]) as scratch:
        changes.write(scratch, as_json)
        if report:
            from scop.report.pages.conditions import write_report

            write_report(changes, scratch)
