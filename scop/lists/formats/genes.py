"""Tables of genes: which column identifies them, and which gives their direction."""

from collections.abc import Iterator

import numpy as np

from scop.lists import names
from scop.lists.formats import shapes
from scop.lists.layouts import GeneLayout
from scop.lists.names import find
from scop.lists.score_columns import ScoreColumn, named_scores
from scop.lists.table import Table
from scop.model.ranks import MIN_ENTRIES
from scop.records.notices import Notice

PEAK_SERIAL = (
    r"(?i)(.*[^a-z])?(merged|consensus|macs\d*)?(peak|pk|interval|region|site|window|bin|island|row)s?[-_. ]?\d+[a-z]?"
    r"|merged-.+-\d+|chr\w+-\d+"
)
_MARKERS = {"basemean": "DESeq2 table", "logcpm": "edgeR table", "aveexpr": "limma table"}
_FEWEST_ENTREZ = 20_000  # any real list of genes has larger ids than this


def layout(table: Table, on_request: bool = False) -> GeneLayout | None:
    """On request, serial names such as `Interval_1` may pair, since two tables can come from one set of regions."""
    columns = list(_possible_ids(table))
    usable = [i for i in columns if not what_else(table, i)]
    usable += [i for i in columns if on_request and shapes.matches(table, i, PEAK_SERIAL)]
    if not usable:
        return None
    id, scores = usable[0], named_scores(table, of_peaks=False)
    format = next((name for marker, name in _MARKERS.items() if find(table, marker) is not None), "gene table")
    if len(table.columns) == 2 and not scores and (metric := _metric(table, 1 - id)):
        format, scores = "ranked genes (.rnk)", [metric]
    effect = find(table, *names.EFFECT, "effect", "effectsize", "beta", "estimate", "t")
    notes = (Notice("gene_ids", f"The genes' ids were taken from {table.label(id)}."),) if id else ()
    return GeneLayout(format, scores, id, effect, notes, tuple(_doubts(table, id)))


def what_else(table: Table, column: int) -> str:
    """What a column of ids holds, if it can't be the ids of genes."""
    if shapes.is_locus(table, column):
        return "positions"
    if shapes.matches(table, column, PEAK_SERIAL):
        return "the serial numbers of peaks"
    return "row numbers" if shapes.is_row_numbers(table, column) else ""


def why_no_id(table: Table) -> str:
    return next((f"{table.label(i)} holds {what_else(table, i)}" for i in _possible_ids(table)), "")


def _possible_ids(table: Table) -> Iterator[int]:
    """Best first."""
    width = len(table.columns)
    text = [i for i in range(width) if not table.is_numeric(i)]
    if width < 2 or (table.header is None and 0 not in text and (text or width > 2)):
        return
    text = text if table.header else text[:1]
    # R's row names are mere numbers when the genes' names repeat, or when it was given none.
    if find(table, "", "x", "unnamed0") == 0 and 0 in text:
        yield 0
    yield from (i for name in ("id", *names.GENE) if (i := table.find(name)) is not None)
    yield from (i for i in text if shapes.is_varied(table, i) and not shapes.is_chromosome(table, i))
    if (entrez := find(table, "entrez(gene)?(id)?")) is not None:
        yield entrez
    if shapes.matches(table, 0, r"\d+", share=1) and shapes.is_varied(table, 0):
        yield 0


def _metric(table: Table, column: int) -> ScoreColumn | None:
    """GSEA's ranking metric. Under a name that we don't know, only its signs show it to be one."""
    values = table.sampled_numbers(column)
    if table.header is None or not table.header[column]:
        return ScoreColumn(column, "score", "score", "score") if table.is_numeric(column) else None
    return ScoreColumn(column, table.label(column), "score") if (values < 0).any() and (values > 0).any() else None


def _doubts(table: Table, id: int) -> Iterator[Notice]:
    label, numbers = table.label(id), table.sampled_numbers(id)
    if shapes.matches(table, id, PEAK_SERIAL):
        text = f"{label} holds serial numbers. They pair rightly only if both tables number the same regions."
        yield Notice("serial_ids", f"{table.name}: {text}")
    elif len(table) >= MIN_ENTRIES and np.max(numbers) < _FEWEST_ENTREZ and find(table, "", "x", "unnamed0") == id:
        text = f"{label} was read as gene ids, but may hold the row numbers of a longer table. If so, add the ids."
        yield Notice("serial_ids", f"{table.name}: {text}")
