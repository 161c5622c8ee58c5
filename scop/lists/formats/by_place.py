"""Peaks in columns that have no names: BED, its ENCODE extensions, and the callers that write their own."""

import re
from dataclasses import dataclass, replace

import numpy as np

from scop.lists.formats import shapes
from scop.lists.layouts import PeakLayout
from scop.lists.score_columns import Measure, Scale, ScoreColumn
from scop.lists.table import Table


@dataclass(frozen=True)
class Bed:
    """A table seen as a BED-like file. `bed[4]` is the table's index of what that file would call column 4."""

    table: Table
    places: list[int]

    def __len__(self) -> int:
        return len(self.places)

    def __getitem__(self, number: int) -> int:
        return self.places[number - 1]

    def numeric(self, *numbers: int) -> bool:
        return max(numbers) <= len(self) and all(self.table.is_numeric(self[number]) for number in numbers)

    def counts(self, *numbers: int) -> bool:
        return self.numeric(*numbers) and not any(shapes.has_fractions(self.table, self[n]) for n in numbers)

    def probabilities(self, *numbers: int) -> bool:
        return self.numeric(*numbers) and all(shapes.is_probability(self.table, self[n]) for n in numbers)

    def score(
        self, number: int, role: str, scale: Scale, measure: Measure | None = None, doubt: str = ""
    ) -> ScoreColumn:
        header = self.table.header
        name = (header and header[self[number]]) or role
        return ScoreColumn(self[number], name, scale, role, doubt=doubt, measure=measure)

    def fifth_column(self, doubt: str = "") -> list[ScoreColumn]:
        """BED's own score, if that column holds numbers."""
        return [self.score(5, "score", "score", doubt=doubt)] if self.numeric(5) else []

    def layout(self, format: str, *scores: ScoreColumn, named: bool = True) -> PeakLayout:
        return PeakLayout(format, list(scores), self[1], self[2], self[3], name=self[4] if named else None)


def layout(table: Table) -> PeakLayout | None:
    width = len(table.columns)
    id_leads = not (shapes.repeats(table, 0) or shapes.is_chromosome(table, 0)) or not table.is_numeric(
        min(1, width - 1)
    )
    if width >= 6 and id_leads and shapes.is_interval(table, 2, 3) and shapes.matches(table, 4, "[-+−]"):
        return _homer(table)
    if shapes.is_interval(table, 2, 3) and not shapes.is_interval(table, 1, 2) and shapes.is_chromosome(table, 0):
        leads = shapes.kind_of_summit(table, 1, 2, 3) == "position"  # as in CCAT's files
        return PeakLayout("summit, start and end", [], 0, 2, 3, summit=1) if leads else None
    if shapes.is_interval(table, 1, 2, ordered=0 if shapes.is_chromosome(table, 0) else 0.5):
        return of_bed(Bed(table, list(range(width))))
    if width >= 8 and shapes.is_interval(table, 3, 4) and shapes.is_strand(table, 6) and not table.is_numeric(2):
        return PeakLayout("GFF", [ScoreColumn(5, "score", "score", "score")], 0, 3, 4, start_shift=-1)
    if (found := shapes.evident_coordinates(table)) and found[0] == 1 and table.is_numeric(0):
        return of_bed(Bed(table, list(range(1, width))))  # after a row number, or the `bin` of UCSC's tables
    if found:
        return PeakLayout("peak table, 0-based", [], *found)
    if shapes.is_locus(table, 0):
        scored = width == 2 and table.is_numeric(1)
        return of_loci(table, 0, [ScoreColumn(1, "score", "score", "score")] if scored else [])
    return None


def of_bed(bed: Bed) -> PeakLayout:
    return next(found for layout_of in _FORMATS if (found := layout_of(bed)))


def of_loci(table: Table, column: int, scores: list[ScoreColumn]) -> PeakLayout:
    """A range is as a genome browser shows it. A single position is a summit."""
    if shapes.matches(table, column, r"[\w.]+: ?[\d,]+(:[-+*.])?"):
        return PeakLayout("table of summits", scores, locus=column, centred=True, end_shift=1)
    return PeakLayout("peak table, 1-based", scores, locus=column, start_shift=-1)


def _homer(table: Table) -> PeakLayout:
    """Only the peaks that findPeaks itself called are known to be centred, and ranked by their tags."""
    called = bool(re.search(r"(?i)#\W*homer\W+peaks", table.preamble))
    score = (
        ScoreColumn(5, "Normalized Tag Count", "signal", measure="signal")
        if called
        else ScoreColumn(5, "score", "score", "score")
    )
    scores = [score] if table.is_numeric(5) else []
    return PeakLayout("HOMER", scores, chrom=1, start=2, end=3, name=0, start_shift=-1, centred=called)


def _short(bed: Bed) -> PeakLayout | None:
    if len(bed) > 4:
        return None
    return bed.layout("BED", *([bed.score(4, "score", "score")] if bed.numeric(4) else []), named=False)


def _seacr(bed: Bed) -> PeakLayout | None:
    if len(bed) < 6 or not shapes.is_locus(bed.table, bed[6]) or not bed.numeric(4, 5):
        return None
    scores = bed.score(4, "total signal", "signal", "signal"), bed.score(5, "max signal", "signal")
    return replace(bed.layout("SEACR", *scores, named=False), summit=bed[6], summit_is="span")


