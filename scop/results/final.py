"""The results that an index gathers, and a group's final set among them."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scop.io.files import staged
from scop.model.curves import screening_score
from scop.records.study import FinalSet
from scop.records.summaries.comparison import Finding, Summary
from scop.records.summaries.joint import JointSummary
from scop.results import findings, joint_findings


@dataclass(frozen=True)
class Compared:
    folder: str  # relative to the index
    summary: Summary
    role: str

    @property
    def names(self) -> list[str]:
        return self.summary.names

    @property
    def selected(self) -> int:
        return self.summary.counts.selected

    @property
    def verdict(self) -> Finding:
        return findings.verdict(self.summary)

    @property
    def agreement(self) -> list[float]:
        return findings.agreement(self.summary)

    @property
    def score(self) -> float:
        """As in a screen."""
        return screening_score(*(np.nan if entry.top_cop is None else entry.top_cop for entry in self.summary.lists))

    @property
    def weaker(self) -> str | None:
        entry = None if self.summary.cobinding else findings.weaker(self.summary)
        return entry.name if entry else None


@dataclass(frozen=True)
class Combined:
    folder: str  # relative to the index, and beside those of its pairs
    summary: JointSummary

    @property
    def title(self) -> str:
        label = self.summary.study and self.summary.study.label
        return f"{label}, all {len(self.summary.lists)} replicates" if label else f"All {len(self.summary.lists)} lists"

    @property
    def selected(self) -> int:
        return self.summary.counts.selected

    @property
    def verdict(self) -> Finding:
        return joint_findings.verdict(self.summary)


def write_final_set(pairs: Sequence[Compared], joint: Combined | None, final: str, folder: Path, file: str) -> FinalSet:
    """The joint selection, or else ENCODE's conservative set: that of the pair that selects most."""
    source: Compared | Combined
    # A pair can't stand in for a fit that failed to find what three lists or more must share.
    if joint and final == "joint" and (joint.summary.fitted or joint.summary.settings.at_least > 2):
        given, used = len(joint.summary.lists), sum(entry.sensitivity is not None for entry in joint.summary.lists)
        count = f"{used} of the {given}" if 0 < used < given else given
        source, selected_by = joint, f"the joint fit of {count} replicates"
    else:
        source = max(pairs, key=lambda each: each.selected)
        selected_by = " against ".join(source.names)
        if len(pairs) > 1 and not joint:
            selected_by += ", the best pair: the paper's model has no joint form"
        elif joint:
            why = "as the setting “final” asks" if final == "best_pair" else "since the joint model was not fitted"
            selected_by += f", the best pair, {why}"
    with staged(folder / file) as partial:
        shutil.copyfile(folder / source.folder / f"selected{Path(file).suffix}", partial)
    return FinalSet(file, source.selected, selected_by)
