"""What the commands' parsers share."""

import argparse
from collections.abc import Callable
from typing import Any

SHOW_DEFAULT = " (default: %(default)s)"  # for the end of an option's help


def add_command(
    commands: Any, name: str, handler: Callable[..., int | None], *examples: str
) -> argparse.ArgumentParser:
    """The handler's docstring is the command's help."""
    parser = commands.add_parser(
        name,
        help=(handler.__doc__ or "").splitlines()[0],
        description=(handler.__doc__ or "").replace("\n    ", "\n"),
        epilog="\n  ".join(["examples:", *examples]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=name == "idr",  # as in that tool; elsewhere a new flag would break an abbreviation
    )
    parser.set_defaults(handler=handler)
    return parser


def at_least(low: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not text.isdecimal() or int(text) < low:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of {low} or more")
        return int(text)

    return whole_number


def true_or_false(text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise argparse.ArgumentTypeError(f"{text!r} is neither true nor false")
    return text.lower() == "true"
