"""scop idr"""

import logging
from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from scop import __version__
from scop.cli.parsing import add_command, at_least
from scop.errors import InputError
from scop.settings import DEFAULTS, MODELS, SELECTS

_log = logging.getLogger("scop")

_FIXED_STARTS = "the fit has fixed starts and its own stopping rule"
_NO_MEANING = {  # flag: whether it takes a value, and why it changes nothing
    "--initial-mu": (True, _FIXED_STARTS),
    "--initial-sigma": (True, _FIXED_STARTS),
    "--initial-rho": (True, _FIXED_STARTS),
    "--initial-mix-param": (True, _FIXED_STARTS),
    "--max-iter": (True, _FIXED_STARTS),
    "--convergence-eps": (True, _FIXED_STARTS),
    "--allow-negative-scores": (False, "only ranks matter, so any score is allowed"),
    "--dont-filter-peaks-below-noise-mean": (False, "SCOP has no such filter"),
    "--verbose": (False, "there is nothing more to print"),
}
_REFUSED = {
    "--fix-mu": "SCOP always estimates mu",
    "--fix-sigma": "SCOP always estimates sigma",
    "--only-merge-peaks": "the paired peaks are in loci.tsv of `scop compare`",
    "--use-old-output-format": "only the current format is written",
}


def _rate(text: str) -> float:
    if not 0 < float(text) <= 1:
        raise ArgumentTypeError(f"{text} is not above 0 and at most 1")
    return float(text)


class _TwoFiles(Action):
    def __call__(self, parser: ArgumentParser, options: Namespace, files: Any, flag: str | None = None) -> None:
        if len(files) != 2:
            more = f" For {len(files)} replicates, use `scop compare A B C -o DIR`." if len(files) > 2 else ""
            parser.error(f"{flag} takes two files, as in idr.{more}")
        options.samples = files


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "idr",
        idr,
        "scop idr -s rep1.narrowPeak rep2.narrowPeak -o idrValues.txt",
        "scop idr -s rep1.narrowPeak rep2.narrowPeak -p pooled.narrowPeak --rank p.value --plot",
        "scop idr -s rep1.narrowPeak rep2.narrowPeak --model li",
    )
    add, types = parser.add_argument, ("narrowPeak", "broadPeak", "bed")
    add("--samples", "-s", nargs="+", action=_TwoFiles, required=True, metavar="FILE", help="the two peak lists")
    add("--peak-list", "-p", metavar="FILE", help="make each peak of this list a locus")
    add(
        "--input-file-type", choices=(*types, "gff"), default="narrowPeak", help="sets the default rank and output type"
    )
    add("--rank", help="signal.value (the default, if the files have one), score, p.value, q.value or a 1-based column")
    add("--output-file", "-o", default="idrValues.txt", metavar="FILE", help="default: %(default)s")
    add("--output-file-type", choices=types, help="default: the input type")
    add("--log-output-file", "-l", metavar="FILE", help="default: standard error")
    add("--idr-threshold", "-i", type=_rate, metavar="IDR", help="write only peaks at or under this global IDR")
    add("--soft-idr-threshold", type=_rate, metavar="IDR", help="count the peaks that pass this (default: 0.05)")
    add("--peak-merge-method", choices=("sum", "avg", "min", "max"), help="joins the two scores into the merged one")
    add("--use-nonoverlapping-peaks", action="store_true", help="write the unshared peaks too")
    add("--use-best-multisummit-IDR", action="store_true", help="give a listed peak's summits the best IDR among them")
    add("--random-seed", type=at_least(0), metavar="N", help="breaks ties under --model li (default: 0)")
    add("--plot", action="store_true", help="draw the curves in OUTPUT_FILE.png")
    add("--quiet", action="store_true", help="print warnings alone")
    add("--model", choices=(*MODELS, "li"), default=DEFAULTS.model, help="li gives the classic values")
    add(
        "--select",
        choices=SELECTS,
        default=DEFAULTS.select,
        help="the chance behind the IDR values (default: %(default)s)",
    )
    add("--version", action="version", version=f"scop {__version__}")
    for flag, (takes_value, _) in _NO_MEANING.items():
        add(flag, dest=flag, action="store" if takes_value else "store_true", help=SUPPRESS)
    for flag in _REFUSED:
        add(flag, dest=flag, action="store_true", help=SUPPRESS)


def idr(options: Namespace) -> None:
    """Take the flags of the idr tool, and write its file.

    The values are SCOP's, fitted with the unshared peaks. idr's tuning flags are accepted, with a note.
    """
    refusals = {flag: reason for flag, reason in _REFUSED.items() if getattr(options, flag)}
    if options.input_file_type == "gff":
        refusals["--input-file-type gff"] = "convert the files to BED first"
    other_forms = {
        "--use-nonoverlapping-peaks": options.use_nonoverlapping_peaks,
        "--dont-filter-peaks-below-noise-mean": vars(options)["--dont-filter-peaks-below-noise-mean"],
    }
    for flag, given in other_forms.items():
        if given and options.model == "li":
            refusals[f"{flag} with --model li"] = "that model is offered in its default form alone"
    if refusals:
        raise InputError(
            " ".join(f"{flag} is not supported: {reason}. Leave it out." for flag, reason in refusals.items())
        )

    if options.log_output_file:
        formatter = _log.handlers[0].formatter
        _log.handlers = [logging.FileHandler(options.log_output_file, "w", encoding="utf-8")]
        _log.handlers[0].setFormatter(formatter)
    _log.setLevel(logging.WARNING if options.quiet else logging.INFO)
    for flag, (_, reason) in _NO_MEANING.items():
        if getattr(options, flag):
            _log.info("Note: %s changes nothing here: %s.", flag, reason)
    if options.random_seed is not None and options.model != "li":
        _log.info("Note: --random-seed changes nothing here: ties take their mid-rank, except under --model li.")
    if options.use_best_multisummit_IDR and not options.peak_list:
        _log.info("Note: --use-best-multisummit-IDR changes nothing here: overlapping peaks fold into the best.")

    from scop.cli.idr_run import run

    try:
        run(options)
    finally:
        _log.handlers[0].close()
