"""Making a study's plan from its config and sheet, or listing all of their faults."""

import os
import re
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from scop.errors import InputError
from scop.sources.source import Source
from scop.study import layout
from scop.study.assays import assign_assays
from scop.study.comparisons import between_conditions, between_groups, unknown_groups, within_group
from scop.study.config import CONFIG, Config, load_config
from scop.study.plan import Plan
from scop.study.samples import build_groups, clashes, file_fault, source_at
from scop.study.sheet import Row, read_sheet


def make_plan(overrides: dict[str, Any], only: list[str], prefix: str = "", config_is_whole: bool = False) -> Plan:
    """Plan the study in the current folder, or raise one error that lists all of its faults.

    A workflow that uses ours as a module may give a `prefix` for our files, and the whole config as `overrides`.
    """
    config = load_config(overrides, read_file=not config_is_whole)
    faults = config.faults
    notes: list[str] = []
    sheet = _located(config["samples"] or "config/samples.tsv", prefix)
    rows = _rows(sheet, prefix, faults, notes)
    groups = build_groups(rows, faults)
    assign_assays(rows, groups, config["assay"], faults, notes)
    targets = {name: group for name, group in groups.items() if not group.is_control}
    if rows and not targets:
        faults.append(
            f"{sheet}: every group is a control, so there is nothing to compare. Leave inputs' controls empty."
        )

    plan = Plan(config, groups, list(targets.values()), notes=notes, prefix=prefix)
    if rows:
        faults += [f"--only: {problem}" for problem in unknown_groups(only, targets)]
        plan.comparisons = [each for group in plan.compared for each in within_group(group, config)]
        plan.comparisons += between_groups(targets, config)
        plan.tests = between_conditions(targets, config)
    faults += _clashing_results(plan)
    _check_reads(config)
    _add_files_of_the_config(plan)
    _protect_sources(plan, sheet)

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
    if faults:
        listing = "\n".join(f"  - {fault}" for fault in dict.fromkeys(faults))
        raise InputError(f"The study can't start until this is put right:\n{listing}")
    local = [source.location for source in plan.sources if not source.is_remote]
    plan.not_inputs = frozenset(filter(_would_upset_snakemake, local))
    return plan


def _located(location: str, prefix: str) -> str:
    """Under a prefix, jobs run in another folder than Snakemake does, so a path is made absolute.

    It starts at Snakemake's folder or, if there is no such file, at the prefix.
    """
    location = os.path.expanduser(location)
    if not prefix or not location or Source(location).is_remote:
        return location
    under_prefix = os.path.join(prefix, location)
    return os.path.abspath(under_prefix if os.path.exists(under_prefix) and not os.path.exists(location) else location)


def _rows(sheet: str, prefix: str, faults: list[str], notes: list[str]) -> list[Row]:
    try:
        rows = read_sheet(sheet, faults, notes)
    except InputError as error:
        faults.append(str(error))
        return []
    if not prefix:
        return rows
    return [replace(row, source=_located(row.source, prefix), fallback=_located(row.fallback, prefix)) for row in rows]


def _clashing_results(plan: Plan) -> list[str]:
    faults = clashes((each.folder for each in plan.comparisons), "the comparisons")
    faults += clashes((test.folder for test in plan.tests), "the tests")
    names = {name.lower() for name in plan.groups_with_a_final_set}
    for name in plan.groups_with_a_final_set:
        if f"{name.lower()}.called" in names:
            faults.append(f"The groups {name} and {name}.called would share a file in results/final/. Rename one.")
    return faults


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


def _add_files_of_the_config(plan: Plan) -> None:
    config = plan.config
    plan.cache = os.path.expanduser(config["cache"])
    plan.blacklist, plan.chrom_sizes = (
        _optional_file(config, key, plan.prefix) for key in ("blacklist", "chrom_sizes")
    )
    if reference := config["reads"]["reference"]:
        plan.reference = _located(reference, plan.prefix)
        if not os.path.isfile(plan.reference):
            config.complain(("reads", "reference"), f"{reference} is not a file. Give the path of a local FASTA.")


def _optional_file(config: Config, key: str, prefix: str) -> Source | None:
    if not config[key] or config[key].lower() == "none":
        return None
    source = source_at(_located(config[key], prefix))
    if fault := file_fault(source, holds_reads=False):
        config.complain((key,), fault)
    return source


def _protect_sources(plan: Plan, sheet: str) -> None:
    """Refuse a file of the user's that a rule would overwrite, and note those that only have a result's name."""
    plan.results = plan.planned_results()
    results = Path(plan.prefix, layout.RESULTS)
    # results/, or a folder in it, may be a link to another disk.
    folders = {
        Path(os.path.realpath(folder)): folder.relative_to(plan.prefix) for folder in (results, *results.glob("*/"))
    }
    among_results = set()
    for path, place in _files_read(plan, sheet):
        for name in _names_under(folders, path):
            among_results.add(name)
            if layout.result_holding(name) in plan.results:
                plan.config.faults.append(
                    f"{place}: {path} would be overwritten, as the study writes its own {name}. "
                    "Move the file out of results/, and give its new path."
                )
    plan.sources_among_results = frozenset(among_results)


def _files_read(plan: Plan, sheet: str) -> Iterator[tuple[str, str]]:
    """Each local file that the config or the sheet names, and the place that names it."""
    shared = [source.location for source in (plan.blacklist, plan.chrom_sizes) if source]
    named = [(path, str(CONFIG)) for path in (sheet, plan.reference, *shared)]
    for sample in (sample for group in plan.groups.values() for sample in group.samples):
        for source, place in sample.sources.items():
            named += [(source.location, place), (source.fallback, place)]
    return ((path, place) for path, place in named if path and not Source(path).is_remote)


def _names_under(folders: dict[Path, Path], path: str) -> Iterator[str]:
    """The names that a file has under results/: its own, and that of the file that it links to."""
    parent, name = os.path.split(path)
    for real in {Path(os.path.realpath(parent), name), Path(os.path.realpath(path))}:
        for folder, in_study in folders.items():
            if real.is_relative_to(folder):
                yield str(in_study / real.relative_to(folder))


def _would_upset_snakemake(path: str) -> bool:
    """Whether a file must not be a rule's input. `Study.stamps` then watches it."""
    status = os.stat(path)
    # Snakemake deletes a result that is older than its input. By the second test, the file was dated ahead once.
    dated_ahead = status.st_mtime > time.time() or status.st_mtime > status.st_ctime + 1
    # It reads braces and angle brackets as variables, and passes a name to a batch job's shell with little care.
    odd_name = path.startswith("-") or not path.isprintable() or re.search(r"""[{}<>$`'"\\]""", path)
    return bool(dated_ahead or odd_name or layout.result_holding(path))
