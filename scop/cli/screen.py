"""scop screen"""

import logging
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from scop.cli.parsing import add_command, at_least
from scop.settings import DEFAULTS, MODELS, PAIRINGS, Settings

_log = logging.getLogger(__name__)
_DEFAULT = " (default: %(default)s)"
_SHOWN = 5


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "screen",
        screen,
        "scop screen mine.narrowPeak --against library/ --cores 2 -o partners",
        "scop screen library/ --cores 2 -o every-pair",
    )
    parser.set_defaults(**vars(DEFAULTS))
    add = parser.add_argument
    add("lists", nargs="+", metavar="LIST", help="files of peaks, or folders of them; with --against, the queries")
    add("--against", nargs="+", action="extend", metavar="LIST", help="the library (default: every pair of the lists)")
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="the folder for the results")
    add("--cores", type=at_least(1), default=1, metavar="N", help="pairs to fit at once" + _DEFAULT)
    add = parser.add_argument_group("as for `scop compare`").add_argument
    add("--rank", metavar="COLUMN", help="for every list: a name or 1-based number (default: by format)")
    add("--better", choices=("high", "low", "far"), help="needed for a column that we don't know")
    add("--pairing", choices=PAIRINGS, help="what must overlap" + _DEFAULT)
    add("--window", type=int, metavar="BP", help="the width around each summit" + _DEFAULT)
    add("--blacklist", metavar="BED", help="leave out peaks that touch these regions")
    add("--model", choices=MODELS, help="the estimator" + _DEFAULT)


def screen(options: Namespace) -> int:
    """Find which factors bind together, among many lists of peaks.

    A list that can't be used is named and skipped. The rest finish, and the exit status is then 1.
    """
    settings = Settings("cobinding", options.model, options.window, bootstrap=0, pairing=options.pairing)

    from scop.analysis.screen.run import screen_lists
    from scop.io.tsv import write_tsv
    from scop.loci.blacklist import Blacklist
    from scop.records.lists import Origin
    from scop.report.pages.screen import write_screen_page
    from scop.results.folder import replacing
    from scop.results.stored import write_record

    blacklist = Blacklist(options.blacklist) if options.blacklist else None
    with _progress() as progress:
        result = screen_lists(
            options.lists, options.against, settings, blacklist, options.rank, options.better, options.cores, progress
        )
    summary = result.summary
    inputs = [*summary.lists, *(Origin(each.source, None) for each in summary.skipped), summary.settings.blacklist]
    reading = [f"--{flag}={value}" for flag in ("rank", "better") if (value := getattr(options, flag))]
    with replacing(options.output, inputs) as scratch:
        write_tsv(result.table(), scratch / "pairs.tsv")
        write_screen_page(result, scratch, reading)
        write_record(scratch / "summary.json", summary)

    for entry in summary.lists:
        for note in entry.notes:
            _log.info("%s: %s", entry.name, note.text)
    for notice in dict.fromkeys(notice for entry in summary.lists for notice in entry.notices):
        _log.warning("%s", notice.text)
    for pair in result.pairs[:_SHOWN]:
        print(f"{' with '.join(pair.names)}: score {pair.score:.2f}, {pair.shared:,} shared")
    print(f"Report: {options.output / 'index.html'}")
    if summary.skipped:
        print(
            f"Error: these lists were skipped, as said above: {', '.join(each.name for each in summary.skipped)}",
            file=sys.stderr,
        )
    return 1 if summary.skipped else 0


@contextmanager
def _progress() -> Iterator[Callable[[str, int, int], None]]:
    """A live bar on a terminal, and a line for each quarter in a log."""
    if not sys.stderr.isatty():

        def in_lines(title: str, done: int, total: int) -> None:
            if done and 4 * done // total > 4 * (done - 1) // total:
                _log.info("%s: %d of %d", title, done, total)

        yield in_lines
        return

    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    # It draws only when told to: a thread of its own would not be safe beside forked workers.
    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True), auto_refresh=False
    ) as bars:

        def in_bars(title: str, done: int, total: int) -> None:
            bars.update(bars.task_ids[-1] if done else bars.add_task(title, total=total), completed=done, refresh=True)

        yield in_bars
