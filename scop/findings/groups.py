"""The comparisons that an index gathers, and those of one group of replicates among them."""

from dataclasses import dataclass
from pathlib import Path

from scop.findings.verdicts import judged
from scop.records.study import PlannedComparison
from scop.records.summaries.comparison import Role, Summary
from scop.results import stored


@dataclass(frozen=True)
class Compared:
    """A planned comparison that has been made."""

    plan: PlannedComparison
    summary: Summary

    @classmethod
    def read(cls, root: Path, plan: PlannedComparison) -> "Compared":
        """`root` is the folder of the index."""
        return cls(plan, judged(stored.read_summary(root / plan.folder)))

    @property
    def selected(self) -> int:
        return self.summary.counts.selected

    @property
    def title(self) -> str:
        if self.plan.role != "joint":
            return " against ".join(self.summary.names)
        label, lists = self.summary.study and self.summary.study.label, len(self.summary.lists)
        return f"{label}, all {lists} replicates" if label else f"All {lists} lists"


@dataclass(frozen=True)
class GroupComparisons:
    """All that was compared within one group of replicates."""

    comparisons: list[Compared]

    def with_role(self, role: Role) -> list[Compared]:
        return [each for each in self.comparisons if each.plan.role == role]

    @property
    def pairs(self) -> list[Compared]:
        return self.with_role("replicates")

    @property
    def joint(self) -> Compared | None:
        return next(iter(self.with_role("joint")), None)

    @property
    def whole(self) -> Compared | None:
        """The comparison of all the group's replicates, if one holds them all."""
        return self.joint or (self.pairs[0] if len(self.pairs) == 1 else None)
