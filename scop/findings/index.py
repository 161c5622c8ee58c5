"""What an index tells, for a study or for several lists: each group's diagnosis and warnings, and the other results."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from scop.findings.diagnosis import evidence
from scop.findings.diagnosis.causes import diagnose
from scop.findings.groups import Compared, GroupComparisons
from scop.findings.replicates import ABOUT_ALL_LISTS
from scop.records.counts import StudyCounts
from scop.records.diagnosis import Cause, Diagnosis
from scop.records.notices import Notice
from scop.records.study import AboutStudy, FinalSet, GroupRow, SampleRow
from scop.records.summaries.comparison import ListSummary
from scop.records.summaries.conditions import ConditionsSummary
from scop.records.summaries.patterns import PatternsSummary

# The codes of the warnings that follow from a sample's or a group's lack of peaks.
_OF_FEW_PEAKS = {
    *("few_peaks", "not_fitted", "too_few_entries", "empty_list", "small_list", "large_tie", "poor_fit"),
    *("weak_signal", "fragment_assumed", "not_converged", "overlap_near_chance", "pairing", "rival_fit"),
    *("rests_on_bound", "failed_replicate", "shallow_replicate", "chromosomes_lacking", "closer_to_other_group"),
}
_EXPLAINED: dict[Cause, set[str]] = {
    "no_signal": _OF_FEW_PEAKS | {"low_complexity"},
    "wrong_sample": _OF_FEW_PEAKS,
    "failed_sample": _OF_FEW_PEAKS,
    "shallow_sample": _OF_FEW_PEAKS,
    "low_complexity": _OF_FEW_PEAKS | {"low_complexity"},
    "thin_control": _OF_FEW_PEAKS | {"shallow_control"},
    "weak_signal": {"weak_signal", "shallow_replicate", "small_list", "poor_fit"},
    "wide_peaks": {"weak_signal", "small_list", "few_peaks", "not_fitted", "poor_fit"},
}


def explains(diagnosis: Diagnosis | None, notice: Notice) -> bool:
    """Whether a warning only follows from the diagnosis, and so may be folded under it."""
    return diagnosis is not None and notice.code in _EXPLAINED.get(diagnosis.cause, ())


@dataclass
class Group:
    name: str
    label: str
    compared: GroupComparisons
    final: FinalSet | None
    # The rest are known only in a study.
    samples: list[SampleRow] = field(default_factory=list)
    lookalikes: dict[str, evidence.Lookalike] = field(default_factory=dict)  # by sample
    encode: GroupRow | None = None
    about_samples: list[Notice] = field(default_factory=list)

    @cached_property
    def diagnosis(self) -> Diagnosis:
        return diagnose(evidence.of_group(self.compared, self.samples, self.lookalikes, self.encode))

    @cached_property
    def notices(self) -> list[Notice]:
        """The group's warnings, each once. Those of pseudoreplicates stay on their own pages."""
        joint = self.compared.joint
        own = [notice for notice in joint.summary.notices if notice.code in ABOUT_ALL_LISTS] if joint else []
        return with_those_of_pairs([*own, *self.about_samples], self.compared.pairs)

    @property
    def explained(self) -> list[Notice]:
        return [notice for notice in self.notices if explains(self.diagnosis, notice)]

    @property
    def unexplained(self) -> list[Notice]:
        return [notice for notice in self.notices if not explains(self.diagnosis, notice)]


@dataclass
class Contents:
    groups: list[Group] = field(default_factory=list)
    factors: list[Compared] = field(default_factory=list)  # pairs of them
    patterns: dict[str, PatternsSummary] = field(default_factory=dict)  # by folder, as are the conditions
    lists: list[ListSummary] = field(default_factory=list)  # where there is no study
    # The rest are known only in a study.
    study: AboutStudy | None = None
    samples: list[SampleRow] = field(default_factory=list)
    counts: StudyCounts | None = None
    conditions: dict[str, ConditionsSummary] = field(default_factory=dict)
    about_study: list[Notice] = field(default_factory=list)  # the warnings that concern no one group

    @property
    def comparisons(self) -> list[Compared]:
        return [each for group in self.groups for each in group.compared.comparisons] + self.factors

    @cached_property
    def notices(self) -> list[Notice]:
        """The warnings that stand under no group."""
        said = [notice for group in self.groups for notice in group.notices]
        return [
            notice for notice in with_those_of_pairs([*said, *self.about_study], self.factors) if notice not in said
        ]


def with_those_of_pairs(said: Sequence[Notice], pairs: Iterable[Compared]) -> list[Notice]:
    """Add each warning of the pairs that is not among those `said`, once, behind the name of its first pair."""
    titles = defaultdict(list)
    for each in pairs:
        for notice in each.summary.notices:
            if not any(other.text.endswith(notice.text) for other in said):
                titles[notice].append(each.title)
    added = []
    for notice, (first, *more) in titles.items():
        where = f"{first} and {len(more)} more" if more else first
        added.append(Notice(notice.code, f"{where}: {notice.text}"))
    return list(dict.fromkeys([*said, *added]))
