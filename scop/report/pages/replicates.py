"""What the report on two replicates or more shows."""

from collections.abc import Iterator
from dataclasses import dataclass

from scop.findings import replicates
from scop.findings.words import in_words, percent, span
from scop.model.curves import dip_at_top, shared_by_tenth
from scop.records.summaries.comparison import Cut, ListSummary, Summary
from scop.results.comparison import Comparison
from scop.results.selections import CALLED


@dataclass(frozen=True)
class ListRow:
    entry: ListSummary
    flag: str  # failed, or nothing
    band: str  # of the share that a repeat should find


@dataclass(frozen=True)
class Answer:
    most_missed: str  # the threshold, as a percentage
    selected_alone: int  # the selected loci that one list alone holds
    other_thresholds: dict[str, int]
    recommended: bool  # whether to offer the selection for use
    selection: str  # its file
    called: str | None
    agreement: list[str]
    remarks: list[str]
    rows: list[ListRow]
    shows_sensitivity: bool
    li: str | None
    beside_index: bool  # which gives the diagnosis
    of_halves: bool  # the lists are pseudoreplicates


def answer(result: Comparison) -> Answer:
    summary, threshold = result.summary, result.summary.settings.threshold
    trusted = summary.finding.word not in ("unrelated", "unreliable")
    return Answer(
        most_missed=f"{100 * threshold:g}%",
        selected_alone=int((result.scores.loc[result.selected.index].count(axis=1) == 1).sum()),
        other_thresholds={level: count for level, count in summary.selected_at.items() if float(level) > threshold},
        recommended=trusted and summary.counts.selected > 0,
        selection="selected.tsv" if summary.pairing.of_genes else "selected.narrowPeak",
        called=None if result.called is None else CALLED,
        agreement=[*_agreement(summary), *_about_relaxed(summary)],
        remarks=[*(n.text for n in summary.notices if n.code in replicates.ABOUT_ONE_REPLICATE), *_dips(result)],
        rows=[
            ListRow(entry, "failed" if entry.failed and trusted else "", _band(result, j))
            for j, entry in enumerate(summary.lists, 1)
        ],
        shows_sensitivity=trusted and not summary.is_pair,
        li=_about_li(summary) if replicates.li_flatters(summary) else None,
        beside_index=summary.diagnosis is None and summary.schema_version > 1,
        of_halves=summary.of_halves,
    )


def _agreement(summary: Summary) -> Iterator[str]:
    pairs = replicates.sound_pairs(summary)
    if not pairs:
        return
    things = f"strong {summary.things}" if any(e.relaxed and e.relaxed.cut for e in summary.lists) else summary.things
    if summary.is_pair:
        (only,) = pairs
        entries, shorter = min(zip(only.entries, summary.names, strict=True))
        yield (
            f"Agreement is {percent(only.share)}: of the {entries:,} {things} of {shorter}, the shorter list, "
            f"{only.shared:,} are in the other too."
        )
    else:
        among = "sound replicates" if len(pairs) < len(summary.agreement) else "replicates"
        yield (
            f"The agreement of two {among} is {span([each.share for each in pairs])}. That is the share of the shorter "
            f"list's {things} that the other holds too, and the verdict goes by its median."
        )


def _about_relaxed(summary: Summary) -> Iterator[str]:
    by_cut: dict[Cut | None, list[str]] = {}
    for entry in summary.lists:
        if entry.relaxed and entry.in_fit:
            by_cut.setdefault(entry.relaxed.cut, []).append(entry.name)
    for cut, names in by_cut.items():
        were, they = ("was", "it is") if len(names) == 1 else ("were", "they are")
        made = f"{in_words(names)} {were} made with a relaxed cutoff"
        if cut is None:
            yield f"{made}. Under 100 {summary.things} pass a strict one, so {they} judged whole, weak tail included."
        else:
            level = f"a false discovery rate of {cut.level:g}" if cut.measure == "q" else f"a p-value of {cut.level:g}"
            yield f"{made}, so {they} judged on the strong {summary.things} that pass {level}. The selection uses all."


def _dips(result: Comparison) -> Iterator[str]:
    for j, entry in enumerate(result.summary.lists, 1):
        missing = result.curve(j)["naive_venn"].to_numpy()
        if entry.in_fit and not entry.failed and dip_at_top(missing):
            tenths = shared_by_tenth(missing)
            yield (
                f"The top of {entry.name} is less often shared ({percent(tenths[0])} of its strongest tenth) than its "
                f"weaker {result.summary.things} (up to {percent(tenths.max())})."
            )


def _band(result: Comparison, j: int) -> str:
    ends = result.curve(j).tail(1).filter(["p_repeat_low", "p_repeat_high"]).dropna(axis=1)
    return span(ends.iloc[0].tolist()) if ends.size else ""


def _about_li(summary: Summary) -> str:
    counts = summary.counts
    return (
        f"It passes {counts.li_selected:,} of the {counts.shared:,} that are in both lists, but never sees the "
        f"{percent(1 - counts.shared / counts.loci)} of loci that are in one list only. We count those too."
    )
