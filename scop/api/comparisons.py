"""scop.compare, scop.combine and their `Result`."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from scop.analysis.inputs import ByList, read_inputs
from scop.api.folders import Output, analyse, save
from scop.errors import InputError
from scop.findings.verdicts import judged
from scop.lists.read import ListSource
from scop.records.summaries.signal import Signal
from scop.results import stored
from scop.results.comparison import Comparison, with_column_types
from scop.settings import DEFAULTS, Kind, Model, Pairing, Select, Settings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(eq=False)
class Result:
    """What `scop.compare` and `scop.combine` return, and `scop.load` for their folders.

    Attributes:
        loci: a row for each locus in any list; the columns of loci.tsv.
        curves: a row for each list and rank; the columns of curves.tsv.
        summary: counts, parameters, warnings, settings and versions; the content of summary.json.
    """

    loci: pd.DataFrame = field(repr=False)
    curves: pd.DataFrame = field(repr=False)
    summary: dict[str, Any]
    _signal: Signal | None = field(default=None, init=False, repr=False)
    _called: pd.DataFrame | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        self.loci = with_column_types(self.loci)

    def __repr__(self) -> str:
        lists = self.summary["lists"]
        names = (" against " if len(lists) == 2 else ", ").join(entry["name"] for entry in lists)
        counts = "{loci:,} loci, {shared:,} shared, {selected:,} selected".format(**self.summary["counts"])
        return f"<Result {names}: {counts}>"

    @classmethod
    def _of(cls, comparison: Comparison) -> "Result":
        result = cls(comparison.loci, comparison.curves, stored.summary_as_json(comparison.summary))
        result._signal, result._called = comparison.signal, comparison.called
        return result

    def _typed(self) -> Comparison:
        summary = judged(stored.summary_from_json(self.summary))
        return Comparison(self.loci, self.curves, summary, self._signal, self._called)

    def plot(self) -> "Figure":
        """Each list's curve as a Matplotlib figure: IDR for replicates, COP for co-binding."""
        from scop.report.figures.curves import side_by_side

        return side_by_side(self._typed())

    def write(self, dir: str | os.PathLike[str], *, report: bool = True) -> None:
        """Write the tables, and unless told otherwise report.html, replacing any earlier result there."""
        save(self._typed(), Path(dir), Output(report), self.summary)


def load_comparison(folder: Path) -> Result:
    """Private. Keys that a user added to summary.json are kept."""
    as_stored = stored.read_summary_json(folder)
    result = Result._of(Comparison.read(folder, judged(stored.summary_from_json(as_stored))))
    result.summary = as_stored | result.summary
    return result


def compare(
    a: ListSource,
    b: ListSource,
    *,
    kind: Kind = DEFAULTS.kind,
    model: Model = DEFAULTS.model,
    window: int = DEFAULTS.window,
    threshold: float = DEFAULTS.threshold,
    bootstrap: int = DEFAULTS.bootstrap,
    seed: int = DEFAULTS.seed,
    blacklist: ListSource | None = None,
    cutoff: float = DEFAULTS.cutoff,
    names: str | Sequence[str] | None = None,
    rank: str | int | Sequence[str | int | None] | None = None,
    better: str | Sequence[str | None] | None = None,
    pairing: Pairing = DEFAULTS.pairing,
    bigwigs: Sequence[str | os.PathLike[str]] | None = None,
    holds: str | None = None,
    select: Select = DEFAULTS.select,
    lone_peaks: bool = DEFAULTS.lone_peaks,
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
            overlapping peaks. "summits_first" pairs windows, and then the peaks left over that hold each other's
            summits. "auto" takes that for replicates, summits for factors, and intervals where a list has no summits.
        bigwigs: a signal track for each list, from which the report draws heat maps.
        holds: "peaks" or "genes", for a table that could be either; by default from its content.
        select: for replicates of peaks, "repeat" selects by the chance that a repeat would call a locus, and "cop"
            by the chance that it is signal in both lists.
        lone_peaks: whether a locus that one list alone holds may be selected.

    Raises:
        InputError: a list or a setting can't be used. The message names the line and the cure.
    """
    settings = Settings(kind, model, window, threshold, bootstrap, seed, cutoff, pairing, select, lone_peaks)
    inputs = read_inputs([a, b], ByList(names, rank, better, bigwigs), blacklist, holds)
    return Result._of(analyse(inputs, settings))


def combine(
    lists: Sequence[ListSource],
    *,
    at_least: int | str = DEFAULTS.at_least,
    window: int = DEFAULTS.window,
    threshold: float = DEFAULTS.threshold,
    bootstrap: int = DEFAULTS.bootstrap,
    seed: int = DEFAULTS.seed,
    blacklist: ListSource | None = None,
    cutoff: float = DEFAULTS.cutoff,
    names: str | Sequence[str] | None = None,
    rank: str | int | Sequence[str | int | None] | None = None,
    better: str | Sequence[str | None] | None = None,
    pairing: Pairing = DEFAULTS.pairing,
    bigwigs: Sequence[str | os.PathLike[str]] | None = None,
    holds: str | None = None,
    select: Select = DEFAULTS.select,
    lone_peaks: bool = DEFAULTS.lone_peaks,
) -> Result:
    """Fit one model to three or more replicates, of peaks or of genes.

    Args:
        lists: paths, DataFrames or PyRanges.
        at_least: the lists that must hold a locus, as a number or a share such as "50%". 2 adds nothing to the model.
        select: both values give one selection here, since a joint fit's `cop` is its `p_repeat`.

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
        select=select,
        lone_peaks=lone_peaks,
        at_least=at_least,
    )
    sources = [lists] if isinstance(lists, str | os.PathLike | pd.DataFrame) else list(lists)
    if len(sources) < 3:
        raise InputError("Give three replicates or more, as scop.combine([a, b, c]). For two, use scop.compare(a, b).")
    inputs = read_inputs(sources, ByList(names, rank, better, bigwigs), blacklist, holds)
    return Result._of(analyse(inputs, settings))
