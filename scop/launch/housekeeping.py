"""Around a run: telling a live run from a dead one, and clearing up after either."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from scop.errors import ScopError
from scop.io import locks
from scop.io.files import PARTIAL, cannot_write
from scop.study import layout

_SNAKEMAKE_LOCKS = Path(".snakemake/locks")


def _lock(name: str, shared: bool = False) -> int | None:
    try:
        layout.PRIVATE.mkdir(exist_ok=True)
        return locks.acquire(layout.PRIVATE / name, shared, wait=shared)
    except BlockingIOError:
        raise ScopError("Another run is at work in this folder. Wait for it to end, or stop it first.") from None
    except OSError as error:
        raise cannot_write(layout.PRIVATE / name, error) from None


def announce() -> None:
    """Mark this Snakemake process as alive for as long as it is, however it was started."""
    with suppress(ScopError):
        _lock("snakemake.lock", shared=True)


@contextmanager
def claim() -> Iterator[None]:
    """Take the study, and clear the lock of a dead run."""
    held = _lock("run.lock")
    if held is None:  # a file system without locks: we can't tell the dead from the living, so Snakemake's lock stands
        yield
        return
    try:
        if any(_SNAKEMAKE_LOCKS.glob("*")) and (no_snakemake_lives := _lock("snakemake.lock")):
            shutil.rmtree(_SNAKEMAKE_LOCKS)
            os.close(no_snakemake_lives)
        yield
    finally:
        os.close(held)


def start(study: Path) -> None:
    for folder in (layout.ERRORS, layout.SCRATCH):
        shutil.rmtree(study / folder, ignore_errors=True)
    for leftover in list((study / layout.RESULTS).rglob(f".*{PARTIAL}")):
        if leftover.is_dir():
            shutil.rmtree(leftover)
        else:
            leftover.unlink(missing_ok=True)


def succeed(study: Path) -> None:
    for folder in (layout.ERRORS, layout.SCRATCH, layout.READS):
        shutil.rmtree(study / folder, ignore_errors=True)


def print_causes(study: Path) -> None:
    """End on the causes of the failed jobs, which Snakemake's own account would bury."""
    for cause in sorted({path.read_text(encoding="utf-8") for path in (study / layout.ERRORS).glob("*.txt")}):
        print(f"Error: {cause}", file=sys.stderr)