def _sicer(bed: Bed) -> PeakLayout | None:
    """The summary of islands: two read counts, p, fold and FDR. An island's end is its last base."""
    if len(bed) != 8 or not (bed.probabilities(6, 8) and bed.counts(4, 5) and bed.numeric(7)):
        return None
    scores = (
        bed.score(6, "p-value", "probability", "p"),
        bed.score(7, "fold", "high", "signal"),
        bed.score(8, "FDR", "probability", "q"),
    )
    return replace(bed.layout("SICER", *scores, named=False), end_shift=1)


def _epic2(bed: Bed) -> PeakLayout | None:
    """It has narrowPeak's width and strand, but a p-value for a name."""
    if len(bed) != 10 or not (bed.probabilities(4, 9) and bed.counts(7, 8) and shapes.has_fractions(bed.table, bed[4])):
        return None
    scores = (
        bed.score(4, "PValue", "probability", "p"),
        bed.score(9, "FDR", "probability", "q"),
        bed.score(5, "Score", "high"),
    )
    return bed.layout("epic2", *scores, named=False)


def _encode(bed: Bed) -> PeakLayout | None:
    table = bed.table
    if not bed.numeric(7, 8, 9) or not _may_be_strand(bed):
        return None

    def measured(format: str, signal: int) -> PeakLayout:
        return bed.layout(
            format,
            bed.score(signal + 1, "pValue", "-log10", "p"),
            bed.score(signal, "signalValue", "signal", "signal"),
            bed.score(signal + 2, "qValue", "-log10", "q"),
            *bed.fifth_column(),
        )

    if len(bed) >= 12 and _has_blocks(bed):
        return measured("gappedPeak", 13) if bed.numeric(13, 14, 15) else None
    if _has_thick_part(bed) or shapes.matches(table, bed[9], r"\d+,\d+,\d+"):
        return None
    if not bed.numeric(10):
        # Any three numbers have this shape. A signal is seldom negative, and a −1 is ENCODE's own mark.
        signal, p, q = (table.sampled_numbers(bed[number]) for number in (7, 8, 9))
        if ((signal < 0) & (signal != -1)).mean() > 0.1 and not ((p == -1) | (q == -1)).all():
            return bed.layout("BED with other columns")
        return measured("PePr" if shapes.matches(table, bed[4], r"chip[12]_peak_\d+") else "broadPeak", 7)
    if not (summit_is := shapes.kind_of_summit(table, bed[10], bed[2], bed[3], usual="offset")):
        return bed.layout("BED with other columns")
    spp = (table.sampled_numbers(bed[5]) == 0).all() and (table.sampled_numbers(bed[8]) == -1).all()
    narrow = measured("SPP regionPeak" if spp else "narrowPeak", 7)
    return replace(narrow, summit=bed[10], summit_is=summit_is, may_overhang=True)


def _scored(bed: Bed) -> PeakLayout:
    """BED proper, if the name and the strand are where they belong."""
    table = bed.table
    if not _may_be_strand(bed) or (bed.numeric(4) and shapes.has_fractions(table, bed[4])):
        return bed.layout("BED with other columns")
    doubt = ""
    if len(bed) > 5 and not shapes.is_strand(table, bed[6]):
        doubt = "the next column is no strand, so this is not plain BED"
    elif bed.counts(4) and shapes.repeats(table, bed[4]) and len(np.unique(table.sampled_numbers(bed[4]))) > 1:
        doubt = "the column before it holds numbers too, and not names"
    scored = bed.layout("scored BED", *bed.fifth_column(doubt))
    if (table.positions(bed[3]) - table.positions(bed[2]) == 1).all():
        return replace(scored, format="summits BED", centred=True)
    if bed.numeric(7, 8) and _has_thick_part(bed) and is_one_base(table, bed[7], bed[8]):
        return replace(scored, format="BED with summits (ReMap)", summit=bed[7])
    return scored


def is_one_base(table: Table, start: int, end: int) -> bool:
    return bool(
        (table.sampled_numbers(end, grouped=True) - table.sampled_numbers(start, grouped=True) == 1).mean() > 0.9
    )


def _may_be_strand(bed: Bed) -> bool:
    return len(bed) < 6 or shapes.is_strand(bed.table, bed[6]) or not bed.numeric(6)


def _has_blocks(bed: Bed) -> bool:
    sizes = [str(len(cell.rstrip(",").split(","))) for cell in bed.table.first(bed[11])]
    return sizes == bed.table.first(bed[10])


def _has_thick_part(bed: Bed) -> bool:
    """BED9 has broadPeak's width, but its columns 7 and 8 are positions."""
    start, end = (bed.table.sampled_numbers(bed[number], grouped=True) for number in (2, 3))
    thick = (bed.table.sampled_numbers(bed[number], grouped=True) for number in (8, 7))
    return all(((start - 1 <= edge) & (edge <= end + 1)).mean() > 0.9 for edge in thick)


_FORMATS = (_short, _seacr, _sicer, _epic2, _encode, _scored)
