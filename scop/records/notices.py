"""What a reader is told beside a result."""

from collections.abc import Iterable

from msgspec import Struct

HANDFUL = 20  # no remark rests on fewer peaks than this


class Notice(Struct, frozen=True):
    """The text is for people and may be reworded. Programs decide, and pages group, by the code."""

    code: str
    text: str


def by_code(notices: Iterable[Notice]) -> list[list[str]]:
    """The texts, each once, with like beside like."""
    groups: dict[str, list[str]] = {}
    for notice in dict.fromkeys(notices):
        groups.setdefault(notice.code, []).append(notice.text)
    return list(groups.values())
