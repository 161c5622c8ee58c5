"""Around a run: telling a live run from a dead one, and clearing up after either."""

import fcntl
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from scop.errors import ScopError
from scop.io.files import PARTIAL, cannot_write
from scop.study import layout

_SNAKEMAKE_LOCKS = Path(".snakemake/locks")
_BUSY = "Another run is at work in this folder. Wait for it to end, or stop it first."


def _lock(name: str, mode: int) -> int:
    """The system drops this lock when its holder dies, even by kill -9, so it can't go stale."""
    try:
        layout.PRIVATE.mkdir(exist_ok=True)
        descriptor = os.open(layout.PRIVATE / name, os.O_RDWR | os.O_CREAT, 0o666)
    except OSError as error:
        raise cannot_write(layout.PRIVATE / name, error) from None
    try:
        fcntl.flock(descriptor, mode)
    except OSError:
        os.close(descriptor)
        raise
    return descriptor


def announce() -> None:
    """Mark this Snakemake process as alive for as long as it is, however it was started."""
    with suppress(OSError, ScopError):
        _lock("snakemake.lock", fcntl.LOCK_SH)


@contextmanager
def claim() -> Iterator[list[int]]:
    """Take the study, and clear a dead run's lock. The claim lasts while any process has these descriptors open."""
    held: list[int] = []
    try:
        try:
            held.append(_lock("run.lock", fcntl.LOCK_EX | fcntl.LOCK_NB))
            if any(_SNAKEMAKE_LOCKS.glob("*")):
                probe = _lock("snakemake.lock", fcntl.LOCK_EX | fcntl.LOCK_NB)
                shutil.rmtree(_SNAKEMAKE_LOCKS)
                os.close(probe)
        except BlockingIOError:
            raise ScopError(_BUSY) from None
        except OSError:
            pass  # a file system without locks: we can't tell, so Snakemake's lock stands
        yield held
    finally:
        for descriptor in held:
            os.close(descriptor)


def start() -> None:
    for folder in (layout.ERRORS, layout.SCRATCH):
        shutil.rmtree(folder, ignore_errors=True)
    for leftover in list(layout.RESULTS.rglob(f".*{PARTIAL}")):
        shutil.rmtree(leftover) if leftover.is_dir() else leftover.unlink()


def succeed() -> None:
    for folder in (layout.ERRORS, layout.SCRATCH, layout.READS):
        shutil.rmtree(folder, ignore_errors=True)


def fail() -> None:
    """End on the causes, which Snakemake's own account would bury."""
    causes = sorted({path.read_text(encoding="utf-8") for path in layout.ERRORS.glob("*.txt")})
    for cause in causes or ["A job stopped without a message; see logs/. Is the disk full, or memory short?"]:
        print(f"Error: {cause}", file=sys.stderr)
