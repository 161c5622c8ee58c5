"""Which designs of an experiment can be tested. A study asks before any job, so this imports nothing heavy."""

from collections.abc import Sequence
from typing import Protocol

SCALES = ("reads", "spike_in", "sites")  # the values of `scale_by`
FDR = 0.05  # the default of `fdr`


class Labelled(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def group(self) -> str: ...
    @property
    def batch(self) -> str: ...  # empty where there is none


def design_faults(samples: Sequence[Labelled], groups: Sequence[str]) -> list[str]:
    """Why the first of two groups can't be tested against the second. Samples of other groups play no part."""
    first, second = groups
    if first == second:
        return [f"{first} can't be tested against itself. Name two different groups."]
    tested = [sample for sample in samples if sample.group in groups]
    faults = []
    for group in groups:
        members = [sample.name for sample in tested if sample.group == group]
        if len(members) < 2:
            has = f"only one sample, {members[0]}" if members else "no samples"
            faults.append(
                f"{group} has {has}. A test needs two or more in each group, to tell a change from the noise "
                "between replicates. Add a replicate."
            )
    return faults or _batch_faults(tested, first, second)


def _batch_faults(tested: Sequence[Labelled], first: str, second: str) -> list[str]:
    without = [sample.name for sample in tested if not sample.batch]
    if len(without) == len(tested):
        return []
    if without:
        return [f"batch is empty for {', '.join(without)}. Give it for every sample of {first} and {second}, or none."]
    of_first, of_second = ({sample.batch for sample in tested if sample.group == group} for group in (first, second))
    if of_first.isdisjoint(of_second):
        return [
            f"batch is confounded with the groups: no batch holds samples of both {first} and {second}, so a change "
            "can't be told from a batch effect. Correct batch, or empty it to test as if batches did not differ."
        ]
    batches = len(of_first | of_second)
    if len(tested) < batches + 2:
        return [
            f"{first} and {second} have {len(tested)} samples in {batches} batches, which leaves no replicate to "
            "measure the noise with. Add a sample to one of these batches, or empty batch."
        ]
    return []
