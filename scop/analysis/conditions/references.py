"""What the samples' binding is measured against."""

import numpy as np

from scop.counts.sheet import Sheet
from scop.counts.table import CountTable
from scop.errors import InputError
from scop.model.conditions.relative import size_factors
from scop.model.ranks import Floats
from scop.records.summaries.conditions import REFERENCE_NAMES, Reference


def chosen_reference(scale_by: str | None, sheet: Sheet, table: CountTable | None) -> Reference:
    """A spike-in is the default where there is one, and its table of counts is better than its total."""
    if scale_by == "sites":
        return "sites"
    if scale_by != "reads" and (table or sheet.spike_in_reads):
        return "table" if table else "spike_in"
    if scale_by == "spike_in":
        raise InputError(
            f"scale_by is spike_in, but {sheet.name} has no spike_in_reads. Add that column, or give reference counts."
        )
    if scale_by == "reads" and not sheet.reads:
        raise InputError(
            f"scale_by is reads, but {sheet.name} has no reads. Add that column, with each sample's usable reads."
        )
    return "reads" if sheet.reads else "none"


def references_of(sheet: Sheet, table: CountTable | None, chosen: Reference) -> dict[Reference, Floats]:
    """Each sample's value by every reference that was given. One that some sample has none of is left out."""
    given: dict[Reference, Floats] = {}
    if table:
        totals = table.counts.sum(axis=0).astype(float)
        given["table"] = size_factors(table.counts) if totals.all() else totals
    if sheet.spike_in_reads:
        given["spike_in"] = np.array(sheet.spike_in_reads, dtype=float)
    if sheet.reads:
        given["reads"] = np.array(sheet.reads, dtype=float)
    usable = {name: values for name, values in given.items() if (values > 0).all()}
    if chosen in given and chosen not in usable:
        lacking = ", ".join(s.name for s, value in zip(sheet.samples, given[chosen], strict=True) if not value > 0)
        raise InputError(
            f"{table.name if table and chosen == 'table' else sheet.name}: there are no {REFERENCE_NAMES[chosen]} to "
            f"scale {lacking} by. Correct that, or choose another reference with scale_by."
        )
    return usable
