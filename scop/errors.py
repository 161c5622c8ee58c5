"""Faults that are the user's to fix. Each message names the cause and the cure."""

from collections.abc import Iterable
from difflib import get_close_matches


class ScopError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(ScopError, ValueError):
    """A file, table or setting can't be used as it is."""


class FitError(ScopError, ValueError):
    """The scores are too few, or too alike, to fit the model."""


def did_you_mean(word: object, choices: Iterable[str]) -> str:
    """A hint to end a message with, or nothing where no choice comes close."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = get_close_matches(str(word).lower(), by_lower_case, n=1)
    return f" Did you mean '{by_lower_case[close[0]]}'?" if close else ""
