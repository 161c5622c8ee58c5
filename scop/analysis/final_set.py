"""Which comparison's selection is a group's final set."""

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from scop.findings.groups import Compared, GroupComparisons
from scop.io.files import staged
from scop.records.study import FinalSet
from scop.settings import Final


class Choice(NamedTuple):
    compared: Compared
    selected_by: str  # in words


def choose_final_set(comparisons: Sequence[Compared], final: Final) -> Choice | None:
    """Choose a group's joint fit, or else ENCODE's conservative set: the pair that selects most."""
    group = GroupComparisons(list(comparisons))
    joint, pairs = group.joint, group.pairs or group.with_role("self")
    # A pair can't stand in for a fit that failed to find what three lists or more must share.
    if joint and final == "joint" and (joint.summary.fitted or joint.summary.settings.at_least > 2):
        given, used = len(joint.summary.lists), sum(entry.in_fit for entry in joint.summary.lists)
        count = f"{used} of the {given}" if 0 < used < given else given
        return Choice(joint, f"the joint fit of {count} replicates")
    if not pairs:
        return None
    best = max(pairs, key=lambda each: each.selected)
    if joint:
        why = "as the setting “final” asks" if final == "best_pair" else "since the joint model was not fitted"
        return Choice(best, f"{best.title}, the best pair, {why}")
    if len(pairs) > 1:
        return Choice(best, f"{best.title}, the best pair: the paper's model has no joint form")
    return Choice(best, best.title)


def write_final_set(choice: Choice, root: Path, stem: str) -> FinalSet:
    """Copy the chosen selection to `stem` under `root`, the folder of the index, and its called peaks beside it."""
    folder = root / choice.compared.plan.folder
    suffixes = [".tsv"] if choice.compared.summary.pairing.of_genes else [".narrowPeak", ".called.narrowPeak"]
    files = []
    for suffix in suffixes:
        if (folder / f"selected{suffix}").exists():  # an earlier release wrote no called peaks
            with staged(root / f"{stem}{suffix}") as partial:
                shutil.copyfile(folder / f"selected{suffix}", partial)
            files.append(f"{stem}{suffix}")
    # Halves of one library are no repeat of the experiment, so they promise nothing of one.
    expected = None if choice.compared.plan.of_halves else choice.compared.summary.counts.expected_in_repeat
    return FinalSet(files[0], choice.compared.selected, choice.selected_by, expected, *files[1:])
