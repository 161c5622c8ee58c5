"""The ranking column: which one, which way round, and what the user should know of the choice."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from scop.errors import InputError, did_you_mean
from scop.lists.evidence import Evidence, weigh
from scop.lists.layouts import Layout, PeakLayout
from scop.lists.request import Request
from scop.lists.score_columns import Scale, ScoreColumn
from scop.lists.table import Table, plain
from scop.model.ranks import MIN_ENTRIES
from scop.records.notices import Notice

_SCALES: dict[str, Scale] = {"high": "high", "low": "low", "far": "absolute"}
_WHERE_SCORES_ARE = "Use the peak caller's own output, such as MACS's narrowPeak or HOMER's peaks.txt, which has one."


@dataclass
class Choice:
    column: ScoreColumn
    notes: list[Notice] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def choose(table: Table, layout: Layout, request: Request) -> Choice:
    """The column that the user asked for, or else the first known one whose values can rank."""
    if request.rank is None:
        candidates = [column for column in layout.scores if not column.on_request]
        candidates.sort(key=lambda column: not (request.prefer and column.is_called(request.prefer)))
    else:
        candidates = [_asked_for(table, layout, request)]
    blank: list[str] = []
    unfit: list[str] = []
    for column in candidates:
        if why := _why_blank(table, column, may_be_sparse=len(candidates) == 1):
            blank.append(why)
            continue
        evidence = _weighed(table, layout, column, request)
        if evidence.scale:
            return _choice(table, column.read_as(evidence.scale, table), evidence, unfit, request)
        unfit.append(f"{column.name} {evidence.because}")
    raise InputError(_refusal(table, layout, request, unfit or blank, directable=bool(unfit)))


def _why_blank(table: Table, column: ScoreColumn, may_be_sparse: bool) -> str:
    values = column.raw(table)
    values = values[~np.isnan(values)]
    if not len(values):
        return f"{column.name} is empty"
    if column.scale == "-log10" and not may_be_sparse and len(values) * 2 < len(table):
        return f"{column.name} is mostly missing"
    # A handful of equal scores may be chance; they will be too few to fit in any case.
    if values.min() == values.max() and (len(table) >= MIN_ENTRIES or values[0] == 0):
        return f"every {column.name} is {values[0]:g}"
    return ""


def _weighed(table: Table, layout: Layout, column: ScoreColumn, request: Request) -> Evidence:
    evidence = weigh(table, layout, column)
    if request.better is None:
        unsettled = evidence.scale is None and request.rank is not None
        return Evidence(_SCALES[request.otherwise]) if request.otherwise and unsettled else evidence
    if request.rank is None and not evidence.directable:
        return evidence
    if evidence.scale == "probability" and request.better == "low":
        values = replace(column, scale="probability").raw(table)
        if not ((values < 0) | (values > 1)).any():
            return Evidence("probability")  # the same order, on the scale that results show
    return Evidence(_SCALES[request.better])


def _choice(table: Table, column: ScoreColumn, evidence: Evidence, unfit: list[str], request: Request) -> Choice:
    if column.scale == "probability":
        values = column.raw(table)
        cure = f"not a probability. Correct it, or say which way the column runs with {request.flag('better')}."
        table.refuse((values < 0) | (values > 1), column.index, cure)
    choice = Choice(column)
    if unfit:
        text = f"{table.name}: {'; '.join(unfit)}. {column.name} ranks instead: check that it should, or name another"
        choice.warnings.append(Notice("score_passed_over", f"{text} with {request.flag('rank')}."))
    if evidence.check:
        cure = f"If that is wrong, add {request.flag('better', evidence.check)}, or name another column"
        text = f"{table.name}: {column.name} {evidence.because}. {cure} with {request.flag('rank')}."
        choice.warnings.append(Notice("score_direction", text))
    elif evidence.because:
        choice.notes.append(Notice("score_direction", f"{column.name} {evidence.because}."))
    return choice


def _refusal(table: Table, layout: Layout, request: Request, reasons: list[str], directable: bool) -> str:
    opening = f"{table.name} has no usable score"
    direction = f"say with {request.flag('better')} whether high, low or far from 0 is better"
    if directable and request.rank is not None:
        return f"{opening}: {reasons[0]}. To rank by it all the same, {direction}."
    if alike := [column.name for column in layout.scores if column.on_request and request.rank is None]:
        return f"{table.name} has several columns that could rank: {', '.join(alike[:12])}. " + (
            f"Name one with {request.flag('rank')}."
        )
    if isinstance(layout, PeakLayout) and not directable and not _has_other_numbers(table, layout):
        return f"{opening}: {'; '.join(reasons) or 'it gives no number but the coordinates'}. {_WHERE_SCORES_ARE}"
    unknown = "no column is one that we know" if table.header else "its columns are in no order that we know"
    return (
        f"{opening}: {'; '.join(reasons) or unknown}. Its columns are {_listing(table, layout)}. "
        f"Name one with {request.flag('rank')}, and {direction}."
    )


def _has_other_numbers(table: Table, layout: PeakLayout) -> bool:
    others = set(range(len(table.columns))) - {layout.chrom, layout.start, layout.end}
    samples = (table.sampled_numbers(i) for i in others if table.is_numeric(i))
    fewest = min(len(table), 2)  # a column of one value can't rank
    return any(len(np.unique(values[~np.isnan(values)])) >= fewest for values in samples)


def _asked_for(table: Table, layout: Layout, request: Request) -> ScoreColumn:
    rank, labels = str(request.rank), _labels(table, layout)
    matches = (
        [i for i, label in enumerate(labels) if label == request.rank]
        or [i for i, label in enumerate(labels) if plain(label) == plain(rank)]
        or [column.index for column in layout.scores if column.is_called(rank)]
    )
    if not matches and (number := re.fullmatch("(?:column)?([0-9]{1,6})", plain(rank) if " " in rank else rank)):
        matches = [int(number[1]) - 1] if 1 <= int(number[1]) <= len(labels) else []
    if len(matches) != 1:
        problem = "several columns named" if matches else "no column"
        raise InputError(
            f"{table.name} has {problem} '{rank}'. Give {request.flag('rank')} the name or number of one of "
            f"{_listing(table, layout)}.{'' if matches else did_you_mean(rank, labels)}"
        )
    if column := next((column for column in layout.scores if column.index == matches[0]), None):
        return replace(column, doubt="")
    if not (request.better or request.otherwise):
        raise InputError(
            f"{table.name}: we don't know which way {labels[matches[0]]} runs. Add {request.flag('better', 'high')}, "
            "or low, or far for far from 0."
        )
    return ScoreColumn(matches[0], labels[matches[0]], "high" if request.better else "score")


def _labels(table: Table, layout: Layout) -> list[str]:
    names = {column.index: column.name for column in layout.scores}
    return [names.get(i, table.label(i)) for i in range(len(table.columns))]


def _listing(table: Table, layout: Layout) -> str:
    labelled = enumerate(_labels(table, layout)[:40], 1)
    return ", ".join(
        f"{i} (such as {str(table.columns[i - 1][0])[:20]})" if label == f"column {i}" else f"{i} ({label[:60]})"
        for i, label in labelled
    )
