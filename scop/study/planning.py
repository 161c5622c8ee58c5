"""Making a study's plan from its config and sheet, or listing all of their faults."""

import atexit
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

from scop.errors import InputError, ScopError, did_you_mean
from scop.settings import JointSettings, has_joint_fit
from scop.sources.source import Source
from scop.study import layout
from scop.study.assays import assign_assays
from scop.study.config import Config, load_config
from scop.study.plan import Comparison, Plan, peaks_of, pooled_peaks_of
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
            plan.comparisons.append(_between(pair))
    if only:
        notes.append(f"The run is limited to {', '.join(only)}. A co-binding pair runs when both groups are named.")
    if all(each.role == "self" for each in plan.comparisons):
        but = " but the two halves of each sample" * bool(plan.comparisons)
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
    try:
        re.compile(reads["exclude"] or "")
    except re.error as error:
        problem = f"exclude is not a regular expression ({error}). Write one such as 'dm6_.*|chrM'."
        config.complain(("reads", "exclude"), problem)
    if reads["reference"] and not os.path.isfile(os.path.expanduser(reads["reference"])):
        config.complain(("reads", "reference"), f"{reads['reference']} is not a file. Give the path of a local FASTA.")


def _optional_file(config: Config, key: str) -> Source | None:
    if not config[key] or config[key].lower() == "none":
        return None
    source = source_at(config[key])
    if fault := file_fault(source, holds_reads=False):
        config.complain((key,), fault)
    return source


def _within(group: Group, config: Config) -> Iterator[Comparison]:
    replicates = tuple(map(peaks_of, group.samples))
    joint = has_joint_fit(len(replicates), "replicates", config["model"])
    if joint:
        if config["at_least"] > len(replicates):
            problem = f"at_least is {config['at_least']}, but {group.name} has {len(replicates)} samples. Lower it."
            config.complain(("at_least",), problem)
        yield Comparison(f"replicates/{group.name}/joint", "joint", [group.name], replicates, group.title)
    brief = joint and JointSettings(pair_reports=config["pair_reports"]).brief_pairs(len(replicates))
    for a, b in combinations(group.samples, 2):
        folder = f"replicates/{group.name}/{a.name}_vs_{b.name}"
        yield Comparison(folder, "replicates", [group.name], (peaks_of(a), peaks_of(b)), group.title, brief)
    if config["qc"]["pseudoreplicates"]:
        wholes = [("self", peaks_of(sample)) for sample in group.samples if sample.type == "reads"]
        if len(group.samples) > 1 and group.has_reads:
            wholes.append(("pooled", pooled_peaks_of(group)))
        for role, whole in wholes:
            yield Comparison(f"pseudoreplicates/{whole.key}", role, [group.name], whole.halves(), group.title)


def _between(pair: tuple[Group, Group]) -> Comparison:
    first, second = (replace(pooled_peaks_of(group), name=group.title) for group in pair)
    if first.name == second.name:
        first.name, second.name = (f"{group.label} ({group.name})" for group in pair)
    names = [group.name for group in pair]
    return Comparison("cobinding/" + "_vs_".join(names), "cobinding", names, (first, second))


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
