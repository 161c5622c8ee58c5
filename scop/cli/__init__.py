"""Private. The `scop` command. Each module adds its commands, and imports what they need only to run them."""

import argparse
import logging
import sys
from collections.abc import Sequence

from scop import __version__
from scop.cli import compare, diff, idr, patterns, screen, simulate, study
from scop.errors import ScopError
from scop.io.process import tune_process

_EXAMPLES = """examples:
  scop demo demo --cores 2                  try the whole workflow on simulated reads
  scop init my-study                        then edit my-study/config/, and there:
  scop run --cores 2
  scop compare rep1.narrowPeak rep2.narrowPeak -o out
"""


class _Plain(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return f"Warning: {record.getMessage()}" if record.levelno == logging.WARNING else record.getMessage()


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 for success, 1 for bad input, 2 for bad usage, 130 for an interrupt."""
    tune_process()
    parser = argparse.ArgumentParser(
        "scop",
        description="How far do two ChIP-seq replicates agree, and where do two factors bind together?",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"scop {__version__}")
    commands = parser.add_subparsers(title="commands", dest="command", required=True, metavar="COMMAND")
    for module in (study, compare, screen, patterns, diff, idr, simulate):
        module.register(commands)
    options, options_for_snakemake = parser.parse_known_args(arguments)
    if options_for_snakemake and options.command != "run":
        commands.choices[options.command].error(f"unrecognized arguments: {' '.join(options_for_snakemake)}")
    options.for_snakemake = options_for_snakemake

    log, handler = logging.getLogger("scop"), logging.StreamHandler()
    handler.setFormatter(_Plain())
    log.handlers, log.propagate = [handler], False
    log.setLevel(logging.INFO)
    try:
        return options.handler(options) or 0
    except (ScopError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
    except MemoryError:
        print("Error: out of memory. Use shorter lists, or a larger machine.", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    finally:
        log.handlers, log.propagate = [], True
        log.setLevel(logging.NOTSET)
    return 1
