"""What a test between conditions comes to, in words."""

from collections.abc import Mapping, Sequence

from scop.findings.words import in_words
from scop.reads.filters.remarks import FEW_SPIKE_IN
from scop.records.notices import Notice
from scop.records.summaries.comparison import Finding
from scop.records.summaries.conditions import (
    FEWEST_SITES_TO_TEST,
    REFERENCE_NAMES,
    ChangeCounts,
    ConditionsSummary,
    Shift,
)

STEADY_WITHIN = 0.5  # log2: an interval inside this rules out a change by half as much again


def finding(shift: Shift, counts: ChangeCounts, labels: Sequence[str], disagreeing: Sequence[Shift] = ()) -> Finding:
    """`disagreeing` are the shifts by other references that clearly differ from this one."""
    first, second = labels
    if not counts.tested:
        return Finding("not tested", "bad", f"Nothing was tested: fewer than {FEWEST_SITES_TO_TEST} sites have reads")
    if shift.reference == "none":
        return Finding("shift unknown", "fair", "Whether binding rose or fell overall is unknown")
    if shift.log2 is None or shift.low is None or shift.high is None:
        return Finding("no shift assumed", "fair", "Binding was assumed to be the same overall")
    if word := _direction(shift):
        if doubter := next((other for other in disagreeing if _direction(other) != word), None):
            by, not_by = REFERENCE_NAMES[shift.reference], REFERENCE_NAMES[doubter.reference]
            return Finding(word, "fair", f"Binding {word} overall if scaled by {by}, but not if scaled by {not_by}")
        return Finding(word, "good", f"Binding {word} overall: about {times(shift.log2)} in {first} than in {second}")
    if max(-shift.low, shift.high) < STEADY_WITHIN:
        return Finding("steady", "good", f"Overall, binding is about the same in {first} as in {second}")
    return Finding("shift uncertain", "fair", "These samples can't tell whether binding rose or fell overall")


def _direction(shift: Shift) -> str | None:
    if shift.low is not None and shift.low > 0:
        return "rose"
    return "fell" if shift.high is not None and shift.high < 0 else None


def in_brief(summary: ConditionsSummary) -> list[str]:
    """The sentences that follow the headline, where there is no room for a report."""
    shift, counts = summary.shift, summary.counts
    if not counts.tested:
        return []
    at = f"at a false discovery rate of {summary.settings.fdr:g}"
    relative = f"{counts.above_rest:,} rose and {counts.below_rest:,} fell relative to the rest"
    if shift.log2 is None or shift.low is None or shift.high is None:
        return [f"Of {counts.tested:,} sites, {relative}, {at}."]
    return [
        f"By {REFERENCE_NAMES[shift.reference]}, the log2 shift is {signed(shift.log2)} "
        f"(95% interval {signed(shift.low)} to {signed(shift.high)}).",
        f"Of {counts.tested:,} sites, {counts.gained:,} were gained and {counts.lost:,} lost, {at}; {relative}.",
    ]


def times(log2_fold: float) -> str:
    """A change as words, such as "2.8 times lower"."""
    fold = 2 ** abs(log2_fold)
    digits = 0 if fold >= 10 else 1 if fold >= 1.1 else 2
    return f"{fold:,.{digits}f} times {'higher' if log2_fold > 0 else 'lower'}"


def signed(log2_fold: float) -> str:
    return f"{log2_fold:+z.2f}".replace("-", "−")


def references_disagree(chosen: Shift, other: Shift) -> Notice:
    by_chosen, by_other = (
        f"{signed(shift.log2 or 0)} by {REFERENCE_NAMES[shift.reference]}" for shift in (chosen, other)
    )
    return Notice(
        "references_disagree",
        f"The references disagree by more than the scatter of the replicates: the log2 shift is {by_chosen}, which "
        f"was used, and {by_other}. At least one of their assumptions fails here. The changes relative to the other "
        "sites do not depend on either.",
    )


def about_spike_in(reads: Mapping[str, int]) -> list[Notice]:
    """`reads` are the spike-in's in each sample."""
    few = [f"{sample} ({count:,})" for sample, count in reads.items() if count < FEW_SPIKE_IN]
    if not few:
        return []
    text = (
        f"The spike-in has too few reads to scale by in {in_words(few)}. With under {FEW_SPIKE_IN:,}, chance and stray "
        "alignments weigh on the shift. Sequence more deeply, or choose another reference with scale_by."
    )
    return [Notice("few_spike_in_reads", text)]


NO_REFERENCE = Notice(
    "shift_unknown",
    "There is no reference to scale by, so the overall shift is unknown. A site that is called gained may only have "
    "fallen less than the rest, and a lost one may have risen less. Give the sheet a column reads or spike_in_reads, "
    "or give reference counts.",
)
