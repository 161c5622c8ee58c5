"""The public functions and `Result`: a thin face over the layers below."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from scop.analysis.inputs import read_lists
from scop.analysis.joint import combine_lists
from scop.analysis.pair import compare_lists
from scop.analysis.signal import checked_bigwigs, measure_signal, tracks_of
from scop.errors import InputError
from scop.io.files import write_json
from scop.lists.read import Source
from scop.loci.blacklist import Blacklist
from scop.records.summaries.joint import JointSummary
from scop.records.summaries.signal import Signal
from scop.results import stored
from scop.results.comparison import Combination, Comparison, with_column_types
from scop.results.folder import replacing
from scop.settings import DEFAULTS, Kind, Model, Pairing, Settings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(eq=False)
class Result:
    """What `scop.compare`, `scop.combine` and `scop.load` return.

    Attributes:
        loci: a row for each locus in any list; the columns of loci.tsv.
        curves: a row for each list and rank; the columns of curves.tsv.
        summary: counts, parameters, warnings, settings and versions; the content of summary.json.
    """

    loci: pd.DataFrame = field(repr=False)
    curves: pd.DataFrame = field(repr=False)
    summary: dict[str, Any]
    _signal: Signal | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        self.loci = with_column_types(self.loci)

    def __repr__(self) -> str:
        lists = self.summary["lists"]
        names = (" against " if len(lists) == 2 else ", ").join(entry["name"] for entry in lists)
        counts = "{loci:,} loci, {shared:,} shared, {selected:,} selected".format(**self.summary["counts"])
        return f"<Result {names}: {counts}>"

    @classmethod
    def _of(cls, comparison: Comparison | Combination) -> "Result":
        result = cls(comparison.loci, comparison.curves, stored.summary_as_json(comparison.summary))
        result._signal = comparison.signal
        return result

    def _typed(self) -> Comparison | Combination:
        summary = stored.any_summary_from_json(self.summary)
        if isinstance(summary, JointSummary):
            return Combination(self.loci, self.curves, summary, self._signal)
        return Comparison(self.loci, self.curves, summary, self._signal)

    def plot(self) -> "Figure":
        """Each list's curve as a Matplotlib figure: IDR for replicates, COP for co-binding."""
        from scop.report.figures.joint import all_curves
        from scop.report.figures.pair import curves_side_by_side

        result = self._typed()
        return all_curves(result) if isinstance(result, Combination) else curves_side_by_side(result)

    def write(self, dir: str | os.PathLike[str], *, report: bool = True) -> None:
        """Write the tables, and unless told otherwise report.html, replacing any earlier result there."""
        save(self._typed(), Path(dir), report, self.summary)


def save(
    comparison: Comparison | Combination,
    folder: Path,
    report: bool = True,
    as_json: stored.Json | None = None,
    brief: bool = False,
) -> None:
    """Private. `as_json` is a user's own copy of the summary, with whatever they have added to it."""
    summary = comparison.summary
    with replacing(folder, [*summary.lists, summary.settings.blacklist]) as scratch:
        comparison.write_tables(scratch)
        write_json(scratch / "summary.json", as_json or stored.summary_as_json(summary))
        stored.write_signal(scratch, comparison.signal)
        if report:
            from scop.report.pages import comparison as comparison_page
            from scop.report.pages import joint as joint_page

            if isinstance(comparison, Combination):
                joint_page.write_report(comparison, scratch)
            else:
                comparison_page.write_report(comparison, scratch, brief)


