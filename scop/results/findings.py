"""What a comparison found, in words. docs/reports.md gives the rules behind each word."""

from math import sqrt

from scop.model.ranks import Floats
from scop.records.summary import Finding, ListSummary, Summary

_GOOD, _MODERATE, _UNRELATED = 0.75, 0.5, 0.15
_MOST, _ABOUT_HALF = 0.55, 0.4
_SOME_DEPTH, _GOOD_DEPTH = 20, 100


def agreement(summary: Summary) -> list[float]:
    """For each list, the model's share or the overlap seen, whichever is less: praise needs both."""
    seen = [summary.counts.shared / max(entry.entries, 1) for entry in summary.lists]
    return [share if e.cop is None else min(share, e.cop) for share, e in zip(seen, summary.lists, strict=True)]


def verdict(summary: Summary) -> Finding:
    things, (low, high) = summary.things, sorted(agreement(summary))
    if not summary.fitted:
        return Finding("not fitted", "bad", f"Too few ranked {things} to judge")
    if summary.warns_of("opposite_orders"):
        return Finding("unreliable", "bad", "The two lists are ranked in opposite orders")
    chance = (summary.counts.shared_by_chance or 0) / summary.counts.shared if high else 0
    depth = min(entry.depth or 0 for entry in summary.lists)
    # A relaxed cutoff buries any agreement in a long tail, so lists whose tops agree are not unrelated.
    unrelated = depth < _SOME_DEPTH and (high < _UNRELATED or (chance > 0.5 and high < _MODERATE))
    if summary.settings.kind == "cobinding":
        return _cobinding_verdict(summary, low, high, unrelated)

    pair = "tables" if things == "genes" else "replicates"
    if summary.study and summary.study.role in ("self", "pooled"):
        pair = "two halves"
    if unrelated:
        return Finding("unrelated", "bad", f"The {pair} do not agree: they look unrelated")
    if low >= _GOOD:
        return Finding("good", "good", f"The {pair} agree well")
    if low >= _MODERATE:
        return Finding("moderate", "fair", f"The {pair} agree moderately")
    if depth >= _GOOD_DEPTH:
        return Finding("poor", "bad", f"The {pair} agree at the top, but poorly overall")
    return Finding("poor", "bad", f"The {pair} agree poorly")


def _cobinding_verdict(summary: Summary, low: float, high: float, unrelated: bool) -> Finding:
    what = "genes" if summary.things == "genes" else "sites"
    if unrelated:
        return Finding("unrelated", "bad", f"Largely unrelated: few {what} are shared")
    if low >= _MOST:
        return Finding("mostly shared", "good", f"Most {what} are shared")
    if high >= _MOST and low < _ABOUT_HALF:
        inner = summary.lists[agreement(summary).index(high)].name
        return Finding("partly shared", "fair", f"Most {what} of {inner} are shared, but not the other way round")
    if low >= _ABOUT_HALF:
        return Finding("partly shared", "fair", f"About half of the {what} are shared")
    return Finding("partly shared", "fair", f"Some {what} are shared, and many are not")


def dip_at_top(deciles: Floats, entry: ListSummary) -> int | None:
    """The most shared tenth of a list, where the top tenth falls short of it by more than chance would."""
    best = int(deciles.argmax())
    chance = 3.5 * sqrt(deciles[0] * (1 - deciles[0]) * 2 / (entry.entries / 10))
    return best + 1 if deciles[best] - deciles[0] > max(chance, 0.02) else None


def weaker(summary: Summary) -> ListSummary | None:
    """The list that detects clearly less than the other, if one does."""
    short, long = sorted(summary.lists, key=lambda entry: entry.entries)
    if not summary.fitted:
        return short if 2 * short.entries < long.entries else None
    few, many = sorted(summary.lists, key=lambda entry: entry.true_sites or 0)
    if 3 * short.entries < 2 * long.entries and 2 * summary.counts.shared >= short.entries:
        return short
    if 3 * (few.true_sites or 0) < 2 * (many.true_sites or 0) and verdict(summary).word != "unrelated":
        return few
    return short if 3 * short.entries < long.entries else None


def li_flatters(summary: Summary) -> bool:
    """Whether Li's IDR passes a good part of what it sees, while most loci are out of its sight."""
    counts = summary.counts
    return 2 * counts.shared < counts.loci and 4 * (counts.li_selected or 0) >= counts.shared > 0
