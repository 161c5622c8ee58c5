"""scop demo, scop init, scop run and scop step"""

from argparse import REMAINDER, Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

from scop.cli.parsing import add_command, at_least
from scop.errors import InputError
from scop.jobs import STEPS

_CORES = "cores to use (default: all)"
_VERBOSE = "show Snakemake's own output, which logs/snakemake.log always keeps"
_DEMO_MARK = "# A simulated study."


def register(commands: Any) -> None:
    parser = add_command(commands, "demo", demo, "scop demo demo --cores 2")
    parser.add_argument("folder", nargs="?", default=Path("demo"), type=Path, metavar="DIR", help="default: demo")
    parser.add_argument("-c", "--cores", type=at_least(1), metavar="N", help=_CORES)
    parser.add_argument("--verbose", action="store_true", help=_VERBOSE)

    parser = add_command(commands, "init", init, "scop init my-study", "scop init --paper paper")
    parser.add_argument("folder", nargs="?", default=Path(), type=Path, metavar="DIR", help="default: this folder")
    parser.add_argument("--paper", action="store_true", help="write the paper's NF-κB and FoxA analyses")

    parser = add_command(
        commands,
        "run",
        run,
        "scop run --cores 2",
        "scop run --dry-run",
        "scop run --only FoxA1 FoxA2",
        "scop run --slurm --account lab --partition short",
    )
    parser.add_argument("-c", "--cores", metavar="N", help=_CORES)
    parser.add_argument("-d", "--directory", default=Path(), type=Path, metavar="DIR", help="the study, if not here")
    parser.add_argument(
        "--only", nargs="+", action="extend", default=[], metavar="GROUP", help="run these groups alone"
    )
    parser.add_argument("--verbose", action="store_true", help=_VERBOSE)
    parser.add_argument("--slurm", action="store_true", help="submit the jobs to Slurm")
    parser.add_argument("--account", help="the Slurm account")
    parser.add_argument("--partition", help="the Slurm partition")

    parser = add_command(commands, "step", step, "scop step call_peaks --help")
    parser.add_argument("--log", metavar="FILE", help="write the command and its output there")
    parser.add_argument("name", choices=STEPS, metavar="STEP", help=", ".join(STEPS))
    parser.add_argument("words", nargs=REMAINDER, metavar="...", help="the step's own flags")


def demo(options: Namespace) -> int:
    """Simulate reads with known truth and run the whole workflow on them."""
    from scop.launch.request import Request
    from scop.launch.run import launch
    from scop.simulate.study import Design, write_study

    folder, config = options.folder, options.folder / "config/config.yaml"
    if not (config.is_file() and config.read_text(errors="replace").startswith(_DEMO_MARK)):
        if folder.exists() and any(folder.iterdir()):
            raise InputError(f"{folder} already holds other files. Give the demo a new or empty folder.")
        write_study(folder, Design())
    return launch(folder, Request(cores=str(options.cores) if options.cores else None, verbose=options.verbose))


def init(options: Namespace) -> None:
    """Write a commented study to edit."""
    from scop.study.templates import write_new_config

    target = options.folder / "config"
    write_new_config(target, options.paper)
    first = "Read" if options.paper else "Edit"
    print(
        f"{first} {target / 'config.yaml'} and {target / 'samples.tsv'}, then in {options.folder}: scop run --cores 2"
    )


def run(options: Namespace) -> int:
    """Run the study in the current folder.

    Other arguments go to Snakemake. A run picks up where the last one stopped.
    """
    from scop.launch.request import Request
    from scop.launch.run import launch

    if (options.account or options.partition) and not options.slurm:
        raise InputError("--account and --partition are for a cluster. Add --slurm.")
    return launch(options.directory, Request(**{each.name: getattr(options, each.name) for each in fields(Request)}))


def step(options: Namespace) -> int:
    """Run one job of a study by hand, in the study's folder.

    Each job's log starts with its command. These flags follow the workflow, and may change between releases.
    """
    from scop.jobs.running import run_step

    return run_step(options.name, options.words, options.log)
