"""How far replicates agree, whether there are two or many."""

from collections.abc import Iterator, Sequence
from statistics import median

from scop.findings.words import counted, in_words, percent
from scop.records.notices import HANDFUL, Notice
from scop.records.summaries.comparison import Agreement, Finding, ListSummary, Summary

GOOD, MODERATE, UNRELATED = 0.75, 0.5, 0.15  # shares of the shorter list
ABOUT_ONE_REPLICATE = ("failed_replicate", "shallow_replicate")
# What only a joint fit can tell. Its other warnings repeat those of the pairs.
ABOUT_ALL_LISTS = (*ABOUT_ONE_REPLICATE, "copied_list", "not_fitted", "not_converged", "too_few_lists", "wide_list")

_SHARED_TOP = 100  # entries of each list that pass the threshold, from its top down


def comparable_lengths(lists: Sequence[ListSummary]) -> list[int]:
    """The entries by which the lists are judged, if all were cut alike; or else their whole lengths."""
    cuts = {entry.relaxed.cut if entry.relaxed else None for entry in lists}
    return [entry.relaxed.judged if entry.relaxed and len(cuts) == 1 else entry.entries for entry in lists]


def shallow_lists(lists: Sequence[ListSummary]) -> list[ListSummary]:
    """The lists that are under half as long as the median of the others."""
    lengths = comparable_lengths(lists)
    return [
        entry
        for j, entry in enumerate(lists)
        if len(lists) > 1 and 2 * lengths[j] < median(lengths[:j] + lengths[j + 1 :])
    ]


def sound_pairs(summary: Summary) -> list[Agreement]:
    """The agreement of every two lists that are in the fit and did not fail."""
    sound = {j for j, entry in enumerate(summary.lists, 1) if entry.in_fit and not entry.failed}
    return [pair for pair in summary.agreement if sound.issuperset(pair.lists)]


def agreement(summary: Summary) -> float | None:
    """The share of the shorter list that the other holds too. For many lists, the median over their sound pairs."""
    pairs = sound_pairs(summary)
    return median(pair.share for pair in pairs) if pairs else None


def related(pair: Agreement) -> bool:
    return pair.beyond_chance(min(pair.entries)) >= UNRELATED


def verdict(summary: Summary) -> Finding:
    lists, share = _subject(summary), agreement(summary)
    if share is None or not any(map(related, sound_pairs(summary))):
        return Finding("unrelated", "bad", f"The {lists} do not agree: they look unrelated")

    if share >= GOOD:
        finding, how = Finding("good", "good", f"The {lists} agree well"), "well"
    elif share >= MODERATE:
        finding, how = Finding("moderate", "fair", f"The {lists} agree moderately"), "moderately"
    elif all((entry.depth or 0) >= _SHARED_TOP for entry in summary.lists):
        finding, how = Finding("poor", "bad", f"The {lists} agree at the top, but poorly overall"), "poorly"
    else:
        finding, how = Finding("poor", "bad", f"The {lists} agree poorly"), "poorly"

    if faults := _faults(summary):
        return Finding("poor", "bad", f"{faults}; the others agree {how}")
    shallow = [entry.name for entry in summary.lists if entry.shallow]
    if not shallow:
        return finding
    fewer = f"{in_words(shallow)} {'has' if len(shallow) == 1 else 'have'} under half as many {_judged_things(summary)}"
    if share >= GOOD:
        return Finding("unequal", "fair", f"The {lists} agree, but {fewer}")
    return Finding(finding.word, finding.tone, f"{finding.headline}; {fewer}")


def _subject(summary: Summary) -> str:
    if summary.of_halves:
        return "two halves"
    return "tables" if summary.pairing.of_genes else "replicates"


def _judged_things(summary: Summary) -> str:
    whole = comparable_lengths(summary.lists) == [entry.entries for entry in summary.lists]
    return summary.things if whole else f"strong {summary.things}"


def _faults(summary: Summary) -> str:
    failed = [entry.name for entry in summary.lists if entry.failed]
    unused = [entry.name for entry in summary.lists if not entry.in_fit]
    faults = (failed, "failed"), (unused, "could not be used")
    return ", and ".join(f"{in_words(names)} {fault}" for names, fault in faults if names)


def needs_attention(summary: Summary) -> list[ListSummary]:
    """The lists of a joint fit that failed or are shallow. Without one of a pair, nothing would be left to fit."""
    if summary.is_pair or summary.finding.word in ("not fitted", "unrelated"):
        return []
    return [entry for entry in summary.lists if entry.in_fit and (entry.failed or entry.shallow)]


def about_replicates(summary: Summary) -> Iterator[Notice]:
    """A notice for each list that needs attention."""
    in_fit = [entry for entry in summary.lists if entry.in_fit]
    lengths = dict(zip((entry.name for entry in in_fit), comparable_lengths(in_fit), strict=True))
    for entry in needs_attention(summary):
        sentences = []
        if entry.failed:
            sentences.append(
                f"{entry.name} failed: it has signal at an estimated {percent(entry.sensitivity)} of the "
                f"{summary.sites} common to the others."
            )
        if entry.shallow:
            others = median(length for name, length in lengths.items() if name != entry.name)
            own = counted(lengths[entry.name], _judged_things(summary))
            sentences.append(f"{entry.name} has only {own}, where the median of the others is {others:,.0f}.")
        sentences.append(f"Other lists hold {entry.shared:,} of all its {entry.entries:,} {summary.things}.")
        if entry.without:
            sentences.append(
                f"Without it, {entry.without.selected:,} would be selected in place of {summary.counts.selected:,}, "
                f"with {entry.without.kept:,} in both sets."
            )
        yield Notice("failed_replicate" if entry.failed else "shallow_replicate", " ".join(sentences))


def li_flatters(summary: Summary) -> bool:
    """Whether Li's IDR passes more than we do and a good part of what it sees, while most loci are out of its sight."""
    if summary.finding.word in ("good", "unequal") or summary.warns_of("pairing"):
        return False  # the unshared loci then come of a longer list or of the rule, and show no disagreement
    counts, passed = summary.counts, summary.counts.li_selected or 0
    return 2 * counts.shared < counts.loci and 4 * passed >= counts.shared and passed >= counts.selected + HANDFUL
