"""Settings for the processes that are ours: the command and the workflow's jobs. The library changes none."""

import atexit
import gc
import os


def tune_process() -> None:
    """Call it before NumPy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and threads only get in the way
    # Imports and parsing make many objects and no garbage; searching them, and again at exit, costs a tenth of a run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
