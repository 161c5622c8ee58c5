"""The study as we understood it, with which a dry run opens."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from scop.launch import outdated
from scop.records.study import PlannedComparison
from scop.study import layout
from scop.study.plan import Plan
from scop.study.samples import Group, Sample


def preview(plan: Plan) -> str:
    controls = dict.fromkeys(sample.group for sample in plan.controls_of(plan.chips))
    stale = list(outdated.find(plan))
    sections = {
        "Groups": map(_group, plan.compared),
        "Controls": (f"{name}: {', '.join(map(_sample, plan.groups[name].samples))}" for name in controls),
        "Comparisons": _comparisons(plan),
        "Downloads": _downloads(plan),
        f"To be moved to {layout.OUTDATED}/": [outdated.listing(stale)] if stale else None,
    }
    return "\n".join(_section(title, lines) for title, lines in sections.items() if lines is not None)


def _section(title: str, lines: Iterable[str]) -> str:
    return "\n  ".join([title, *(list(lines) or ["none"])]) + "\n"


def _group(group: Group) -> str:
    by_control = defaultdict(list)
    for sample in group.samples:
        if sample.type == "peaks":
            kind = "from ready peaks"
        else:
            kind = f"with the control {sample.control}" if sample.control else "with no control"
        by_control[kind].append(_sample(sample))
    samples = "; ".join(f"{', '.join(names)} {kind}" for kind, names in by_control.items())
    about = f"“{group.label}”, assay {group.assay}" if group.label else f"assay {group.assay}"
    return f"{group.name} ({about}): {samples}"


def _sample(sample: Sample) -> str:
    facts = []
    if len(sample.sources) > 1:
        facts.append(f"{len(sample.sources)} files merged")
    if sample.batch:
        facts.append(f"batch {sample.batch}")
    return f"{sample.name} ({', '.join(facts)})" if facts else sample.name


def _comparisons(plan: Plan) -> Iterator[str]:
    within = defaultdict(list)
    for each in plan.comparisons:
        if each.kind == "replicates":
            within[each.groups[0]].append(each)
    for name, comparisons in within.items():
        yield f"Replicates of {name}: {'; '.join(_within_a_group(plan, comparisons))}"
    for each in plan.comparisons:
        if each.role == "cobinding":
            yield f"Co-binding: {' against '.join(each.groups)}"
        elif each.role == "patterns":
            yield f"Patterns: {', '.join(each.groups)}"
    for test in plan.tests:
        yield f"Changes in binding: {test.first.name} over {test.second.name}, scaled by {plan.scale_by}"


def _within_a_group(plan: Plan, comparisons: list[PlannedComparison]) -> Iterator[str]:
    pairs = [each for each in comparisons if each.role == "replicates"]
    if any(each.role == "joint" for each in comparisons):
        yield "all together"
    if len(pairs) == 1:
        yield " against ".join(plan.names_in(pairs[0]))
    elif pairs:
        yield f"each of the {len(pairs)} pairs"
    if any(each.of_halves for each in comparisons):
        yield "pseudoreplicates"


def _downloads(plan: Plan) -> Iterator[str]:
    for source in plan.sources:
        if source.is_remote:
            is_here = Path(plan.prefix, source.path(plan.cache)).exists()
            yield f"{source.location} (already in the cache)" if is_here else source.location
