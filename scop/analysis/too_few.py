"""Which step left a list too short to fit, and what to do about it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from scop.lists.read import RankedList
from scop.model.ranks import MIN_ENTRIES
from scop.records.notices import Notice

_CAUSES = {  # by the step, as in `left_after`
    "with_score": "{lost:,} of its {had:,} peaks have no score. Rank on another column.",
    "blacklist": "The blacklist removed {lost:,} of {had:,} peaks. Check that it is the right file.",
    "folding": "Its {had:,} peaks overlap each other and were folded. Use a narrower window, or another pairing.",
    "scored": "{lost:,} of its {had:,} rows have no score or no id. Rank on another column.",
    "repeated_ids": "Its {had:,} rows repeat a few ids. Check which column names the genes.",
    "measured_in_both": "The other table lacks {lost:,} of its {had:,} genes. Check that both use one kind of id.",
    "cutoff": "The cutoff removed {lost:,} of {had:,} genes. A more relaxed one would keep more.",
}


def too_few(lists: Sequence[RankedList], left_after: Sequence[dict[str, int]]) -> Iterator[Notice]:
    for ranked, left in zip(lists, left_after, strict=True):
        if (entries := min(left.values())) < MIN_ENTRIES:
            text = f"{ranked.name} has too few entries to fit the model: {entries}, where it needs {MIN_ENTRIES}."
            yield Notice("not_fitted", f"{text} {_cause(ranked, left)}")


def _cause(ranked: RankedList, left: dict[str, int]) -> str:
    for (_, had), (step, kept) in pairwise(left.items()):
        if kept < MIN_ENTRIES <= had:
            return _CAUSES[step].format(had=had, lost=had - kept)
    if call := ranked.about.peak_calling:  # whose own notice gives the cause
        called = f"MACS3 called {len(ranked.rows) or 'none'}"
        return f"{called} on half of the reads." if call.half else f"{called}."
    held = f"holds only {len(ranked.rows)}" if len(ranked.rows) else "is empty"
    return f"The list itself {held}. Give one made with a more relaxed cutoff."
