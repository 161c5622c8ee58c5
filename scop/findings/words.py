"""Numbers and names as every page and message words them."""

from collections.abc import Sequence
from math import isnan


def percent(share: float | None) -> str:
    """A share as a percentage, which is never rounded to all or none."""
    if share is None or isnan(share):
        return "–"
    if 0.995 <= share < 1:
        return ">99%"
    return "<1%" if 0 < share <= 0.005 else f"{share:.0%}"


def span(shares: Sequence[float]) -> str:
    """The range of some shares, such as "61% to 70%", or one figure where all round to it."""
    low, high = percent(min(shares)), percent(max(shares))
    return low if low == high else f"{low} to {high}"


def in_words(names: Sequence[str]) -> str:
    """Names joined as in a sentence: "a, b and c"."""
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def counted(count: int, plural: str) -> str:
    """A count with its noun, such as "1 peak" or "2,000 peaks". The singular of `plural` must drop an s."""
    return f"{count:,} {plural.removesuffix('s') if count == 1 else plural}"
