"""The top of an index: what its comparisons found, and their warnings."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from scop.records.notices import Notice
from scop.report.pages import percent
from scop.report.pairs import Compared

_TONES = ("good", "fair", "bad")
_CLOSEST = 3


@dataclass(frozen=True)
class Answer:
    subject: str
    headline: str
    tone: str
    details: list[str]
    link: str | None = None


def answers(comparisons: Sequence[Compared]) -> Iterator[Answer]:
    """One for each group of replicates, and one for the factors."""
    groups = defaultdict(list)
    for each in comparisons:
        if each.role == "replicates":
            groups[each.folder.rpartition("/")[0]].append(each)
    yield from map(_about_replicates, groups.values())
    if factors := [each for each in comparisons if each.role == "cobinding"]:
        yield _about_factors(factors)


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


def all_warnings(notices: Iterable[Notice], comparisons: Sequence[Compared]) -> list[Notice]:
    """Each once. Those of pseudoreplicates stay on their own pages, where they don't crowd out the rest."""
    general, places = list(notices), defaultdict(list)
    for each in comparisons:
        for notice in each.summary.notices if each.role in ("replicates", "cobinding") else ():
            if not any(said.text.endswith(notice.text) for said in general):
                places[notice].append(" against ".join(each.names))
    general += [
        Notice(notice.code, f"{pairs[0]}{f' and {len(pairs) - 1} more' * (len(pairs) > 1)}: {notice.text}")
        for notice, pairs in places.items()
    ]
    return list(dict.fromkeys(general))
