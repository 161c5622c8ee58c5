"""File locks, also on the network file systems that have none.

The system drops a lock when its holder dies, even by kill -9, so it can't go stale. A lock file that only has to
exist can, which is why nothing here falls back to one.
"""

import errno
import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_NO_LOCKS_HERE = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)


def acquire(path: Path | str, shared: bool = False, wait: bool = True) -> int | None:
    """Lock this file, and return the descriptor that holds the lock, or None if the file system has no locks.

    Without `wait`, a lock that another process holds raises BlockingIOError.
    """
    mode = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(descriptor, mode if wait else mode | fcntl.LOCK_NB)
    except OSError as error:
        os.close(descriptor)
        if error.errno in _NO_LOCKS_HERE:
            return None
        raise
    return descriptor


@contextmanager
def exclusive(path: Path | str) -> Iterator[bool]:
    """Let one process at a time work on `path`, by a lock file beside it. Yields whether the lock is held.

    Where the file system has no locks, the block runs at once. It must then be safe to run twice at the same time,
    as it is if it writes through `staged`.
    """
    descriptor = acquire(f"{path}.lock")
    try:
        yield descriptor is not None
    finally:
        if descriptor is not None:
            os.close(descriptor)
