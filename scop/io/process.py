"""Settings for the processes that are ours: the command and the workflow's jobs. The library changes none."""

import atexit
import gc
import os


def tune_process() -> None:
    """Save this process needless threads and garbage collection. Call it before NumPy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and threads only get in the way
    collect_garbage_seldom()
    atexit.register(gc.freeze)  # nor at exit


def collect_garbage_seldom() -> None:
    """Imports, parsing and graphs of jobs make many objects and no garbage. Searching them costs a tenth of a run."""
    gc.set_threshold(200_000)
