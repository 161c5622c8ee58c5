"""Settings for the processes that are ours: the command and the workflow's jobs. The library changes none."""

import atexit
import gc
import os

# For the environment of a job. NumPy frees large arrays all the time, and glibc would hand each back to the system.
KEEP_FREED_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(256 << 20), "MALLOC_MMAP_THRESHOLD_": str(32 << 20)}


def tune_process() -> None:
    """Save this process needless threads and garbage collection. Call it before NumPy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and threads only get in the way
    collect_garbage_seldom()
    atexit.register(gc.freeze)  # nor at exit


def collect_garbage_seldom() -> None:
    """Imports, parsing and graphs of jobs make many objects and no garbage. Searching them costs a tenth of a run."""
    gc.set_threshold(200_000)
