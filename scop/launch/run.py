"""Starting Snakemake on a study, and watching it."""

import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir, contextmanager, nullcontext, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path

from scop.errors import InputError, ScopError
from scop.io.files import shipped
from scop.launch import display, housekeeping
from scop.launch.progress import Progress
from scop.records.study import Overview
from scop.results.stored import read_record
from scop.study import layout

# Snakemake's flags that bear on what we show. Short ones may be joined, as in -np.
_LOOKING_ONLY = r"-[pFkq]*n[pFkq]*|--dry-?run|--dag|--rulegraph|--summary|-S|--lint|--list-rules|--version"
_VERBOSE = r"-[Fk]*p[Fk]*|--printshellcmds|--logger(=.*)?"
_QUIET = r"-q|--quiet(=.*)?"
_STOPPING_SHORT = r"-U|-O|--until(=.*)?|--omit-from(=.*)?"
_TICK = 0.2  # seconds


def launch(
    folder: Path,
    cores: str | None,
    only: Sequence[str] = (),
    cluster: dict[str, str | None] | None = None,
    extra: Sequence[str] = (),
    verbose: bool = False,
) -> int:
    """`cluster` holds Slurm's account and partition, or is None for a local run. `extra` goes to Snakemake."""

    def given(flag: str) -> bool:
        return any(re.fullmatch(flag, argument) for argument in extra)

    if not (folder / "config/config.yaml").is_file() and not given("--configfile.*"):
        raise InputError(
            f"There is no config/config.yaml in {folder.absolute()}. "
            "Go to a study's folder, or make one with `scop init`."
        )
    if cluster is None:
        arguments = ["--cores", cores or "all"]
    else:
        arguments = _slurm_arguments(cluster) + (["--local-cores", cores] if cores else [])
    arguments += ["--keep-going", "--rerun-incomplete", *extra]
    verbose = verbose or given(_VERBOSE)
    with chdir(folder):
        if given(_LOOKING_ONLY) or (given("--report(=.*)?") and not given("--report-after-run")):
            with _snakemake(arguments, only) as snakemake:
                return _status(snakemake)
        status, progress = _run(arguments, only, verbose, quiet=given(_QUIET))
        if not progress.begun:
            return status
        if status:
            display.failure(progress, folder)
            return status
        if not progress.stages and not verbose:
            print("Nothing to be done.", file=sys.stderr)
        if not progress.partial and not given(_STOPPING_SHORT) and layout.OVERVIEW.exists():
            display.findings(read_record(layout.OVERVIEW, Overview), Path("results/index.html").absolute())
    return 0


def _run(arguments: list[str], only: Sequence[str], verbose: bool, quiet: bool) -> tuple[int, Progress]:
    progress, (events, sender) = Progress(), Pipe(duplex=False)
    plugin = ["--logger", "scop", "--logger-scop-pipe", str(sender.fileno())]
    # Snakemake holds the claim too, and writes its own log, so that it outlives us unharmed.
    with housekeeping.claim() as claim, sender:
        layout.SNAKEMAKE_LOG.parent.mkdir(exist_ok=True)
        with (
            layout.SNAKEMAKE_LOG.open("w") as log,
            layout.SNAKEMAKE_LOG.open(errors="replace") as written,
            _snakemake([*plugin, *arguments], only, log.fileno(), (*claim, sender.fileno())) as snakemake,
            nullcontext(lambda _: None) if verbose or quiet else display.stages() as show,
        ):
            sender.close()

            def tick() -> None:
                show(progress)
                if verbose:
                    sys.stderr.write(written.read())

            _follow(snakemake, events, progress, tick)
            if not progress.begun:  # a fault in the study or in a flag, or the answer to a flag such as --unlock
                sys.stderr.write(written.read())
            return _status(snakemake), progress


def _follow(snakemake: subprocess.Popen[bytes], events: Connection, to: Progress, tick: Callable[[], None]) -> None:
    ended = False
    with events:  # once closed, it can't fill up and hold Snakemake back
        while not ended:
            time.sleep(_TICK)
            ended = snakemake.poll() is not None
            with suppress(EOFError, OSError):
                while events.poll():
                    event, *fields = events.recv()
                    getattr(to, event)(*fields)
            tick()


@contextmanager
def _snakemake(
    arguments: list[str], only: Sequence[str], stderr: int | None = None, descriptors: Sequence[int] = ()
) -> Iterator[subprocess.Popen[bytes]]:
    """It is left to wind down in order. Ctrl-C reaches it by itself; a plain kill is passed on."""
    workflow = shipped("workflow")
    environment = os.environ | {
        layout.ONLY: " ".join(only),
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)]),
        "PYTHONPATH": os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(workflow / "plugins")])),
    }
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(workflow / "Snakefile"), *arguments]
    snakemake = subprocess.Popen(command, env=environment, stderr=stderr, pass_fds=descriptors)

    def pass_on(*_: object) -> None:
        snakemake.send_signal(signal.SIGINT)
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGTERM, pass_on)
    try:
        yield snakemake
    except KeyboardInterrupt:
        print("Stopping. The next run picks up from here.", file=sys.stderr)
        raise
    finally:
        signal.signal(signal.SIGTERM, previous)
        snakemake.wait()


def _status(snakemake: subprocess.Popen[bytes]) -> int:
    status = snakemake.wait()
    return status if status >= 0 else 128 - status


def _slurm_arguments(cluster: dict[str, str | None]) -> list[str]:
    if not shutil.which("sbatch"):
        raise ScopError("--slurm needs sbatch, which is not on PATH. Run on a cluster's login node, or leave it out.")
    # Snakemake evaluates these values, so a name such as 2026-10 must be a quoted string.
    defaults = [f"{name}={value!r}" for name, value in cluster.items() if value]
    return [
        "--profile",
        str(shipped("workflow") / "profiles/slurm"),
        *(["--default-resources", *defaults] if defaults else []),
    ]
