"""What a study compares: each group's replicates, the groups under `cobinding`, and the pairs under `differential`."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from msgspec.structs import replace

from scop.analysis.plan import plan_comparisons
from scop.errors import did_you_mean
from scop.model.conditions.design import design_faults
from scop.records.study import PlannedComparison
from scop.records.summaries.comparison import Role
from scop.study.config import Config
from scop.study.plan import PeakList, PlannedTest, peaks_of, pooled_peaks_of
from scop.study.samples import Group

_LONGEST_NAME = 200  # file systems allow 255 bytes, and a log's name adds a few to its folder's


def within_group(group: Group, config: Config) -> Iterator[PlannedComparison]:
    """The comparisons of a group's replicates, and of its pseudoreplicates."""
    replicates = {peaks_of(sample).key: sample.name for sample in group.samples}
    for each in plan_comparisons(replicates, "replicates", config["model"], config["pair_reports"]):
        if each.role == "joint" and isinstance(config["at_least"], int) and config["at_least"] > len(replicates):
            problem = f"at_least is {config['at_least']}, but {group.name} has {len(replicates)} samples. Lower it."
            config.complain(("at_least",), problem)
        yield replace(each, folder=f"replicates/{group.name}/{each.folder}", groups=[group.name])
    if not config["qc"]["pseudoreplicates"]:
        return
    for sample in group.samples:
        if sample.type == "reads":
            yield replace(_of_halves(peaks_of(sample), "self", group, config), sample=sample.name)
    if len(group.samples) > 1 and group.has_reads:
        yield _of_halves(pooled_peaks_of(group), "pooled", group, config)


def _of_halves(whole: PeakList, role: Role, group: Group, config: Config) -> PlannedComparison:
    halves, brief = [half.key for half in whole.halves()], config["pair_reports"] != "full"
    return PlannedComparison(f"pseudoreplicates/{whole.key}", role, halves, [group.name], brief=brief)


def between_groups(targets: dict[str, Group], config: Config) -> list[PlannedComparison]:
    """Each pair that `cobinding` names or implies, once, and the patterns of each entry of three groups or more."""
    entries = _cobinding_entries(targets, config)
    # A pair that is written out keeps its order, and so its folder, when a longer entry implies it too.
    written = {frozenset(entry): entry for entry in entries if len(entry) == 2}
    planned: dict[frozenset[str], PlannedComparison] = {}
    for entry in entries:
        for names in [entry, *combinations(entry, 2)]:
            together = frozenset(names)
            if together not in planned:
                groups = [targets[name] for name in written.get(together, names)]
                planned[together] = _cobinding(groups, config)
    return list(planned.values())


def _cobinding(groups: Sequence[Group], config: Config) -> PlannedComparison:
    """The comparison of all of these groups at once: a pair, or the patterns of more."""
    factors = {pooled_peaks_of(group).key: group.name for group in groups}
    whole, *_ = plan_comparisons(factors, "cobinding", config["model"], config["pair_reports"])
    names = list(factors.values())
    if len(groups) == 2:
        return replace(whole, folder=f"cobinding/{whole.folder}", groups=names)
    name = "all" if config["cobinding"] == "all" else _short_enough("_and_".join(names))
    return replace(whole, folder=f"patterns/{name}", groups=names)


def _short_enough(name: str) -> str:
    """A name that is too long for a folder is cut, and ends in a digest that tells it from others."""
    if len(name) <= _LONGEST_NAME:
        return name
    digest = hashlib.sha256(name.encode()).hexdigest()[:8]
    return f"{name[: _LONGEST_NAME - len(digest) - 1]}_{digest}"


def _cobinding_entries(targets: dict[str, Group], config: Config) -> list[list[str]]:
    """The entries that have no fault. `all` is one entry of every group."""
    asked = [list(targets)] if config["cobinding"] == "all" else config["cobinding"]
    entries, seen = [], set()
    for names in (list(map(str, entry)) for entry in asked if len(entry) > 1):
        problems = unknown_groups(names, targets)
        problems += [
            f"{name} has several samples, and ready peak lists can't be pooled. Give it one sample, or reads."
            for name in names
            if name in targets and len(targets[name].samples) > 1 and not targets[name].has_reads
        ]
        if len(set(names)) < len(names) or frozenset(names) in seen:
            problems.append(f"[{', '.join(names)}] repeats a group or an earlier entry. Remove the repeat.")
        seen.add(frozenset(names))
        for problem in problems:
            config.complain(("cobinding",), f"cobinding: {problem}")
        if not problems:
            entries.append(names)
    return entries


def between_conditions(targets: dict[str, Group], config: Config) -> list[PlannedTest]:
    """The pairs under `differential` that have no fault."""
    tests, seen = [], set()
    for names in (list(map(str, entry)) for entry in config["differential"]):
        problems = unknown_groups(names, targets) or _untestable(*(targets[name] for name in names))
        if frozenset(names) in seen:
            problems.append(f"[{', '.join(names)}] repeats an earlier pair. Remove it.")
        seen.add(frozenset(names))
        for problem in problems:
            config.complain(("differential",), f"differential: {problem}")
        if not problems:
            tests.append(PlannedTest(*(targets[name] for name in names)))
    return tests


def _untestable(first: Group, second: Group) -> list[str]:
    if ready := [group.name for group in (first, second) if not group.has_reads]:
        return [
            f"{name} holds a ready peak list, and the test counts reads. Give every sample's reads." for name in ready
        ]
    if first.assay != second.assay:
        return [
            f"{first.name} has the assay {first.assay} and {second.name} has {second.assay}, so their reads are "
            "counted at different sites. Give both the same assay."
        ]
    return design_faults([*first.samples, *second.samples], [first.name, second.name])


def unknown_groups(names: Iterable[str], targets: dict[str, Group]) -> list[str]:
    """A sentence for each name that is not one of these groups."""
    return [
        f"'{name}' is not a group that is compared. Those are: {', '.join(targets)}.{did_you_mean(name, targets)}"
        for name in names
        if name not in targets
    ]
