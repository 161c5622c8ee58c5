"""The formats that we know, each recognised by its content.

To add one, write a function that returns its layout, or None for other files, and list it in `_FORMATS`.
"""

import re
from dataclasses import dataclass, replace

import numpy as np

from scop.errors import InputError
from scop.lists.scores import ScoreColumn, named_scores
from scop.lists.table import Table, looks_numeric, plain

_CHROM = ("chrom", "chr", "chromosome", "seqnames", "seqname", "seqid", "contig", "chromosomename")
_START = ("start", "chromstart", "begin", "startposition", "peakstart")
_END = ("end", "chromend", "stop", "endposition", "peakend")
_GENE = ("id", "geneid", "gene", "ensemblgeneid", "ensembl", "symbol", "genesymbol", "genename", "genes", "row")
_EFFECT = ("log2foldchange", "logfc", "log2fc", "avglog2fc", "avglogfc", "logfoldchange", "logfoldchanges", "lfc")


@dataclass(frozen=True)
class PeakLayout:
    """Columns count from 0. The shifts take the file's coordinates to 0-based, half-open ones."""

    format: str
    scores: list[ScoreColumn]  # in order of preference
    chrom: int = 0
    start: int = 1
    end: int = 2
    name: int | None = None
    summit: int | None = None
    summit_is_offset: bool = False
    centred: bool = False  # the midpoint is the summit
    start_shift: int = 0  # moves an absolute summit too
    end_shift: int = 0
    may_overhang: bool = False  # the caller lets a peak run off the start of its chromosome


@dataclass(frozen=True)
class GeneLayout:
    format: str
    scores: list[ScoreColumn]
    id: int
    effect: int | None


def recognise(table: Table) -> PeakLayout | GeneLayout:
    for layout_of in _FORMATS:
        if layout := layout_of(table):
            return layout
    raise InputError(
        f"{table.name}, {table.unit} {table.lines[0]}: neither peaks nor genes. Give a BED-like file, or a "
        "table with a header and either the columns chrom, start and end, or an id and a score."
    )


def _homer(table: Table) -> PeakLayout | None:
    if table.find("normalizedtagcount") is not None and (layout := _peak_table(table)):
        # Its p-values are mostly 0, so they can't rank.
        scores = sorted(layout.scores, key=lambda column: plain(column.name) != "normalizedtagcount")
        return replace(layout, format="HOMER", scores=scores, start_shift=-1, centred=True)
    if re.search(r"(?i)#\W*homer\W+peaks", table.preamble) and len(table.columns) > 5 and _is_strand(table, 4):
        scores = [ScoreColumn(5, "Normalized Tag Count", "high")]
        return PeakLayout("HOMER", scores, chrom=1, start=2, end=3, name=0, start_shift=-1, centred=True)
    return None


def _cisgenome(table: Table) -> PeakLayout | None:
    if table.find("rank") is None or table.find("maxt", "peaklength") is None:
        return None
    if not (layout := _peak_table(table)):
        return None
    # Its FDR has six decimals, so the top peaks tie at 0.
    scores = sorted(layout.scores, key=lambda column: plain(column.name) not in ("maxt", "rank"))
    summit = table.find("peaksummit", "maxtpos")
    return replace(
        layout, format="CisGenome", scores=scores, summit=summit, summit_is_offset=False, start_shift=0, end_shift=1
    )


def _macs_xls(table: Table) -> PeakLayout | None:
    if table.find("abssummit", "pileup") is None or table.find("foldenrichment") is None:
        return None
    layout = _peak_table(table)
    if layout and table.find("length") is None:
        layout = replace(layout, start_shift=-1)
    return layout and replace(layout, format="MACS xls")


def _annotated_genes(table: Table) -> GeneLayout | None:
    """Differential expression, even where the table also says where each gene lies."""
    named = table.find(*_GENE[1:]) is not None or (table.find("") == 0 and not table.is_numeric(0))
    return _gene_table(table) if named and table.find(*_EFFECT) is not None else None


def _peak_table(table: Table) -> PeakLayout | None:
    chrom, start, end = table.find(*_CHROM), table.find(*_START), table.find(*_END)
    if chrom is None or start is None or end is None:
        return None
    scores = named_scores(table)
    only_score = all(plain(column.name) == "score" for column in scores)
    if only_score and (bed := _bed_like(table)) and bed.start == start and bed.summit_is_offset:
        return bed  # narrowPeak under names of the user's own
    if encode := table.find("signalvalue") is not None:
        scores = [replace(c, scale="-log10") if plain(c.name) in ("pvalue", "qvalue") else c for c in scores]

    starts, ends = table.positions(start), table.positions(end)
    if (width := table.find("width", "length")) is not None and table.is_numeric(width):
        one_based = np.mean(table.positions(width, optional=True) == ends - starts + 1) > 0.5
    else:
        one_based = table.find("seqnames") is not None  # Bioconductor's
    summit = table.find("abssummit", "summit", "peaksummit", "summitposition", "summitoffset", "peak")
    if summit is not None and not table.is_numeric(summit):
        summit = None
    is_offset = False
    if summit is not None:
        summits = table.positions(summit, optional=True)
        inside = (starts <= summits) & (summits <= ends)
        is_offset = bool(inside.mean() <= 0.5) and plain(table.label(summit)) != "abssummit"
    return PeakLayout(
        f"peak table, {int(one_based)}-based",
        scores,
        chrom,
        start,
        end,
        name=table.find("name", "peakid", "peakname", "id"),
        summit=summit,
        summit_is_offset=is_offset,
        start_shift=-int(one_based),
        may_overhang=encode,
    )


