"""The formats that we know, each recognised by its content.

A header's names come first (`by_name`), and a column's place counts only where it has no name (`by_place`). To add
a format, write a function that returns its layout, or None for other files, and list it in `makers` or `by_place`.
"""

from dataclasses import replace

from scop.errors import InputError
from scop.lists.formats import by_name, by_place, genes, peaks_or_genes
from scop.lists.layouts import GeneLayout, Layout, PeakLayout
from scop.lists.table import Table
from scop.records.notices import Notice

__all__ = ["GeneLayout", "PeakLayout", "recognise", "recognise_in_study"]


def recognise(table: Table, holds: str | None = None) -> Layout:
    as_peaks = _as_peaks(table)
    if as_peaks and (holds == "peaks" or (holds is None and table.header is None)):
        return as_peaks
    as_genes = genes.layout(table, on_request=holds == "genes")
    if as_peaks and holds is None:
        return peaks_or_genes.decide(table, as_peaks, as_genes)
    if layout := {"peaks": as_peaks, "genes": as_genes}.get(holds or "", as_peaks or as_genes):
        return layout

    place = f"{table.name}, {table.unit} {table.lines[0]}"
    if holds == "peaks":
        found = "lists genes, not peaks" if as_genes else "holds no peaks"
        raise InputError(f"{table.name} {found}: it has no coordinates. Give a table with chrom, start and end.")
    if why := genes.why_no_id(table):
        cure = "Add a column of gene ids" + ("" if holds else ", or for peaks the columns chrom, start and end")
        serial = (
            " If both tables number one set of regions, add --holds genes."
            if genes.layout(table, on_request=True)
            else ""
        )
        raise InputError(f"{place}: {why}, which can't pair rows across lists. {cure}.{serial}")
    raise InputError(
        f"{place}: {'no column of gene ids' if holds else 'neither peaks nor genes'}. Give a BED-like file, or a "
        "table with a header and either the columns chrom, start and end, or an id and a score."
    )


def recognise_in_study(table: Table) -> Layout:
    """A study has no --holds, and needs peaks. So whatever has coordinates is read as peaks."""
    by_content, as_peaks = recognise(table), _as_peaks(table)
    if as_peaks is None or isinstance(by_content, PeakLayout):
        return as_peaks or by_content
    text = f"{table.name} may list genes, but was read as peaks. If it does list genes, use `scop compare`."
    return replace(as_peaks, warnings=(*as_peaks.warnings, Notice("holds", text)))


def _as_peaks(table: Table) -> PeakLayout | None:
    return by_name.layout(table) if table.header else by_place.layout(table)
