"""What is known of the tools that write a header. Each function corrects the reading of its own tool's tables."""

from dataclasses import replace

from scop.lists.layouts import PeakLayout
from scop.lists.names import find
from scop.lists.score_columns import ScoreColumn
from scop.lists.table import Table, plain


def _first(found: PeakLayout, *preferred: str) -> list[ScoreColumn]:
    return sorted(found.scores, key=lambda column: plain(column.name) not in preferred)


def _homer(table: Table, found: PeakLayout) -> PeakLayout | None:
    if find(table, "normalizedtagcount") is not None:
        # Its p-values are mostly 0, so they can't rank.
        return replace(found, format="HOMER", scores=_first(found, "normalizedtagcount"), start_shift=-1, centred=True)
    annotated = find(table, "peakidcmd.*", "focusratioregionsize", "nearestpromoterid") is not None
    # A table that HOMER's annotation was joined to has coordinates of its own, with no id before them.
    if not annotated or found.chrom == 0 or find(table, "chr") != found.chrom:
        return None
    name = found.chrom - 1 if found.name is None else found.name
    return replace(found, format="HOMER annotatePeaks", name=name, start_shift=-1)


def _cisgenome(table: Table, found: PeakLayout) -> PeakLayout | None:
    if find(table, "rank") is None or find(table, "maxt", "peaklength") is None:
        return None
    # Its FDR has six decimals, so the top peaks tie at 0.
    scores, summit = _first(found, "maxt", "rank"), find(table, "peaksummit", "maxtpos", "maxnpos")
    return replace(
        found, format="CisGenome", scores=scores, summit=summit, summit_is="position", start_shift=0, end_shift=1
    )


def _macs(table: Table, found: PeakLayout) -> PeakLayout | None:
    if find(table, "abssummit", "pileup") is None or find(table, "foldenrichment") is None:
        return None
    return replace(found, format="MACS xls", start_shift=-1 if find(table, "length") is None else found.start_shift)


def _macs_14(table: Table, found: PeakLayout) -> PeakLayout | None:
    """A spreadsheet takes its `-10*log10(pvalue)` for a formula, which loses that name or the rest of the header."""
    header, p = [plain(label) for label in table.header or []], found.end + 4
    if header[found.end + 1 : p] != ["length", "summit", "tags"] or p >= len(header):
        return None
    if header[p] not in ("", "name", "10log10pvalue", "x10log10pvalue", "xname"):
        return None
    usual = [
        ScoreColumn(p, "-10*log10(pvalue)", "high", measure="p"),
        ScoreColumn(p + 1, "fold_enrichment", "high", measure="signal"),
        ScoreColumn(p + 2, "FDR(%)", "low", measure="q"),
    ][: len(header) - p]
    scores = [replace(c, role=c.name, name=table.label(c.index)) if len(header[c.index]) > 5 else c for c in usual]
    scores += [column for column in found.scores if not p <= column.index <= p + 2]
    return replace(found, format="MACS 1.4 xls", scores=scores, name=None if found.name == p else found.name)


def _peakzilla(table: Table, found: PeakLayout) -> PeakLayout | None:
    if find(table, "distributionscore") is None:
        return None
    scores = [replace(c, scale="low") if plain(c.name) == "fdr" else c for c in _first(found, "score")]  # in percent
    return replace(found, format="peakzilla", scores=scores)


def _one_based(table: Table, found: PeakLayout) -> PeakLayout | None:
    """Tools that count from 1, which nothing in their tables shows."""
    markers = {"peakgroup": "MAnorm", "matchedsequence": "FIMO"}
    maker = next((name for marker, name in markers.items() if find(table, marker) is not None), None)
    return replace(found, format=maker, start_shift=-1) if maker and found.start != found.end else None


def _gem(table: Table, found: PeakLayout) -> PeakLayout | None:
    """An event is one base. GEM's own narrowPeak widens it by 100 on each side."""
    if found.locus is None or not found.centred or find(table, "plg10") is None:
        return None
    scores = [replace(column, scale="high") if column.scale == "log" else column for column in found.scores]
    return replace(found, format="GEM events", scores=scores, start_shift=-100, end_shift=101)


MAKERS = (_homer, _cisgenome, _macs, _macs_14, _peakzilla, _gem, _one_based)