def _bed_like(table: Table) -> PeakLayout | None:
    """BED and its ENCODE extensions, by the place of each column."""
    at = int(table.find("") == 0 and _is_interval(table, 2) and not _is_interval(table, 1, loosely=False))
    width = len(table.columns) - at  # without R's row names
    if not _is_interval(table, at + 1):
        return None

    def measures(first: int) -> list[ScoreColumn]:
        return [
            ScoreColumn(at + first + 1, "pValue", "-log10"),
            ScoreColumn(at + first, "signalValue", "high"),
            ScoreColumn(at + first + 2, "qValue", "-log10"),
        ]

    if width <= 4:
        scored = width == 4 and table.is_numeric(at + 3)
        return PeakLayout("BED", [ScoreColumn(at + 3, "score", "high")] if scored else [], at, at + 1, at + 2)
    bed = PeakLayout("scored BED", [], at, at + 1, at + 2, name=at + 3)
    if width > 5 and not _is_strand(table, at + 5):
        return replace(bed, format="BED with other columns")
    if table.is_numeric(at + 4):
        bed = replace(bed, scores=[ScoreColumn(at + 4, "score", "high")])
    if width >= 12 and _has_blocks(table, at + 9):
        return replace(bed, format="gappedPeak", scores=measures(12) + bed.scores) if width >= 15 else bed
    if width >= 9 and all(map(table.is_numeric, range(at + 6, at + 9))) and not _has_thick_part(table, at):
        bed = replace(bed, format="broadPeak", scores=measures(6) + bed.scores)
        if width >= 10 and table.is_numeric(at + 9):
            spp = set(table.columns[at + 4][:200]) <= {"0", 0} and (table.numbers(at + 7) == -1).all()
            name = "SPP regionPeak" if spp else "narrowPeak"
            return replace(bed, format=name, summit=at + 9, summit_is_offset=True, may_overhang=True)
    elif (table.positions(at + 2) - table.positions(at + 1) == 1).all():
        return replace(bed, format="summits BED", centred=True)
    return bed


def _gene_table(table: Table) -> GeneLayout | None:
    if len(table.columns) < 2 or (table.find(*_START, *_END) is not None and table.find(*_EFFECT) is None):
        return None
    text = [i for i in range(len(table.columns)) if not table.is_numeric(i)]
    if table.header is None and text != [0]:
        return None
    row_names = 0 if table.find("", "x", "unnamed0") == 0 else None
    # R's row names are mere numbers when the genes' names repeat, or when it was given none.
    numbered = 0 if all(map(str.isdecimal, _first(table, 0))) else None  # Entrez ids, say
    choices = [c for c in (row_names if 0 in text else None, table.find(*_GENE), *text, numbered) if c is not None]
    if not choices:
        return None
    markers = {"basemean": "DESeq2 table", "logcpm": "edgeR table", "aveexpr": "limma table"}
    return GeneLayout(
        next((name for marker, name in markers.items() if table.find(marker) is not None), "gene table"),
        named_scores(table),
        id=choices[0],
        effect=table.find(*_EFFECT, "effect", "effectsize", "beta", "estimate", "t"),
    )


def _first(table: Table, column: int) -> list[str]:
    return [str(cell).strip() for cell in table.columns[column][:200]]


def _is_interval(table: Table, start: int, loosely: bool = True) -> bool:
    """Whether two neighbouring columns mostly hold whole numbers; strictly, after a chromosome-like one."""
    if len(table.columns) < start + 2:
        return False
    whole = re.compile(r"-?\d+(\.0+)?|[\d.,]+[eE]\+?\d+|[1-9]\d{0,2}([,. '\u00a0\u202f]\d{3})+")
    pairs = list(zip(_first(table, start), _first(table, start + 1), strict=True))
    if sum(bool(whole.fullmatch(a) and whole.fullmatch(b)) for a, b in pairs) * 2 < len(pairs):
        return False
    repeats = len(set(_first(table, start - 1))) < len(pairs)
    named = any(name.lower().startswith("chr") for name in _first(table, start - 1))
    return repeats or named or (loosely and table.header is None)


def _is_strand(table: Table, column: int) -> bool:
    return not any(map(looks_numeric, set(_first(table, column)) - {"0", "1", "-1"}))


def _has_blocks(table: Table, count: int) -> bool:
    sizes = [str(len(cell.rstrip(",").split(","))) for cell in _first(table, count + 1)]
    return sizes == _first(table, count)


def _has_thick_part(table: Table, at: int) -> bool:
    """BED9 has broadPeak's width, but its columns 7 and 8 are positions."""
    start, end, thick_start, thick_end = (_first(table, at + i) for i in (1, 2, 6, 7))
    if not all(cell.isdecimal() for cell in start + end + thick_start + thick_end):
        return False
    return bool((np.diff(np.array([start, thick_start, thick_end, end], dtype=float), axis=0) >= 0).all())


_FORMATS = (_homer, _cisgenome, _macs_xls, _annotated_genes, _peak_table, _bed_like, _gene_table)
