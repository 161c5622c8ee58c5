"""Making a study's plan from its config and sheet, or listing all of their faults."""

import atexit
import os
import re
import sys
from typing import Any

from scop.errors import InputError, ScopError
from scop.sources.source import Source
from scop.study import layout
from scop.study.assays import assign_assays
from scop.study.comparisons import between_conditions, between_groups, unknown_groups, within_group
from scop.study.config import Config, load_config
from scop.study.plan import Plan
from scop.study.samples import build_groups, clashes, file_fault, source_at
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

    plan = Plan(config, groups, list(targets.values()), notes=notes)
    if rows:
        faults += [f"--only: {problem}" for problem in unknown_groups(only, targets)]
        plan.comparisons = [each for group in plan.compared for each in within_group(group, config)]
        plan.comparisons += between_groups(targets, config)
        plan.tests = between_conditions(targets, config)
    faults += clashes((each.folder for each in plan.comparisons), "the comparisons")
    faults += clashes((test.folder for test in plan.tests), "the tests")
    if only:
        plan = plan.limited_to(only)
        notes.append(f"The run is limited to {', '.join(only)}. Groups are compared only if all of them are named.")
    if all(each.role == "self" for each in plan.comparisons):
        but = " but the two halves of each sample" if plan.comparisons else ""
        notes.append(
            f"Nothing is compared{but}. Give replicates the same group in the sheet, "
            "or name pairs of groups under cobinding in the config."
        )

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
    if config["scale_by"] == "spike_in" and not reads["spike_in"]:
        problem = "scale_by is spike_in, but no spike-in is counted. Name its chromosomes under reads: spike_in."
        config.complain(("scale_by",), problem)
    if reads["reference"] and not os.path.isfile(os.path.expanduser(reads["reference"])):
        config.complain(("reads", "reference"), f"{reads['reference']} is not a file. Give the path of a local FASTA.")


def _optional_file(config: Config, key: str) -> Source | None:
    if not config[key] or config[key].lower() == "none":
        return None
    source = source_at(config[key])
    if fault := file_fault(source, holds_reads=False):
        config.complain((key,), fault)
    return source
