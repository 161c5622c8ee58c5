"""scop patterns"""

import logging
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from scop.cli.parsing import SHOW_DEFAULT, add_command, at_least
from scop.settings import DEFAULTS, PAIRINGS

_log = logging.getLogger(__name__)


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "patterns",
        patterns,
        "scop patterns FOXA1.narrowPeak FOXA2.narrowPeak CTCF.narrowPeak -o three",
        "scop patterns library/ --patterns 6 -o six",
    )
    add = parser.add_argument
    add("lists", nargs="+", metavar="LIST", help="three or more files of peaks, or folders of them")
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="the folder for the results")
    add("--patterns", type=at_least(1), metavar="K", help="how many to find (default: chosen on held-out sites)")
    add = parser.add_argument_group("as for `scop compare`").add_argument
    add("--rank", metavar="COLUMN", help="for every list: a name or 1-based number (default: by format)")
    add("--better", choices=("high", "low", "far"), help="needed for a column that we don't know")
    add("--pairing", choices=PAIRINGS, default=DEFAULTS.pairing, help="what must overlap" + SHOW_DEFAULT)
    add("--window", type=int, default=DEFAULTS.window, metavar="BP", help="the width around each summit" + SHOW_DEFAULT)
    add("--blacklist", metavar="BED", help="leave out peaks that touch these regions")
    add("--names", nargs="+", action="extend", metavar="NAME", help="one for each list (default: from the files)")
    add(
        "--bigwigs",
        nargs="+",
        action="extend",
        metavar="TRACK",
        help="one for each list, in their order, to show the signal",
    )
    add("--no-report", dest="report", action="store_false", help="write the tables alone")


def patterns(options: Namespace) -> int:
    """Find the patterns in which three or more factors share their sites.

    A list that can't be used is named and skipped. The rest finish, and the exit status is then 1.
    """
    from scop.api import patterns as api
    from scop.findings.patterns import MOST_LISTS_FOR_SETS, commonest_sets, sites
    from scop.records.notices import Notice, by_code

    given = ("patterns", "window", "pairing", "blacklist", "rank", "better", "names", "bigwigs")
    result = api.patterns(options.lists, **{name: getattr(options, name) for name in given})
    result.write(options.output, report=options.report)

    summary = result.summary
    for entry in summary["lists"]:
        for note in entry.get("notes", ()):
            _log.info("%s: %s", entry["name"], note["text"])
    for first, *rest in by_code(Notice(**notice) for notice in summary["notices"]):
        _log.warning("%s", f"{first} ({len(rest)} more like this are in summary.json.)" if rest else first)
    print(summary["finding"]["headline"])
    if len(summary["lists"]) <= MOST_LISTS_FOR_SETS:
        for each in commonest_sets(result.sets, len(result.sets), shared_only=False):
            print(f"  {each.name}: {sites(each.loci)}")
    else:
        for pattern in summary["patterns"]:
            print(f"  {pattern['number']}. {pattern['name']}: {sites(pattern['loci'])}")
    print(f"Report: {options.output / 'report.html'}" if options.report else f"Tables: {options.output}")
    if skipped := [each["name"] for each in summary["skipped"]]:
        print(f"Error: these lists were skipped, as said above: {', '.join(skipped)}", file=sys.stderr)
    return 1 if skipped else 0
