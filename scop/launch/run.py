"""`scop run`: starting Snakemake on a study, and watching it."""

import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
from collections.abc import Iterator
from contextlib import ExitStack, chdir, contextmanager, suppress
from dataclasses import asdict
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path

from scop.errors import InputError, ScopError
from scop.io.files import shipped
from scop.launch import display
from scop.launch.progress import Progress
from scop.launch.request import Request
from scop.records.study import Overview
from scop.results.stored import read_record
from scop.study import layout

_TICK = 0.2  # seconds


def launch(folder: Path, request: Request) -> int:
    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}. Name a study's folder, or make one with `scop init`.")
    if request.slurm and not shutil.which("sbatch"):
        raise ScopError("--slurm needs sbatch, which is not on PATH. Run on a cluster's login node, or leave it out.")
    with chdir(folder):
        progress, (events, sender) = Progress(), Pipe(duplex=False)
        with _snakemake(request, sender) as snakemake, events:  # once closed, it can't fill up and hold Snakemake back
            _follow(snakemake, events, progress)
        status = snakemake.returncode if snakemake.returncode >= 0 else 128 - snakemake.returncode
        if progress.refusal:
            raise ScopError(progress.refusal)
        if progress.begun:
            _conclude(progress, status, folder)
        elif progress.has_log and not progress.verbose:  # a fault in the study, which is all that the log holds
            sys.stderr.write(layout.SNAKEMAKE_LOG.read_text(errors="replace"))
    return status


@contextmanager
def _snakemake(request: Request, sender: Connection) -> Iterator[subprocess.Popen[bytes]]:
    """Start Snakemake, and always wait for it to end. Ctrl-C reaches it by itself; a plain kill is passed on."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
    script = shipped("workflow") / "scripts/run_snakemake.py"
    with sender:
        command = [sys.executable, str(script), json.dumps(asdict(request)), str(sender.fileno())]
        snakemake = subprocess.Popen(command, env=os.environ | {"PATH": path}, pass_fds=[sender.fileno()])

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


def _follow(snakemake: subprocess.Popen[bytes], events: Connection, progress: Progress) -> None:
    with ExitStack() as stack:
        show, ended = None, False
        while not ended:
            time.sleep(_TICK)
            ended = snakemake.poll() is not None
            with suppress(EOFError, OSError):
                while events.poll():
                    event, *fields = events.recv()
                    getattr(progress, event)(*fields)
            if progress.has_log:
                show = show or stack.enter_context(display.view_of(progress))
                show(progress)


def _conclude(progress: Progress, status: int, folder: Path) -> None:
    if status:
        display.failure(progress, folder)
        return
    if not progress.stages and not progress.verbose:
        print("Nothing to be done.", file=sys.stderr)
    if not progress.partial and layout.OVERVIEW.exists():
        display.findings(read_record(layout.OVERVIEW, Overview), Path("results/index.html").absolute())
