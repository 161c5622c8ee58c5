"""Whether samples group as they are labelled, in words."""

from collections.abc import Mapping
from itertools import combinations
from statistics import median

from scop.records.counts import FEWEST_SITES_TO_RELATE, Relations
from scop.records.notices import Notice


def describe(relations: Relations, labels: Mapping[str, str]) -> list[str]:
    if not relations.sites:
        return ["There are no sites to count at, so the samples can't be compared."]
    counted = f"Fragments were counted at the sites of the groups' final sets, {relations.sites:,} in all."
    if len(relations.samples) < 2:
        return [counted, "There is only one sample, so there is none to compare it with."]
    if not relations.distances:
        return [counted, f"Comparing the samples takes at least {FEWEST_SITES_TO_RELATE}."]
    within: list[float] = []
    between: list[float] = []
    for (i, a), (j, b) in combinations(enumerate(relations.samples), 2):
        (within if a.group == b.group else between).append(relations.distances[i][j])
    medians = [
        f"{median(distances):.2f} between {what}"
        for distances, what in ((within, "replicates"), (between, "samples of different groups"))
        if distances
    ]
    verdicts = [
        f"{each.sample} is clearly closer to {labels[each.closer_to]} than to its own group ({labels[each.group]})."
        for each in relations.misplaced
    ]
    if within and between and not verdicts:
        verdicts = ["No sample is clearly closer to another group than to its own."]
    return [*verdicts, f"The median distance is {', and '.join(medians)}.", counted]


def about_misplaced(relations: Relations, labels: Mapping[str, str]) -> list[Notice]:
    notices = []
    for each in relations.misplaced:
        replicates = [s.name for s in relations.samples if s.group == each.group and s.name != each.sample]
        text = (
            f"{each.sample} is labelled {labels[each.group]}, but its counts are closer to {labels[each.closer_to]}: "
            f"its distance is {each.own_distance:.2f} to its own group and {each.other_distance:.2f} to that one. "
            "Check its label, and whether its ChIP worked."
        )
        if len(replicates) == 1:
            text += f" Its group has only one other sample, so the fault may instead lie with {replicates[0]}."
        notices.append(Notice("closer_to_other_group", text))
    return notices
