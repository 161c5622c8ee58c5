"""Making a study's plan from its config and sheet, or listing all of their faults."""

import atexit
import os
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from msgspec.structs import replace

from scop.analysis.plan import plan_comparisons
from scop.errors import InputError, ScopError, did_you_mean
from scop.records.study import PlannedComparison
from scop.records.summaries.comparison import Role
from scop.sources.source import Source
from scop.study import layout
from scop.study.assays import assign_assays
from scop.study.config import Config, load_config
from scop.study.plan import PeakList, Plan, peaks_of, pooled_peaks_of
from scop.study.samples import Group, build_groups, clashes, file_fault, source_at
from scop.study.sheet import read_sheet


def make_plan(overrides: dict[str, Any], only: list[str]) -> Plan:
    """Plan the study in the current folder, or raise one error that lists all of its faults."""
    config = load_config(overrides)
    faults, rows = config.faults, []
    notes: list[str] = []
    sheet = os.path.expanduser(config["samples"] or "config/samples.tsv")
    try:
        rows = read_sheet(sheet, faults, notes)
    except InputError as error:
        faults.append(str(error))
    groups = build_groups(rows, faults)
    assign_assays(rows, groups, config["assay"], faults, notes)
    targets = {name: group for name, group in groups.items() if not group.is_control}
    if rows and not targets:
        faults.append(
            f"{sheet}: every group is a control, so there is nothing to compare. Leave inputs' controls empty."
        )
    faults += [f"--only: {_unknown(name, targets)}" for name in only if rows and name not in targets]

    plan = Plan(config, groups, [group for name, group in targets.items() if name in only or not only], notes=notes)
    for group in plan.compared:
        plan.comparisons += _within(group, config)
    for pair in _cobinding_pairs(config, targets) if rows else ():
        if all(group.name in only for group in pair) or not only:
            plan.comparisons.append(_between(pair, config))
    if only:
        notes.append(f"The run is limited to {', '.join(only)}. A co-binding pair runs when both groups are named.")
    if all(each.role == "self" for each in plan.comparisons):
        but = " but the two halves of each sample" if plan.comparisons else ""
        notes.append(
            f"Nothing is compared{but}. Give replicates the same group in the sheet, "
            "or name pairs of groups under cobinding in the config."
        )
    faults += clashes((comparison.folder for comparison in plan.comparisons), "the comparisons")

    for sample in plan.samples:
        for source, place in sample.sources.items():
            if fault := file_fault(source, sample.type == "reads"):
                faults.append(f"{place}: sample {sample.name}: {fault}")
    plan.blacklist, plan.chrom_sizes = _optional_file(config, "blacklist"), _optional_file(config, "chrom_sizes")
    _check_reads(config)
    if faults:
        listing = "\n".join(f"  - {fault}" for fault in dict.fromkeys(faults))
        raise InputError(f"The study can't start until this is put right:\n{listing}")
    return plan


def plan_or_exit(overrides: dict[str, Any], dry_run: bool) -> Plan:
    """For the Snakefile. A dry run ends on the notes, which the list of jobs would bury."""
    try:
        plan = make_plan(overrides, os.environ.get(layout.ONLY, "").split())
    except ScopError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(1)  # Snakemake would dress any exception, even SystemExit, in a traceback
    if dry_run and plan.notes:
        atexit.register(print, *(f"Note: {note}" for note in plan.notes), sep="\n", file=sys.stderr)
    return plan


def _check_reads(config: Config) -> None:
    reads = config["reads"]
    for key in ("exclude", "spike_in"):
        try:
            re.compile(reads[key] or "")
        except re.error as error:
            problem = f"{key} is not a regular expression ({error}). Write one such as 'dm6_.*|chrM'."
            config.complain(("reads", key), problem)
    if reads["min_fragment"] > reads["max_fragment"]:
        problem = f"min_fragment is above max_fragment ({reads['max_fragment']}), so no pair would be left. Lower it."
        config.complain(("reads", "min_fragment"), problem)
    if reads["reference"] and not os.path.isfile(os.path.expanduser(reads["reference"])):
        config.complain(("reads", "reference"), f"{reads['reference']} is not a file. Give the path of a local FASTA.")


def _optional_file(config: Config, key: str) -> Source | None:
    if not config[key] or config[key].lower() == "none":
        return None
    source = source_at(config[key])
    if fault := file_fault(source, holds_reads=False):
        config.complain((key,), fault)
    return source


def _within(group: Group, config: Config) -> Iterator[PlannedComparison]:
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
            yield replace(_halves(peaks_of(sample), "self", group), sample=sample.name)
    if len(group.samples) > 1 and group.has_reads:
        yield _halves(pooled_peaks_of(group), "pooled", group)


def _halves(whole: PeakList, role: Role, group: Group) -> PlannedComparison:
    return PlannedComparison(f"pseudoreplicates/{whole.key}", role, [half.key for half in whole.halves()], [group.name])


def _between(groups: Sequence[Group], config: Config) -> PlannedComparison:
    factors = {pooled_peaks_of(group).key: group.name for group in groups}
    (pair,) = plan_comparisons(factors, "cobinding", config["model"], config["pair_reports"])
    return replace(pair, folder=f"cobinding/{pair.folder}", groups=[group.name for group in groups])


def _cobinding_pairs(config: Config, targets: dict[str, Group]) -> Iterator[tuple[Group, Group]]:
    asked = combinations(targets, 2) if config["cobinding"] == "all" else config["cobinding"]
    seen = set()
    for a, b in ((str(a), str(b)) for a, b in asked):
        problems = [_unknown(name, targets) for name in (a, b) if name not in targets]
        problems += [
            f"{name} has several samples, and ready peak lists can't be pooled. Give it one sample, or reads."
            for name in (a, b)
            if name in targets and len(targets[name].samples) > 1 and not targets[name].has_reads
        ]
        if a == b or frozenset((a, b)) in seen:
            problems.append(f"[{a}, {b}] repeats a group or an earlier pair. Remove it.")
        seen.add(frozenset((a, b)))
        for problem in problems:
            config.complain(("cobinding",), f"cobinding: {problem}")
        if not problems:
            yield targets[a], targets[b]


def _unknown(name: str, targets: dict[str, Group]) -> str:
    return f"'{name}' is not a group that is compared. Those are: {', '.join(targets)}.{did_you_mean(name, targets)}"
