"""What a comparison found, in words. docs/reports.md gives the rules behind each word."""

from scop.records.summaries.comparison import Finding, ListSummary, Summary

GOOD, MODERATE, UNRELATED = 0.75, 0.5, 0.15
_MOST, _ABOUT_HALF = 0.55, 0.4
SOME_DEPTH, _GOOD_DEPTH = 20, 100


def chance(summary: Summary) -> float | None:
    """The overlap that chance would give. Results of the first release have only the genome-wide figure."""
    counts = summary.counts
    return counts.shared_by_chance if counts.shared_by_local_chance is None else counts.shared_by_local_chance


def agreement(summary: Summary) -> list[float]:
    """The shared part of each list by which it is judged.

    For co-binding that is what was seen beyond chance. For replicates it is the overlap or the model's share,
    whichever is less: praise needs both.
    """
    shared = max(summary.counts.shared - (chance(summary) or 0), 0) if summary.cobinding else summary.counts.shared
    seen = [shared / max(entry.entries, 1) for entry in summary.lists]
    if summary.cobinding:
        return seen
    return [share if e.cop is None else min(share, e.cop) for share, e in zip(seen, summary.lists, strict=True)]


def shorter(summary: Summary) -> int:
    """Of two lists of one length, the one that agrees less."""
    return min((0, 1), key=lambda j: (summary.lists[j].entries, agreement(summary)[j]))


def verdict(summary: Summary) -> Finding:
    if not summary.fitted:
        return Finding("not fitted", "bad", f"Too few ranked {summary.things} to judge")
    if summary.warns_of("opposite_orders"):
        return Finding("unreliable", "bad", "The two lists are ranked in opposite orders")
    return _cobinding_verdict(summary) if summary.cobinding else _replicate_verdict(summary)


def _depth(summary: Summary) -> int:
    return min(entry.depth or 0 for entry in summary.lists)


def _replicate_verdict(summary: Summary) -> Finding:
    """On the shorter list: what the longer one adds shows its depth, and no disagreement."""
    pair = "tables" if summary.things == "genes" else "replicates"
    if summary.study and summary.study.role in ("self", "pooled"):
        pair = "two halves"
    j, shares = shorter(summary), agreement(summary)
    short, long = summary.lists[j], summary.lists[1 - j]
    mostly_chance = 2 * (summary.counts.shared_by_chance or 0) > summary.counts.shared
    # A relaxed cutoff buries any agreement in a long tail, so lists whose tops agree are not unrelated.
    if _depth(summary) < SOME_DEPTH and max(shares) < (MODERATE if mostly_chance else UNRELATED):
        return Finding("unrelated", "bad", f"The {pair} do not agree: they look unrelated")
    if shares[j] >= GOOD and long.entries > 2 * short.entries:
        return Finding("unequal", "fair", f"The {pair} agree, but {short.name} has under half as many {summary.things}")
    if shares[j] >= GOOD:
        return Finding("good", "good", f"The {pair} agree well")
    if shares[j] >= MODERATE:
        return Finding("moderate", "fair", f"The {pair} agree moderately")
    if _depth(summary) >= _GOOD_DEPTH:
        return Finding("poor", "bad", f"The {pair} agree at the top, but poorly overall")
    return Finding("poor", "bad", f"The {pair} agree poorly")


def _cobinding_verdict(summary: Summary) -> Finding:
    what = "sites" if summary.things == "peaks" else summary.things
    (low, outer), (high, inner) = sorted(zip(agreement(summary), summary.names, strict=True))
    if high < UNRELATED and _depth(summary) < SOME_DEPTH:
        if summary.counts.shared > 3 * ((chance(summary) or summary.counts.shared) + 1):
            return Finding("unrelated", "bad", f"Few {what} are shared, though more than by chance")
        return Finding("unrelated", "bad", f"Largely unrelated: few {what} are shared")
    if low >= _MOST:
        return Finding("mostly shared", "good", f"Most {what} are shared")
    if high >= _MOST:
        rest = f"and about half of those of {outer}" if low >= _ABOUT_HALF else "but not the other way round"
        return Finding("partly shared", "fair", f"Most {what} of {inner} are shared, {rest}")
    if low >= _ABOUT_HALF:
        return Finding("partly shared", "fair", f"About half of the {what} are shared")
    return Finding("partly shared", "fair", f"Some {what} are shared, and many are not")


def weaker(summary: Summary) -> ListSummary | None:
    """The replicate that detects clearly less than the other, if one does."""
    short, long = sorted(summary.lists, key=lambda entry: entry.entries)
    if not summary.fitted:
        return short if 2 * short.entries < long.entries else None
    if 3 * short.entries < 2 * long.entries and 2 * summary.counts.shared >= short.entries:
        return short
    few, many = sorted(summary.lists, key=lambda entry: entry.true_sites or 0)
    clearly_fewer = 3 * (few.true_sites or 0) < 2 * (many.true_sites or 0)
    if clearly_fewer and verdict(summary).word != "unrelated":
        return few
    return short if 3 * short.entries < long.entries else None


def li_flatters(summary: Summary) -> bool:
    """Whether Li's IDR passes a good part of what it sees, while most loci are out of its sight."""
    if verdict(summary).word in ("good", "unequal") or summary.warns_of("pairing"):
        return False  # the unshared loci then come of depth or of the rule, and show no disagreement
    counts = summary.counts
    return 2 * counts.shared < counts.loci and 4 * (counts.li_selected or 0) >= counts.shared > 0
