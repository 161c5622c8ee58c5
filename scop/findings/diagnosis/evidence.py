"""All that is known of one group of replicates, in the form that its diagnosis reads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median

from scop.findings import replicates
from scop.findings.groups import GroupComparisons
from scop.records.lists import PairedOn
from scop.records.notices import HANDFUL
from scop.records.study import GroupRow, SampleRow
from scop.records.summaries.comparison import Agreement, Finding, ListSummary, Summary


@dataclass(frozen=True)
class Lookalike:
    """Another group, to which a sample's counts are clearly closer than to its own group."""

    label: str
    has_peaks: bool


@dataclass(frozen=True)
class Replicate:
    name: str
    peaks: int
    significant: int  # of a relaxed list, the peaks that pass a usual cutoff; otherwise all
    lost_to_filters: bool = False  # it was long enough as read, and is too short after the blacklist or a cutoff
    failed: bool = False  # by the joint fit
    short: bool = False  # under half as long as the others
    codes: frozenset[str] = frozenset()  # of the notices about its reads and its peak call
    few_peaks_cause: str | None = None  # as its peak call judged it, where that gave a handful
    reads: SampleRow | None = None
    lookalike: Lookalike | None = None


@dataclass(frozen=True)
class Evidence:
    replicates: list[Replicate]
    pairs: dict[tuple[str, str], Agreement] = field(default_factory=dict)  # those that could be fitted
    finding: Finding | None = None  # on all the replicates together
    pair_findings: dict[tuple[str, str], Finding] = field(default_factory=dict)  # where there is a joint fit too
    codes: frozenset[str] = frozenset()  # of the notices about its comparisons
    paired_on: PairedOn = PairedOn.SUMMITS
    things: str = "peaks"
    judged_strictly: bool = False  # the agreement counts only the strong peaks of relaxed lists
    wide_share: float = 0.0  # the median over the lists
    encode: GroupRow | None = None
    in_study: bool = False

    def others(self, replicate: Replicate) -> list[Replicate]:
        return [each for each in self.replicates if each is not replicate]

    def pairs_with(self, replicate: Replicate) -> list[Agreement]:
        return [pair for names, pair in self.pairs.items() if replicate.name in names]

    def pairs_without(self, left_out: Sequence[Replicate]) -> list[Agreement]:
        names = {each.name for each in left_out}
        return [pair for both, pair in self.pairs.items() if names.isdisjoint(both)]

    def is_nearly_empty(self, replicate: Replicate) -> bool:
        """It has a handful of peaks; or a handful of significant ones, and the rest meet no other list."""
        meets_another = any(map(replicates.related, self.pairs_with(replicate)))
        return replicate.peaks < HANDFUL or (replicate.significant < HANDFUL and not meets_another)

    def share_of_reads(self, replicate: Replicate, column: str) -> float | None:
        """A count of its reads, over the median of the others'."""
        theirs = [getattr(each.reads, column) for each in self.others(replicate) if each.reads]
        return getattr(replicate.reads, column) / max(median(theirs), 1) if replicate.reads and theirs else None


def of_lists(summary: Summary) -> Evidence:
    """The evidence in one comparison of all the replicates."""
    return _gathered([summary], [summary], summary, {}, {})


def of_group(
    compared: GroupComparisons,
    samples: Sequence[SampleRow] = (),
    lookalikes: Mapping[str, Lookalike] | None = None,
    encode: GroupRow | None = None,
) -> Evidence:
    """The evidence in a group's comparisons and, in a study, in its samples' reads too."""
    pairs, whole = [each.summary for each in compared.pairs], compared.whole
    rows = {row.sample: row for row in samples}
    described = [whole.summary] if whole else pairs
    return _gathered(described, pairs, whole.summary if whole else None, rows, lookalikes or {}, encode)


def _gathered(
    described: Sequence[Summary],
    pairs: Sequence[Summary],
    whole: Summary | None,
    rows: Mapping[str, SampleRow],
    lookalikes: Mapping[str, Lookalike],
    encode: GroupRow | None = None,
) -> Evidence:
    """The lists are as `described` has them, and their agreement as `pairs` has it."""
    lists = {entry.name: entry for summary in described for entry in summary.lists}
    usable = [entry for entry in lists.values() if entry.entries >= HANDFUL]
    short = {entry.name for entry in replicates.shallow_lists(usable)}
    agreement = {}
    for summary in pairs:
        for pair in summary.agreement:
            if min(pair.entries) >= HANDFUL:
                agreement[summary.names[pair.lists[0] - 1], summary.names[pair.lists[1] - 1]] = pair
    beside_joint = pairs if whole and whole not in pairs else []
    return Evidence(
        replicates=[
            _replicate(name, lists.get(name), name in short, rows.get(name), lookalikes.get(name))
            for name in lists or rows
        ],
        pairs=agreement,
        finding=whole.finding if whole else None,
        pair_findings={(each.names[0], each.names[1]): each.finding for each in beside_joint},
        codes=frozenset(notice.code for summary in (*described, *pairs) for notice in summary.notices),
        paired_on=described[0].pairing if described else PairedOn.SUMMITS,
        things=described[0].things if described else "peaks",
        judged_strictly=any(entry.relaxed and entry.relaxed.cut for entry in lists.values()),
        wide_share=median([entry.wide_share or 0 for entry in usable] or [0]),
        encode=encode,
        in_study=bool(rows),
    )


def _replicate(
    name: str, entry: ListSummary | None, short: bool, row: SampleRow | None, lookalike: Lookalike | None
) -> Replicate:
    """A sample that is alone in its group has a row, and no list in a comparison."""
    peaks = entry.entries if entry else (row and row.peaks) or 0
    call = row.call if row else None
    notices = [*(row.notices if row else ()), *(call.notices if call else ())]
    return Replicate(
        name=name,
        peaks=peaks,
        significant=entry.relaxed.significant if entry and entry.relaxed else peaks,
        lost_to_filters=entry is not None and entry.entries < HANDFUL <= entry.rows // 2,
        failed=bool(entry and entry.failed),
        short=short,
        codes=frozenset(notice.code for notice in notices),
        few_peaks_cause=call.few_peaks_cause if call else None,
        reads=row if row and row.reads_total is not None else None,
        lookalike=lookalike,
    )
