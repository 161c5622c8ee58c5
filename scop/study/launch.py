"""Starting Snakemake on a study."""

import os
import shutil
import signal
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path

from scop.errors import InputError, ScopError
from scop.io.files import shipped
from scop.study import housekeeping, layout

_LOOKING_ONLY = {"-n", "--dry-run", "--dryrun", "--dag", "--rulegraph", "--summary", "-S", "--lint", "--list-rules"}


def launch(
    folder: Path,
    cores: str | None,
    only: Sequence[str] = (),
    cluster: dict[str, str | None] | None = None,
    extra: Sequence[str] = (),
) -> int:
    """`cluster` holds Slurm's account and partition, or is None for a local run."""
    if not (folder / "config/config.yaml").is_file() and not any(a.startswith("--configfile") for a in extra):
        raise InputError(
            f"There is no config/config.yaml in {folder.absolute()}. "
            "Go to a study's folder, or make one with `scop init`."
        )
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(shipped("workflow") / "Snakefile")]
    if cluster is None:
        command += ["--cores", cores or "all"]
    else:
        command += _slurm_arguments(cluster) + (["--local-cores", cores] if cores else [])
    looking = not _LOOKING_ONLY.isdisjoint(extra)
    if not looking and not any(argument.startswith(("-q", "--quiet", "-p", "--printshellcmds")) for argument in extra):
        command += ["--quiet", "host", "reason"]
    command += ["--keep-going", "--rerun-incomplete", *extra]
    environment = os.environ | {
        layout.ONLY: " ".join(only),
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)]),
    }
    with chdir(folder):
        # Snakemake holds the claim too, so it lasts for as long as either of us lives.
        claim = () if looking else housekeeping.claim()
        try:
            status = _wait(subprocess.Popen(command, env=environment, pass_fds=claim))
        finally:
            for descriptor in claim:
                os.close(descriptor)
    if status == 0 and not looking and (folder / "results/index.html").exists():
        print(f"Open {(folder / 'results/index.html').absolute()}")
    return status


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


def _wait(snakemake: subprocess.Popen[bytes]) -> int:
    """Let Snakemake wind down in order. Ctrl-C reaches it by itself; a plain kill is passed on."""
    previous = signal.signal(signal.SIGTERM, lambda *_: snakemake.send_signal(signal.SIGINT))
    try:
        status = snakemake.wait()
    except KeyboardInterrupt:
        snakemake.wait()
        raise
    finally:
        signal.signal(signal.SIGTERM, previous)
    return status if status >= 0 else 128 - status
