"""What a joint fit found, in words. docs/joint.md gives the rules behind each word."""

from collections.abc import Iterator, Sequence
from statistics import median

from scop.records.notices import Notice
from scop.records.summaries.comparison import Finding
from scop.records.summaries.joint import JointSummary, Replicate
from scop.results.findings import GOOD, MODERATE, SOME_DEPTH, UNRELATED

ABOUT_REPLICATES = ("failed_replicate", "shallow_replicate")
# What only the joint fit can tell. Its other warnings repeat those of the pairs.
ABOUT_ALL_LISTS = (*ABOUT_REPLICATES, "copied_list", "not_fitted", "not_converged")


def in_words(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _sound(summary: JointSummary) -> list[Replicate]:
    return [entry for entry in summary.lists if entry.sensitivity is not None and not entry.failed]


def _agreement(entry: Replicate) -> float:
    """The model's share or the overlap seen, whichever is less: praise needs both."""
    return min(entry.cop or 0, entry.shared / entry.entries)


def unrelated(summary: JointSummary) -> bool:
    """No two lists make a core for the others to be judged by."""
    sound = _sound(summary)
    if len(sound) < 2:
        return True
    if summary.settings.at_least > len(sound):  # the model's share is then nil, however well these agree
        return all(entry.shared < UNRELATED * entry.entries for entry in sound)
    return all((entry.depth or 0) < SOME_DEPTH and _agreement(entry) < UNRELATED for entry in sound)


def needs_attention(summary: JointSummary) -> list[Replicate]:
    """The lists in the fit that failed or are shallow."""
    if not summary.fitted or unrelated(summary):
        return []
    return [entry for entry in summary.lists if entry.sensitivity is not None and (entry.failed or entry.shallow)]


def verdict(summary: JointSummary) -> Finding:
    lists = "tables" if summary.things == "genes" else "replicates"
    if not summary.fitted:
        return Finding("not fitted", "bad", f"Too few usable {lists} to judge")
    if summary.warns_of("opposite_orders"):
        return Finding("unreliable", "bad", "The lists are not all ranked in one direction")
    if unrelated(summary):
        return Finding("unrelated", "bad", f"The {lists} do not agree: they look unrelated")

    agreement = median(map(_agreement, _sound(summary)))
    word, tone, how = (
        ("good", "good", "well")
        if agreement >= GOOD
        else ("moderate", "fair", "moderately")
        if agreement >= MODERATE
        else ("poor", "bad", "poorly overall")
    )
    failed = [entry.name for entry in summary.lists if entry.failed]
    unused = [entry.name for entry in summary.lists if entry.sensitivity is None]
    if failed or unused:
        faults = [
            f"{in_words(names)} {fault}"
            for names, fault in ((failed, "failed"), (unused, "could not be used"))
            if names
        ]
        others = f"; the others agree {how}" * (summary.settings.at_least <= len(_sound(summary)))
        return Finding("poor", "bad", ", and ".join(faults) + others)
    if shallow := [entry for entry in summary.lists if entry.shallow]:
        names = f"{in_words([entry.name for entry in shallow])} {'is' if len(shallow) == 1 else 'are'}"
        if min(map(_agreement, shallow)) >= GOOD:
            return Finding("unequal", "fair", f"The {lists} agree, but {names} much shallower")
        return Finding(word, "fair" if tone == "good" else tone, f"The {lists} agree {how}; {names} much shallower")
    return Finding(word, tone, f"The {lists} agree {how}")


def about_replicates(summary: JointSummary) -> Iterator[Notice]:
    things = summary.things
    for entry in needs_attention(summary):
        others = median(e.entries for e in summary.lists if e is not entry and e.sensitivity is not None)
        depth = f"it has {entry.entries:,} {things}, where the median of the others is {others:,.0f}"
        text = f"{entry.name} is much shallower: {depth}."
        if entry.failed:
            share = f"{entry.sensitivity:.0%}" if (entry.sensitivity or 0) >= 0.01 else "under 1%"
            sites = "genes" if things == "genes" else "sites"
            text = f"{entry.name} failed: it has signal at an estimated {share} of the {sites} common to the others."
            text += f" It is also much shallower: {depth}." * entry.shallow
        text += f" Other lists hold {entry.shared:,} of its {entry.entries:,} {things}."
        if entry.without:
            text += (
                f" Without it, {entry.without.selected:,} would be selected in place of {summary.counts.selected:,}, "
                f"with {entry.without.kept:,} in both sets."
            )
        if entry.failed and _agreement(entry) < MODERATE:
            text += " Check that it is the right sample; if in doubt, remove it and run again."
        yield Notice("failed_replicate" if entry.failed else "shallow_replicate", text)
