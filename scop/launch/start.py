"""The process in which Snakemake runs. It holds the study and writes its own log, so it can outlive `scop run`."""

import json
import os
import sys
import tempfile
from multiprocessing.connection import Connection
from pathlib import Path

from scop.errors import ScopError
from scop.io.files import cannot_write, shipped
from scop.launch import housekeeping, internals
from scop.launch.request import Request
from scop.study import layout
from scop.study.config import CONFIG, no_config_here


def main(request: str, pipe: str) -> int:
    """`request` is a `Request` as JSON. Events go to the descriptor `pipe`, for `scop.launch.progress.Progress`."""
    events = Connection(int(pipe), readable=False)
    try:
        return _start(Request(**json.loads(request)), events)
    except ScopError as error:
        events.send(("refuse", str(error)))
        return 1
    except KeyboardInterrupt:
        return 130


def _start(request: Request, events: Connection) -> int:
    command = _command(request)
    if not CONFIG.is_file() and not command.has_config:
        raise no_config_here()
    os.environ[layout.ONLY] = " ".join(request.only)
    verbose = request.verbose or command.wants_own_output
    if not verbose:
        command.shorten_a_dry_run()
    _find_a_place_for_caches()
    if command.only_looks:
        return command.run()
    with housekeeping.claim():
        if command.runs_jobs:
            _write_stderr_to(layout.SNAKEMAKE_LOG)
            events.send(("open_log", verbose, command.quiet, command.stops_short))
            command.send_events_to(os.dup(events.fileno()))
        return command.run()


def _command(request: Request) -> internals.Command:
    workflow = shipped("workflow")
    words = ["--snakefile", str(workflow / "Snakefile")]
    if request.cores:
        words += ["--local-cores" if request.slurm else "--cores", request.cores]
    words += request.for_snakemake
    sys.argv = ["snakemake", *words]  # its log opens with this
    place = {"slurm_account": request.account, "slurm_partition": request.partition}
    profile = workflow / "profiles" / ("slurm" if request.slurm else "local")
    return internals.Command(words, profile, {name: value for name, value in place.items() if value})


def _find_a_place_for_caches() -> None:
    """Snakemake stops if it can't write to the user's cache folder, which is usually in the home folder."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    if not _can_write_in(usual / "snakemake"):
        in_study = layout.HOME_CACHE.absolute()
        os.environ["XDG_CACHE_HOME"] = str(in_study) if _can_write_in(in_study) else tempfile.mkdtemp()


def _can_write_in(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _write_stderr_to(log: Path) -> None:
    try:
        log.parent.mkdir(exist_ok=True)
        with log.open("w") as file:
            os.dup2(file.fileno(), sys.stderr.fileno())
    except OSError as error:
        raise cannot_write(log, error) from None
