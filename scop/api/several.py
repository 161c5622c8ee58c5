"""Three lists or more, to a folder with every comparison, the final set and an index."""

import re
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import combinations
from multiprocessing import get_context
from pathlib import Path

from scop.analysis.final_set import choose_final_set, write_final_set
from scop.analysis.inputs import Inputs
from scop.analysis.plan import plan_comparisons
from scop.api.folders import Output, compare_into
from scop.findings.groups import Compared, GroupComparisons
from scop.findings.index import Contents, Group
from scop.records.study import PlannedComparison
from scop.results import stored
from scop.results.folder import list_contents, replacing
from scop.settings import DEFAULTS, GroupSettings, Settings


def compare_several_into(
    folder: Path, inputs: Inputs, settings: Settings, group_settings: GroupSettings, output: Output, cores: int
) -> Contents:
    names = [ranked.name for ranked in inputs.lists]
    plans = plan_comparisons(_folder_words(names), settings.kind, settings.model, group_settings.pair_reports)
    origins = [*(ranked.about for ranked in inputs.lists), inputs.blacklist.about if inputs.blacklist else None]
    with replacing(folder, origins) as scratch:
        compared = _compare_all(
            [plan for plan in plans if plan.role != "patterns"], scratch, inputs, settings, output, cores
        )
        contents = Contents(lists=list({e.name: e for each in compared for e in each.summary.lists}.values()))
        if settings.kind == "cobinding":
            from scop.api.patterns import patterns_into

            contents.factors = compared
            contents.patterns = {
                plans[0].folder: patterns_into(scratch / plans[0].folder, inputs, settings, output.report)
            }
        elif choice := choose_final_set(compared, group_settings.final):
            final = write_final_set(choice, scratch, "final")
            group = Group("", "All lists", GroupComparisons(compared), final)
            contents.groups = [group]
            if joint := group.compared.joint:
                stored.add_diagnosis(scratch / joint.plan.folder, group.diagnosis)
        if output.report:
            from scop.report.pages.index import write_index  # Matplotlib is slow to import

            write_index(scratch, contents)
        list_contents(scratch, [plan.folder for plan in plans])
    return contents


def _compare_all(
    plans: list[PlannedComparison], root: Path, inputs: Inputs, settings: Settings, output: Output, cores: int
) -> list[Compared]:
    for_pairs = replace(settings, at_least=DEFAULTS.at_least)
    arguments = (
        [root / plan.folder for plan in plans],
        [inputs.only(plan.lists) for plan in plans],
        [settings if plan.role == "joint" else for_pairs for plan in plans],
        [replace(output, brief=plan.brief) for plan in plans],
    )
    if cores == 1:
        return list(map(Compared, plans, map(compare_into, *arguments)))
    with ProcessPoolExecutor(min(cores, len(plans)), get_context("spawn")) as pool:
        return list(map(Compared, plans, pool.map(compare_into, *arguments)))


def _folder_words(names: Sequence[str]) -> dict[str, str]:
    """A word for each name that is safe in a folder's name. They are numbered if two pairs would share a folder."""
    words = [re.sub(r"[^A-Za-z0-9_.-]+", "_", name).strip("_.-")[:80] for name in names]
    folders = [f"{a}_vs_{b}".lower() for a, b in combinations(words, 2)]
    if not all(words) or len(set(folders)) < len(folders):
        words = [f"{number}-{word}".strip("-") for number, word in enumerate(words, 1)]
    return dict(zip(names, words, strict=True))
