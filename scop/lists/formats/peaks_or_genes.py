"""A table with both coordinates and gene ids: peaks with their nearest genes, or genes with their places?"""

from dataclasses import replace

import numpy as np
import pandas as pd

from scop.lists import names
from scop.lists.formats import genes, shapes
from scop.lists.layouts import GeneLayout, Layout, PeakLayout
from scop.lists.names import find
from scop.lists.table import MISSING, Table
from scop.records.notices import Notice

_OF_PEAKS = (
    "dist(ance)?(to)?(nearest)?(tss|feature|gene)|insidefeature|(abs)?summit|pileup|signalvalue|conc|v4"
    "|peak(id.*|name|score|start|summit)?|normalizedtagcount|nwindows|numtests"
)
_GENE_WIDTH = 5000  # a mammal's median gene is several times longer, and the median peak much shorter


def decide(table: Table, as_peaks: PeakLayout, as_genes: GeneLayout | None) -> Layout:
    if as_genes is None:
        why = genes.why_no_id(table) if find(table, *names.EFFECT, *names.GENE) is not None else ""
        note = Notice("holds", f"Read as peaks and paired by position, since {why}.")
        return replace(as_peaks, notes=(*as_peaks.notes, note)) if why else as_peaks
    named = find(table, *names.GENE) is not None or shapes.matches(table, as_genes.id, r"ENS[A-Z]*[GT]\d+.*")
    compared = find(table, *names.EFFECT) is not None
    # Coordinates that lead the table, or have plain names, are of the rows themselves.
    own = as_peaks.locus == 0 or (
        as_peaks.locus is None
        and (as_peaks.chrom == 0 or (as_peaks.start != as_peaks.end and find(table, *names.START) is not None))
    )
    if own and not (named or (compared and find(table, "") == as_genes.id)):
        return as_peaks

    long, stranded = _is_long(table, as_peaks), _is_stranded(table)
    if why := _sign_of_peaks(table, as_genes, (long and stranded) or not own):
        return _said(table, as_peaks, why, sure=True)
    label = table.label(as_genes.id)
    if long and stranded:
        return _said(table, as_genes, "its rows are as long as genes and lie on both strands", sure=True)
    if compared or not own:
        return _said(table, as_genes, f"{label} names a gene in each row", sure=long or stranded or not own)
    return _said(table, as_peaks, "it has coordinates and no fold change", sure=not long)


def _sign_of_peaks(table: Table, as_genes: GeneLayout, may_repeat: bool) -> str:
    for column in (0, find(table, "id", "geneid")):
        if column is not None and (what := genes.what_else(table, column)) not in ("", "row numbers"):
            return f"{table.label(column)} holds {what}"
    if (column := find(table, _OF_PEAKS)) is not None:
        return f"it has the column {table.label(column)}"
    ids = pd.Series(table.text(as_genes.id))
    if not may_repeat and ids[~ids.str.lower().isin(MISSING)].duplicated().mean() > 0.05:
        return f"many rows share their {table.label(as_genes.id)}"
    return ""


def _is_long(table: Table, layout: PeakLayout) -> bool:
    if layout.locus is not None:
        return False
    widths = table.sampled_numbers(layout.end, grouped=True) - table.sampled_numbers(layout.start, grouped=True)
    return bool((widths > _GENE_WIDTH).sum() * 2 > np.isfinite(widths).sum())


def _is_stranded(table: Table) -> bool:
    strand = find(table, "strand")
    return strand is not None and shapes.matches(table, strand, "[-−]1?", share=0.2)


def _said(table: Table, layout: Layout, why: str, sure: bool) -> Layout:
    if isinstance(layout, PeakLayout):
        text = f"Read as peaks and paired by position, since {why}. For genes, add --holds genes."
    else:
        text = f"Read as genes and paired on {table.label(layout.id)}, since {why}. For peaks, add --holds peaks."
    notes = tuple(note for note in layout.notes if note.code != "gene_ids")  # which this says again
    if sure:
        return replace(layout, notes=(*notes, Notice("holds", text)))
    warning = Notice("holds", f"{table.name} could hold peaks or genes. {text}")
    return replace(layout, notes=notes, warnings=(*layout.warnings, warning))
