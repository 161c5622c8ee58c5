"""A column that may rank, and what its name says of its scale."""

import re
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from scop.lists.names import phrases
from scop.lists.table import Table, plain
from scop.model.ranks import Floats

# "-log10" and "signal" are ENCODE's: high is better and −1 is missing. "log" may have either sign. It, "score",
# "fold" and "rank" are what a name or a place suggests, and `evidence.weigh` settles them by the values.
type Scale = Literal["high", "low", "absolute", "probability", "-log10", "signal", "log", "score", "fold", "rank"]
type Measure = Literal["signal", "p", "q"]

MEASURES: tuple[Measure, ...] = ("signal", "p", "q")
_ZERO_P = 324.0  # −log10 of a p-value of 0: just past the smallest positive double
RAW_P = r"(raw|nominal)?p(val(ue)?s?)?"
_ADJUSTED_P = r"p(val(ue)?s?)?adj(ust(ed)?)?|adj(ust(ed)?)?p(val(ue)?s?)?|fdr|fwer|q(val(ue)?s?)?"
_LOG = r"(x|m|n|minus|neg|negative)?(10)?lo?g(10)?"
_SIGNAL = "signal(value)?|foldenrichment|enrichment|normalizedtagcount|maxt"

type _Known = tuple[str, Scale, Measure | None]  # a pattern for a name, and what that name says

_WHOLE_NAMES: list[_Known] = [  # in order of preference
    (RAW_P, "probability", "p"),
    (f"{_LOG}({RAW_P})|({RAW_P}){_LOG}", "log", "p"),
    (_SIGNAL, "signal", "signal"),
    (_ADJUSTED_P, "probability", "q"),
    (f"{_LOG}({_ADJUSTED_P})|({_ADJUSTED_P}){_LOG}", "log", "q"),
    ("(peak|overallpeak|findpeaks)?score|pileup|b|f|lr", "score", None),
    ("t|stat|statistic", "absolute", None),
    ("rank", "rank", None),
    ("pvaluevs(control|local)", "probability", "p"),
]
_LAST_RESORTS: list[_Known] = [
    ("(macs\\d*|homer|island|region|chip|binding|summit)?scores?", "score", None),
    ("z|zscore|(t|z|wald|test)(stat|statistic|value)", "absolute", None),
]
_OF_PEAKS_ALONE: list[_Known] = [
    ("totalsignal|auc", "signal", "signal"),
    ("(peak|enhancer)rank", "rank", None),
    ("fold|foldchange|foldenrich|fc|fe", "fold", None),
    (
        "(max|mean|avg|peak|summit)(signal|height)|(peak)?(intensity|height)|tags|(tag|read|chip)counts?|value",
        "score",
        None,
    ),
]


@dataclass(frozen=True)
class ScoreColumn:
    index: int
    name: str  # the header's own, if there is one
    scale: Scale
    role: str = ""  # what the format calls it, where it is known by its place
    on_request: bool = False  # one of several alike, among which the user must choose
    marks_missing: bool = False  # whether −1 means none, whatever the scale
    doubt: str = ""  # why it may be no score, though it stands in a score's place
    measure: Measure | None = None  # what it holds, where its name or its format says so

    @property
    def better(self) -> str:
        return {"low": "low", "probability": "low", "absolute": "far from 0"}.get(self.scale, "high")

    def is_called(self, name: str) -> bool:
        return plain(name) in (plain(self.name), plain(self.role) or None)

    def raw(self, table: Table) -> Floats:
        values = table.numbers(self.index)
        return np.where(values == -1, np.nan, values) if self._minus_one_is_missing(values) else values

    def read_as(self, scale: Scale, table: Table) -> "ScoreColumn":
        return replace(self, scale=scale, marks_missing=self._minus_one_is_missing(table.numbers(self.index)))

    def _minus_one_is_missing(self, values: Floats) -> bool:
        if self.scale in ("signal", "score"):  # unless it is the low end of the scale, with 0 beside it
            below = values < 0 if self.scale == "signal" else values <= 0
            return bool((values[below] == -1).all())
        return self.marks_missing or self.scale in ("-log10", "probability")

    def scores(self, table: Table) -> Floats:
        """Turned so that larger is better; NaN where missing."""
        values = self.raw(table)
        if self.scale == "probability":
            return minus_log10(values)
        return {"low": 0.0 - values, "absolute": np.abs(values)}.get(self.scale, values)


def minus_log10(probabilities: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log10(probabilities), _ZERO_P) + 0.0  # adding 0 turns −0 into 0


def named_scores(table: Table, of_peaks: bool) -> list[ScoreColumn]:
    """The columns whose names say how they rank, best first."""
    labels = {i: label for i, label in enumerate(table.header or []) if label}

    def named(known: list[_Known]) -> list[ScoreColumn]:
        return [
            ScoreColumn(i, label, "low" if scale == "probability" and "%" in label else scale, measure=measure)
            for pattern, scale, measure in known
            for i, label in labels.items()
            if re.fullmatch(pattern, plain(label)) and table.is_numeric(i)
        ]

    found = named(_WHOLE_NAMES)
    taken = {column.index for column in found}
    found += _qualified(table, {i: label for i, label in labels.items() if i not in taken})
    taken = {column.index for column in found}
    last_resorts = _LAST_RESORTS + _OF_PEAKS_ALONE if of_peaks else _LAST_RESORTS
    last = [column for column in named(last_resorts) if column.index not in taken]
    # Better to ask which p-value is meant than to fall back on these.
    return found + [replace(column, on_request=any(other.on_request for other in found)) for column in last]


def _qualified(table: Table, labels: dict[int, str]) -> list[ScoreColumn]:
    """Names that add a tool or a contrast, as `edgeR.p.value` does. A lone `p` or `q` says too little."""
    kinds: dict[Measure, list[tuple[int, Scale]]] = {"p": [], "signal": [], "q": []}
    for i, label in labels.items():
        parts = phrases(label) - {"p", "q", "signal", "enrichment"}

        def has(pattern: str, parts: set[str] = parts) -> bool:
            return any(re.fullmatch(pattern, part) for part in parts)

        scale: Scale = "log" if has(f"{_LOG}({RAW_P}|{_ADJUSTED_P})?") else "low" if "%" in label else "probability"
        if has("rank|cutoff|threshold|pass|sig|signed"):
            continue
        if has(f"({_LOG})?({_ADJUSTED_P})") or (has(RAW_P) and has("adj(usted)?|corrected|bh|bonferroni")):
            kinds["q"].append((i, scale))
        elif has(f"({_LOG})?{RAW_P}"):
            kinds["p"].append((i, scale))
        elif has(_SIGNAL):
            kinds["signal"].append((i, "signal"))
    alike = {measure: [(i, scale) for i, scale in kind if table.is_numeric(i)] for measure, kind in kinds.items()}
    return [
        ScoreColumn(i, labels[i], scale, on_request=len(kind) > 1, measure=measure)
        for measure, kind in alike.items()
        for i, scale in kind
    ]