def compare(
    a: Source,
    b: Source,
    *,
    kind: Kind = DEFAULTS.kind,
    model: Model = DEFAULTS.model,
    window: int = DEFAULTS.window,
    threshold: float = DEFAULTS.threshold,
    bootstrap: int = DEFAULTS.bootstrap,
    seed: int = DEFAULTS.seed,
    blacklist: Source | None = None,
    cutoff: float = DEFAULTS.cutoff,
    names: str | Sequence[str] | None = None,
    rank: str | int | Sequence[str | int | None] | None = None,
    better: str | Sequence[str | None] | None = None,
    pairing: Pairing = DEFAULTS.pairing,
    bigwigs: Sequence[str | os.PathLike[str]] | None = None,
    holds: str | None = None,
) -> Result:
    """Compare two ranked lists of peaks or of genes.

    Lists too short to fit still give a result: its `summary["fitted"]` is false, and a warning says why.

    Args:
        a: a path, a DataFrame or a PyRanges. The format is recognised from the content.
        b: likewise.
        kind: "replicates", or "cobinding" for two different factors.
        model: "correlated", or "paper" for Wei and Ji's own estimator.
        window: the width around each summit, in bp.
        threshold: the largest `global_idr` selected.
        bootstrap: resamples for the bands; 0 for none.
        seed: for the resamples. The fit itself is not random.
        blacklist: regions whose peaks are left out.
        cutoff: the p-value at which a complete gene table is cut.
        names: labels for tables and plots; by default from the file names.
        rank: the ranking column's name or 1-based number; one for both lists, or one for each.
        better: "high", "low", or "far" from 0 with the sign as direction; likewise. Needed for an unknown column.
        pairing: "summits" for windows, "intervals" for whole peaks one to one, or "domains" for chains of
            overlapping peaks. "auto" takes summits where both lists have them, and otherwise intervals.
        bigwigs: a signal track for each list, from which the report draws heat maps.
        holds: "peaks" or "genes", for a table that could be either; by default from its content.

    Raises:
        InputError: a list or a setting can't be used. The message names the line and the cure.
    """
    settings = Settings(kind, model, window, threshold, bootstrap, seed, cutoff, pairing)
    lists = read_lists([a, b], names, rank, better, holds=holds)
    tracks = tracks_of(lists, checked_bigwigs(bigwigs, lists))
    comparison = compare_lists(lists, settings, None if blacklist is None else Blacklist(blacklist))
    comparison.signal = measure_signal(comparison.loci, tracks, settings, comparison.summary.pairing)
    return Result._of(comparison)


def combine(
    lists: Sequence[Source],
    *,
    at_least: int | str = DEFAULTS.at_least,
    window: int = DEFAULTS.window,
    threshold: float = DEFAULTS.threshold,
    bootstrap: int = DEFAULTS.bootstrap,
    seed: int = DEFAULTS.seed,
    blacklist: Source | None = None,
    cutoff: float = DEFAULTS.cutoff,
    names: str | Sequence[str] | None = None,
    rank: str | int | Sequence[str | int | None] | None = None,
    better: str | Sequence[str | None] | None = None,
    pairing: Pairing = DEFAULTS.pairing,
    bigwigs: Sequence[str | os.PathLike[str]] | None = None,
    holds: str | None = None,
) -> Result:
    """Fit one model to three or more replicates, of peaks or of genes.

    Args:
        lists: paths, DataFrames or PyRanges.
        at_least: the replicates in which a locus must be signal.

    The other arguments are those of `compare`.

    Raises:
        InputError: a list or a setting can't be used. The message names the line and the cure.
    """
    settings = Settings(
        window=window,
        threshold=threshold,
        bootstrap=bootstrap,
        seed=seed,
        cutoff=cutoff,
        pairing=pairing,
        at_least=at_least,
    )
    sources = [lists] if isinstance(lists, str | os.PathLike | pd.DataFrame) else list(lists)
    if len(sources) < 3:
        raise InputError("Give three replicates or more, as scop.combine([a, b, c]). For two, use scop.compare(a, b).")
    ranked = read_lists(sources, names, rank, better, holds=holds)
    tracks = tracks_of(ranked, checked_bigwigs(bigwigs, ranked))
    joint = combine_lists(
        ranked, settings, settings.lists_needed(len(ranked)), None if blacklist is None else Blacklist(blacklist)
    )
    joint.signal = measure_signal(joint.loci, tracks, settings, joint.summary.pairing)
    return Result._of(joint)


def load(dir: str | os.PathLike[str]) -> Result:
    """Read back the folder of a comparison or of a joint fit.

    Raises:
        InputError: the folder is not a whole result, or a later release wrote it.
    """
    folder = Path(dir)
    try:
        as_stored = stored.read_summary_json(folder)
        summary = stored.any_summary_from_json(as_stored)
        result = Result._of(
            Combination.read_tables(folder, summary)
            if isinstance(summary, JointSummary)
            else Comparison.read_tables(folder, summary)
        )
        result._signal = stored.read_signal(folder)
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{folder} is not a whole SCOP result ({error}). Run the comparison again.") from None
    result.summary = as_stored | result.summary
    return result
