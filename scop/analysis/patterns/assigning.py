"""The shared loci to their patterns."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from scop.findings.patterns import is_busy, main_lists, name_patterns
from scop.model.patterns.fitting import FEWEST_LOCI_TO_CHOOSE, LEAST_GAIN, MOST_TRIED, choose_number, fit_patterns
from scop.model.patterns.states import ABSENT, States, StateTable, indicators
from scop.model.ranks import Floats, Ints
from scop.records.notices import Notice
from scop.records.summaries.patterns import HeldOut, Pattern
from scop.results.patterns import by_name


class Assignment(NamedTuple):
    pattern: Ints  # of each locus: from 1, largest first
    chance: Floats  # of that pattern
    held_out: HeldOut | None = None
    converged: bool = True


def assign(states: States, patterns: int | None) -> Assignment:
    """Give each locus its likeliest pattern. Without `patterns`, their number is chosen on held-out loci."""
    if len(states) < FEWEST_LOCI_TO_CHOOSE:
        return Assignment(np.ones(len(states), dtype=np.int64), np.ones(len(states)))
    table, held_out = StateTable.of(states), None
    if patterns is None:
        choice = choose_number(table)
        held_out = HeldOut(choice.gains.round(4).tolist(), round(choice.standard_error, 4), choice.patterns)
        patterns = choice.patterns
    fitted = fit_patterns(table, patterns)
    posterior, _ = fitted.mixture.posterior(indicators(states))
    likeliest = posterior.argmax(axis=1)
    largest_first = np.argsort(-np.bincount(likeliest), kind="stable")
    return Assignment(1 + np.argsort(largest_first)[likeliest], posterior.max(axis=1), held_out, fitted.converged)


def describe(assignment: Assignment, states: States, mean_ranks: Floats, entries: dict[str, int]) -> list[Pattern]:
    """`entries` gives each list's length, in the order of the columns of `states`. `mean_ranks` is by locus."""
    names, patterns = list(entries), []
    for number in np.unique(assignment.pattern).tolist():
        members = assignment.pattern == number
        listed = pd.DataFrame(states[members] != ABSENT, columns=names)[by_name(names)]
        held = listed.sum().to_dict()
        mean_lists = round(sum(held.values()) / len(listed), 2)
        pattern = Pattern(
            number=number,
            name="",
            loci=len(listed),
            main=main_lists(listed, entries),
            held=held,
            mean_lists=mean_lists,
            mean_rank=round(float(mean_ranks[members].mean()), 3),
            busy=is_busy(mean_lists, len(names)),
        )
        patterns.append(pattern)
    name_patterns(patterns)
    return patterns


def doubts(assignment: Assignment, asked: int | None) -> list[Notice]:
    notices, found = [], assignment.pattern.max(initial=0)
    if asked and found < asked:
        if len(assignment.pattern) < FEWEST_LOCI_TO_CHOOSE:
            why = f"a fit needs {FEWEST_LOCI_TO_CHOOSE} shared sites"
        else:
            why = "the rest were the likeliest pattern of no site"
        notices.append(Notice("fewer_patterns", f"Of the {asked} patterns asked for, {found} came out: {why}."))
    if assignment.held_out and np.diff(assignment.held_out.gains)[-1] > LEAST_GAIN:
        text = f"No more than {MOST_TRIED} patterns were tried, and the last still helped. --patterns can ask for more."
        notices.append(Notice("more_patterns", text))
    if not assignment.converged:
        text = (
            "The fit had not settled when it stopped, so some patterns may be ill defined. Try fewer with --patterns."
        )
        notices.append(Notice("not_converged", text))
    return notices
