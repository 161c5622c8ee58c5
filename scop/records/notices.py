"""What a reader is told beside a result."""

from msgspec import Struct


class Notice(Struct, frozen=True):
    """The text is for people and may be reworded. Programs decide, and pages group, by the code."""

    code: str
    text: str
