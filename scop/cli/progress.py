"""Showing how far a long command has come."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_log = logging.getLogger(__name__)


@contextmanager
def showing_progress() -> Iterator[Callable[[str, int, int], None]]:
    """A function to call with a title, the work done and the whole: a live bar on a terminal, or lines in a log."""
    if not sys.stderr.isatty():
        quarters_told: dict[str, int] = {}

        def in_lines(title: str, done: int, total: int) -> None:
            quarters = 4 * done // max(total, 1)
            if quarters > quarters_told.get(title, 0):
                _log.info("%s: %d of %d", title, done, total)
            quarters_told[title] = quarters

        yield in_lines
        return

    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, TaskID

    tasks: dict[str, TaskID] = {}
    # It draws only when told to: a thread of its own would not be safe beside forked workers.
    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True), auto_refresh=False
    ) as bars:

        def in_bars(title: str, done: int, total: int) -> None:
            if title not in tasks:
                tasks[title] = bars.add_task(title, total=total)
            bars.update(tasks[title], completed=done, refresh=True)

        yield in_bars
