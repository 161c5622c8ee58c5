"""The ranking column: which one, which way round, and on what scale."""

import re
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from scop.errors import InputError, did_you_mean
from scop.lists.table import Table, plain
from scop.model.fitting import MIN_ENTRIES
from scop.model.ranks import Floats

# "-log10" is ENCODE's: high is better and −1 is missing. "log" may have either sign.
type Scale = Literal["high", "low", "absolute", "probability", "-log10", "log"]

_ZERO_P = 324.0  # −log10 of a p-value of 0: just past the smallest positive double
RAW_P = r"(raw|nominal)?p(val(ue)?s?)?"
_ADJUSTED_P = r"p(val(ue)?)?adj(ust(ed)?)?|adj(usted)?p(val(ue)?)?|fdr|fwer|q(val(ue)?)?"
_LOG = r"(x|minus|neg)?(10)?log(10)?"
_KNOWN: list[tuple[str, Scale]] = [  # in order of preference
    (RAW_P, "probability"),
    (f"{_LOG}({RAW_P})", "log"),
    ("signal(value)?|foldenrichment|enrichment|normalizedtagcount|maxt", "high"),
    (_ADJUSTED_P, "probability"),
    (f"{_LOG}({_ADJUSTED_P})", "log"),
    ("(peak|findpeaks)?score|pileup|b|f|lr", "high"),
    ("t|stat|statistic", "absolute"),
    ("rank", "low"),
    ("pvaluevs(control|local)", "probability"),
]


@dataclass(frozen=True)
class ScoreColumn:
    index: int
    name: str
    scale: Scale

    @property
    def better(self) -> str:
        return {"low": "low", "probability": "low", "absolute": "far from 0"}.get(self.scale, "high")

    def raw(self, table: Table) -> Floats:
        values = table.numbers(self.index)
        return np.where(values == -1, np.nan, values) if self.scale in ("-log10", "probability") else values

    def scores(self, table: Table) -> Floats:
        """Turned so that larger is better; NaN where missing."""
        values = self.raw(table)
        if self.scale == "probability":
            cure = "not a probability. Correct it, or say which way the column runs with --better."
            table.refuse((values < 0) | (values > 1), self.index, cure)
            with np.errstate(divide="ignore"):
                return np.minimum(-np.log10(values), _ZERO_P) + 0.0
        return {"low": 0.0 - values, "absolute": np.abs(values)}.get(self.scale, values)


def named_scores(table: Table) -> list[ScoreColumn]:
    """The columns whose names say how they rank, best first."""
    return [
        ScoreColumn(i, label, scale)
        for pattern, scale in _KNOWN
        for i, label in enumerate(table.header or [])
        if re.fullmatch(pattern, plain(label)) and table.is_numeric(i)
    ]


def choose(table: Table, known: list[ScoreColumn], rank: str | int | None, better: str | None) -> ScoreColumn:
    """The column that the user asked for, or else the first known one that can rank."""
    if better not in (None, "high", "low"):
        raise InputError(f"better is {better!r}; it must be high or low.")
    for column in known if rank is None else [_asked_for(table, known, rank, better)]:
        column = _directed(table, column, better)
        values = column.raw(table)
        values = values[~np.isnan(values)]
        # A handful of equal scores may be chance; they will be too few to fit in any case.
        if len(values) and (values.min() < values.max() or (len(table) < MIN_ENTRIES and values[0] != 0)):
            return column
    which = "no column that we know" if rank is None else f"'{rank}' is empty or all tied, and so nothing"
    raise InputError(
        f"{table.name} has no usable score: {which} ranks its rows. Its columns are {_listing(table, known)}. "
        "Name one with --rank, and say with --better whether high or low is better."
    )


def _asked_for(table: Table, known: list[ScoreColumn], rank: str | int, better: str | None) -> ScoreColumn:
    labels = _labels(table, known)
    matches = [i for i, label in enumerate(labels) if label == rank] or [
        i for i, label in enumerate(labels) if plain(label) == plain(str(rank))
    ]
    if not matches and re.fullmatch("[0-9]+", str(rank)) and 1 <= int(rank) <= len(labels):
        matches = [int(rank) - 1]
    if len(matches) != 1:
        problem = "several columns named" if matches else "no column"
        raise InputError(
            f"{table.name} has {problem} '{rank}'. Give --rank the name or number of one of "
            f"{_listing(table, known)}.{'' if matches else did_you_mean(rank, labels)}"
        )
    if column := next((column for column in known if column.index == matches[0]), None):
        return column
    if better is None:
        raise InputError(
            f"{table.name}: we don't know which way {labels[matches[0]]} runs. Add --better high or --better low."
        )
    return ScoreColumn(matches[0], labels[matches[0]], "high")


def _directed(table: Table, column: ScoreColumn, better: str | None) -> ScoreColumn:
    values = table.numbers(column.index)
    if column.scale == "log":
        column = replace(column, scale="low" if (values < 0).sum() > (values > 0).sum() else "high")
    elif column.scale == "probability" and (values > 1).mean() > 0.5:
        column = replace(column, scale="-log10")  # narrowPeak's values under a plain name
    if better is None or (better == column.better and not (column.scale == "probability" and (values < 0).any())):
        return column
    return replace(column, scale="high" if better == "high" else "low")


def _labels(table: Table, known: list[ScoreColumn]) -> list[str]:
    names = {column.index: column.name for column in known}
    return [names.get(i, table.label(i)) for i in range(len(table.columns))]


def _listing(table: Table, known: list[ScoreColumn]) -> str:
    labelled = enumerate(_labels(table, known)[:40], 1)
    return ", ".join(
        f"{i} (such as {str(table.columns[i - 1][0])[:20]})" if label == f"column {i}" else f"{i} ({label})"
        for i, label in labelled
    )
