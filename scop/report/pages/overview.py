"""The top of an index: what its comparisons found, and their warnings."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from scop.records.notices import Notice
from scop.report.rendering import percent
from scop.results.final import Combined, Compared
from scop.results.joint_findings import ABOUT_ALL_LISTS

_TONES = ("good", "fair", "bad")
_CLOSEST = 3


@dataclass(frozen=True)
class Answer:
    subject: str
    headline: str
    tone: str
    details: list[str]
    link: str | None = None


def answers(comparisons: Sequence[Compared], joint_fits: Sequence[Combined]) -> Iterator[Answer]:
    """One for each group of replicates, and one for the factors."""
    groups = defaultdict(list)
    for each in comparisons:
        if each.role == "replicates":
            groups[each.folder.rpartition("/")[0]].append(each)
    joint = {each.folder.rpartition("/")[0]: each for each in joint_fits if each.summary.fitted}
    for group, pairs in groups.items():
        yield _about_joint_fit(joint[group]) if group in joint else _about_replicates(pairs)
    if factors := [each for each in comparisons if each.role == "cobinding"]:
        yield _about_factors(factors)


def _about_joint_fit(joint: Combined) -> Answer:
    selected = f"The joint fit selects {joint.selected:,} {'genes' if joint.summary.things == 'genes' else 'sites'}."
    return Answer(joint.title, joint.verdict.headline, joint.verdict.tone, [selected], f"{joint.folder}/report.html")


def _about_replicates(pairs: list[Compared]) -> Answer:
    first = pairs[0]
    subject = (first.summary.study and first.summary.study.label) or "Replicates"
    if len(pairs) == 1:
        details = [f"{first.weaker} is the weaker replicate."] if first.weaker else []
        return Answer(subject, first.verdict.headline, first.verdict.tone, details, f"{first.folder}/report.html")
    weaker = Counter(each.weaker for each in pairs if each.weaker)
    details = [
        f"{name} is the weaker replicate in {count} of its pairs." for name, count in weaker.most_common(_CLOSEST)
    ]
    return Answer(subject, _tally(pairs), max((each.verdict.tone for each in pairs), key=_TONES.index), details)


def _about_factors(pairs: list[Compared]) -> Answer:
    if len(pairs) == 1:
        (only,) = pairs
        return Answer(
            " and ".join(only.names), only.verdict.headline, only.verdict.tone, [], f"{only.folder}/report.html"
        )
    related = [each for each in pairs if each.verdict.tone != "bad"]
    closest = [
        "{} and {} ({} and {})".format(*each.names, *map(percent, each.agreement))
        for each in sorted(related, key=lambda each: -each.agreement[0] * each.agreement[1])[:_CLOSEST]
    ]
    details = [f"Seen to share the most of their {pairs[0].summary.things}: {'; '.join(closest)}."] if closest else []
    return Answer("Factors", _tally(pairs), "plain", details)


def _tally(pairs: list[Compared]) -> str:
    words = Counter(each.verdict.word for each in sorted(pairs, key=lambda each: _TONES.index(each.verdict.tone)))
    return f"Of {len(pairs)} pairs, " + ", ".join(f"{count} {word}" for word, count in words.items())


def all_warnings(
    notices: Iterable[Notice], comparisons: Sequence[Compared], joint_fits: Sequence[Combined]
) -> list[Notice]:
    """Each once. Those of pseudoreplicates stay on their own pages, where they don't crowd out the rest."""
    general = [
        Notice(notice.code, f"{each.title}: {notice.text}" if each.summary.study else notice.text)
        for each in joint_fits
        for notice in each.summary.notices
        if notice.code in ABOUT_ALL_LISTS
    ]
    general, places = [*general, *notices], defaultdict(list)
    for each in comparisons:
        for notice in each.summary.notices if each.role in ("replicates", "cobinding") else ():
            if not any(said.text.endswith(notice.text) for said in general):
                places[notice].append(" against ".join(each.names))
    general += [
        Notice(notice.code, f"{pairs[0]}{f' and {len(pairs) - 1} more' * (len(pairs) > 1)}: {notice.text}")
        for notice, pairs in places.items()
    ]
    return list(dict.fromkeys(general))
