"""scop screen"""

import logging
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from scop.cli.parsing import SHOW_DEFAULT, add_command, at_least
from scop.cli.progress import showing_progress
from scop.lists.request import BETTER
from scop.settings import DEFAULTS, MODELS, PAIRINGS, Settings

_log = logging.getLogger(__name__)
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
    add("--cores", type=at_least(1), default=1, metavar="N", help="pairs to fit at once" + SHOW_DEFAULT)
    add = parser.add_argument_group("as for `scop compare`").add_argument
    add("--rank", metavar="COLUMN", help="for every list: a name or 1-based number (default: by format)")
    add("--better", choices=BETTER, help="needed for a column that we don't know")
    add("--pairing", choices=PAIRINGS, help="what must overlap" + SHOW_DEFAULT)
    add("--window", type=int, metavar="BP", help="the width around each summit" + SHOW_DEFAULT)
    add("--blacklist", metavar="BED", help="leave out peaks that touch these regions")
    add("--model", choices=MODELS, help="the estimator" + SHOW_DEFAULT)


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
    with showing_progress() as progress:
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

    notes = ((entry.source if entry.factor else entry.name, note) for entry in summary.lists for note in entry.notes)
    for where, note in dict.fromkeys(notes):
        _log.info("%s: %s", where, note.text)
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
