"""Peaks under a header: any table that has coordinates, read by the names of its columns."""

from dataclasses import replace
from itertools import count, takewhile

from scop.lists import names
from scop.lists.formats import by_place, shapes
from scop.lists.formats.genes import PEAK_SERIAL
from scop.lists.formats.makers import MAKERS
from scop.lists.layouts import PeakLayout
from scop.lists.names import find
from scop.lists.score_columns import ScoreColumn, named_scores
from scop.lists.table import Table, plain, rank_correlation
from scop.model.ranks import MIN_ENTRIES
from scop.records.notices import Notice

_BASE_UNKNOWN = Notice(
    "base_assumed", "Nothing shows whether starts count from 0 or 1. They were read from 0, as in BED."
)


def layout(table: Table) -> PeakLayout | None:
    scores = named_scores(table, of_peaks=True)
    coordinates = _named_coordinates(table) or shapes.evident_coordinates(table)
    found = _peak_table(table, scores, *coordinates) if coordinates else _without_ends(table, scores)
    known = (maker(table, replace(found, notes=())) for maker in MAKERS) if found else ()  # a maker leaves no doubt
    return next(filter(None, known), found)


def _named_coordinates(table: Table) -> tuple[int, int, int] | None:
    chrom = find(table, *names.CHROM)
    start, end = find(table, *names.START, numeric=True), find(table, *names.END, numeric=True)
    if start is None or end is None:
        return None
    if chrom is None:  # under a name such as `space` or `#seq`, or as R's row names
        chrom = next((i for i in range(start - 1, -1, -1) if shapes.is_chromosome(table, i)), None)
    return None if chrom is None else (chrom, start, end)


def _without_ends(table: Table, scores: list[ScoreColumn]) -> PeakLayout | None:
    chrom, point = find(table, *names.CHROM), find(table, *names.POINT, *names.START, numeric=True)
    loci = (i for i in range(min(len(table.columns), 30)) if shapes.is_locus(table, i))
    if (locus := next(loci, None)) is not None:
        return replace(by_place.of_loci(table, locus, scores), name=_name(table))
    if chrom is None or point is None:
        return None
    return PeakLayout("table of summits", scores, chrom, point, point, name=_name(table), centred=True, end_shift=1)


def _peak_table(table: Table, scores: list[ScoreColumn], chrom: int, start: int, end: int) -> PeakLayout:
    if encode := find(table, "signalvalue") is not None:
        scores = [replace(c, scale="-log10") if plain(c.name) in ("pvalue", "qvalue") else c for c in scores]
    one_based = _counts_from_one(table, start, end)
    found = PeakLayout(
        "peak table, 1-based" if one_based else "peak table, 0-based",
        scores,
        chrom,
        start,
        end,
        name=_name(table),
        start_shift=-1 if one_based else 0,
        may_overhang=encode,
        notes=(_BASE_UNKNOWN,) if one_based is None else (),
    )
    return _with_unnamed_columns(table, _with_summits(table, found))


def _counts_from_one(table: Table, start: int, end: int) -> bool | None:
    """None if nothing shows it."""
    starts, ends = table.sampled_numbers(start, grouped=True), table.sampled_numbers(end, grouped=True)
    if (width := find(table, "width", "length", "(peak|region)(width|length|size)", numeric=True)) is not None:
        for base in (0, 1):
            if (table.sampled_numbers(width, grouped=True) == ends - starts + base).mean() > 0.5:
                return bool(base)
    if find(table, "seqnames") is not None:  # Bioconductor's
        return True
    if len(table) >= MIN_ENTRIES and ((starts % 10 == 1) & (ends % 10 == 0)).all():  # windows such as 101 to 150
        return True
    return False if find(table, "chromstart", "signalvalue", "v2") is not None else None


def _name(table: Table) -> int | None:
    if (named := find(table, *names.NAME)) is not None:
        return named
    return next((i for i in (0, find(table, "geneid") or 0) if shapes.matches(table, i, PEAK_SERIAL)), None)


def _with_summits(table: Table, found: PeakLayout) -> PeakLayout:
    summit = find(table, *names.SUMMIT, numeric=True)
    if summit is None:
        thick = find(table, "thickstart"), find(table, "thickend")
        is_summit = thick[0] is not None and thick[1] is not None and by_place.is_one_base(table, thick[0], thick[1])
        return replace(found, summit=thick[0]) if is_summit else found
    label = table.label(summit)
    if plain(label) == "peak" and len(table) > 2 and shapes.is_row_numbers(table, summit):
        return found
    if kind := shapes.kind_of_summit(table, summit, found.start, found.end):
        return replace(found, summit=summit, summit_is="position" if plain(label) == "abssummit" else kind)
    text = f"{table.name}: {label} does not fall within the peaks, so they were read without summits."
    return replace(found, warnings=(Notice("summits_unused", f"{text} If it holds their summits, correct it."),))


def _with_unnamed_columns(table: Table, found: PeakLayout) -> PeakLayout:
    """Where the header leaves columns unnamed, as R's `V4` does, they go by their place in the file that was read."""
    header, interval = table.header or [], [found.chrom, found.start, found.end]
    if any(column.scale != "score" for column in found.scores):
        return found
    rest = list(range(found.end + 1, len(header)))
    places = {"v6": find(table, "strand")} | {plain(label): i for i, label in enumerate(header)}
    if "v4" in places:  # a GRanges puts its width and strand first, and an annotation follows
        rest = list(filter(None, takewhile(bool, (places.get(f"v{n}") for n in count(4)))))
    bed = by_place.of_bed(by_place.Bed(table, interval + rest))
    unnamed = [column for column in bed.scores if names.is_placeholder(header[column.index])]
    by_place_alone = replace(bed, start_shift=found.start_shift)
    if found.start_shift:  # R has moved the start, but no other column
        kind = "0-based" if bed.summit_is == "position" else bed.summit_is
        by_place_alone = replace(by_place_alone, format=f"{bed.format}, 1-based", summit_is=kind)
    if bed.scores and bed.scores[0] in unnamed:
        return by_place_alone
    if bed.summit_is == "offset" and _p_goes_with_q(table, bed):
        note = Notice("columns_by_place", "The header's names are unknown to us, but the values are narrowPeak's.")
        return replace(by_place_alone, notes=(note,))
    return found


def _p_goes_with_q(table: Table, narrow: PeakLayout) -> bool:
    p, _, q = (table.sampled_numbers(column.index) for column in narrow.scores[:3])
    return bool((p == -1).all() or (q == -1).all() or rank_correlation(p, q) > 0.9)
