"""A table of counts and its sheet to the changes between two conditions."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from numbers import Integral, Real

import numpy as np
import pandas as pd

from scop.analysis.conditions.references import chosen_reference, references_of
from scop.analysis.conditions.relations import relate
from scop.analysis.inputs import versions
from scop.counts.sheet import Sheet, read_sheet
from scop.counts.table import CountTable, read_counts
from scop.errors import InputError
from scop.findings.conditions import NO_REFERENCE, about_spike_in, finding, references_disagree
from scop.findings.relations import about_misplaced
from scop.lists.read import ListSource
from scop.model.conditions.design import FDR, SCALES
from scop.model.conditions.relative import Progress, RelativeChanges, relative_changes
from scop.model.conditions.shift import NO_SHIFT, GlobalShift, design_matrix, fit_shift, q_values, total_changes
from scop.model.ranks import Floats
from scop.records.notices import Notice
from scop.records.summaries.conditions import (
    FEWEST_SITES_TO_TEST,
    ChangeCounts,
    ConditionsSummary,
    DiffSettings,
    Reference,
    ScaledSample,
    Shift,
)
from scop.results.conditions import CHANGE_COLUMNS, Changes, gained_and_lost
from scop.settings import within

_LEAST_DISAGREEMENT = 0.25  # log2, between the shifts by two references


@dataclass(frozen=True)
class Question:
    """Which two groups are tested, and how."""

    groups: tuple[str, str]
    scale_by: str | None = None
    fdr: float = FDR
    cores: int = 1

    def __post_init__(self) -> None:
        if self.scale_by not in (None, *SCALES):
            raise InputError(f"scale_by is {self.scale_by!r}; it must be one of {', '.join(SCALES)}.")
        if not within(self.fdr, Real, 1e-300, 1) or self.fdr == 1:
            raise InputError(f"fdr is {self.fdr!r}; it must be a number above 0 and under 1.")
        if not within(self.cores, Integral, 1, 10**4):
            raise InputError(f"cores is {self.cores!r}; it must be a whole number, 1 or more.")


def read_and_find_changes(
    counts: ListSource,
    samples: ListSource,
    reference: ListSource | None,
    question: Question,
    progress: Progress | None = None,
) -> Changes:
    sheet = read_sheet(samples, question.groups)
    names = [sample.name for sample in sheet.samples]
    table = read_counts(counts, names, "The table of counts")
    reference_table = None if reference is None else read_counts(reference, names, "The reference")
    return find_changes(table, sheet, question, reference_table, progress=progress)


def find_changes(
    table: CountTable,
    sheet: Sheet,
    question: Question,
    reference_table: CountTable | None = None,
    labels: Sequence[str] = (),
    progress: Progress | None = None,
) -> Changes:
    """`labels` are the titles of the two groups, where they differ from their names."""
    labels = list(labels or question.groups)
    has_reads = table.counts.any(axis=1)
    testable = np.count_nonzero(has_reads) >= FEWEST_SITES_TO_TEST
    reference = chosen_reference(question.scale_by, sheet, reference_table)
    references = references_of(sheet, reference_table, reference)
    in_sites = table.counts.sum(axis=0).tolist()
    counts, shift = ChangeCounts(sites=len(table.sites)), Shift(reference)
    summary = ConditionsSummary(
        finding=finding(shift, counts, labels),
        groups=list(question.groups),
        labels=labels,
        counts=counts,
        shift=shift,
        samples=[ScaledSample(s.name, s.group, s.batch, n) for s, n in zip(sheet.samples, in_sites, strict=True)],
        notices=[*sheet.notices, *table.notices, *(reference_table.notices if reference_table else [])],
        settings=DiffSettings(
            scale_by={"table": "spike_in", "none": "sites"}.get(reference, reference),
            fdr=float(question.fdr),
            counts=table.origin,
            samples=sheet.origin,
            reference=reference_table.origin if reference_table else None,
        ),
        versions=versions() | {"pydeseq2": version("pydeseq2")},
    )
    changes = pd.DataFrame(np.nan, table.sites.index, CHANGE_COLUMNS)
    if testable:
        _require_reads_in_sites(table, summary.samples)
        design = design_matrix(sheet.samples, question.groups[0])
        relative = relative_changes(table.counts[has_reads], design, question.cores, progress)
        changes.loc[has_reads] = _add_shift(summary, relative, references, design)[CHANGE_COLUMNS].to_numpy()
        changes["mean"] = changes["mean"].fillna(0)
        summary.notices += _about_labels(table, sheet, dict(zip(question.groups, labels, strict=True)))
    return Changes(pd.concat([table.sites, changes], axis=1), summary)


def _require_reads_in_sites(table: CountTable, samples: list[ScaledSample]) -> None:
    for sample in samples:
        if not sample.in_sites:
            raise InputError(
                f"{table.name}: sample {sample.name} has no reads at any site, so it can't be scaled. "
                "Check that its chromosomes are named as the sites' are, or remove it from the sheet."
            )


def _add_shift(
    summary: ConditionsSummary, relative: RelativeChanges, references: dict[Reference, Floats], design: Floats
) -> pd.DataFrame:
    """The changes by the chosen reference. The summary gets the shift by every reference, and what follows."""
    chosen, fdr = summary.shift.reference, summary.settings.fdr
    levels = {name: np.log2(relative.size_factors / values) for name, values in references.items()}
    shifts = {name: fit_shift(level, design) for name, level in levels.items()}
    by_reference = {name: _total(relative, shift) for name, shift in shifts.items()}
    described = {name: _described(name, shift, by_reference[name], fdr) for name, shift in shifts.items()}

    unshifted = _total(relative, NO_SHIFT)
    above, below = (int(flags.sum()) for flags in gained_and_lost(unshifted, fdr))
    summary.shift = described.pop(chosen, Shift(chosen, 0.0 if chosen == "sites" else None, gained=above, lost=below))
    summary.other_shifts = list(described.values())
    summary.counts = ChangeCounts(
        summary.counts.sites, len(unshifted), summary.shift.gained, summary.shift.lost, above, below
    )
    in_second_group = design[:, -1] == 0
    for i, sample in enumerate(summary.samples):
        sample.size_factor = float(relative.size_factors[i])
        if chosen in levels:
            sample.reference = float(references[chosen][i])
            sample.level = float(levels[chosen][i] - levels[chosen][in_second_group].mean())
    disagreeing = [
        other for other in summary.other_shifts if _differ(levels[other.reference], levels.get(chosen, 0), design)
    ]
    summary.finding = finding(summary.shift, summary.counts, summary.labels, disagreeing)
    summary.notices += [references_disagree(summary.shift, other) for other in disagreeing]
    if chosen == "spike_in":
        names = [sample.name for sample in summary.samples]
        summary.notices += about_spike_in(dict(zip(names, map(int, references[chosen]), strict=True)))
    if chosen == "none":
        summary.notices.append(NO_REFERENCE)
    return by_reference.get(chosen, unshifted).assign(
        mean=relative.mean, relative_log2_fold=relative.log2_fold, relative_qvalue=unshifted["qvalue"]
    )


def _differ(levels: Floats, other_levels: Floats | float, design: Floats) -> bool:
    """Two shifts share their size factors, so it is their difference that has to be tested."""
    gap = fit_shift(levels - other_levels, design)
    return abs(gap.log2) > max(gap.margin, _LEAST_DISAGREEMENT)


def _total(relative: RelativeChanges, shift: GlobalShift) -> pd.DataFrame:
    change, se, p = total_changes(relative.log2_fold, relative.se, shift)
    return pd.DataFrame({"log2_fold": change, "se": se, "pvalue": p, "qvalue": q_values(p)})


def _described(reference: Reference, shift: GlobalShift, changes: pd.DataFrame, fdr: float) -> Shift:
    gained, lost = (int(flags.sum()) for flags in gained_and_lost(changes, fdr))
    return Shift(reference, shift.log2, shift.log2 - shift.margin, shift.log2 + shift.margin, gained, lost)


def _about_labels(table: CountTable, sheet: Sheet, labels: dict[str, str]) -> list[Notice]:
    totals = sheet.reads if sheet.reads and all(sheet.reads) else table.counts.sum(axis=0).tolist()
    return about_misplaced(relate("", sheet.samples, table.counts, totals), labels)
