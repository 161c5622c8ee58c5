"""Private. What each rule of the workflow does."""

import hashlib
import json
import logging
import os
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from scop.errors import ScopError
from scop.io.process import tune_process
from scop.study import layout

_MODULES = {
    "fetch": "sources",
    "filter_reads": "reads",
    "release_reads": "reads",
    "call_peaks": "peaks",
    "measure_peaks": "lists",
    "compare": "lists",
    "index": "index",
}


def main(step: str, arguments: str, log: str) -> int:
    """Run a step with its output in `log`. `arguments` is JSON, or the path of a file of it."""
    tune_process()
    console = os.fdopen(os.dup(2), "w", buffering=1)
    note = layout.ERRORS / f"{hashlib.sha256(log.encode()).hexdigest()[:20]}.txt"
    try:
        with open(log, "w") as file:
            os.dup2(file.fileno(), 1)
            os.dup2(file.fileno(), 2)
        # A download may take an hour, so its progress goes to the terminal too.
        streams = (sys.stderr, console) if step == "fetch" else (sys.stderr,)
        logging.basicConfig(format="%(message)s", handlers=map(logging.StreamHandler, streams))
        logging.getLogger("scop").setLevel(logging.INFO)
        values = json.loads(arguments if arguments.startswith("{") else Path(arguments).read_text())
        getattr(import_module(f"scop.jobs.{_MODULES[step]}"), step)(**values)
        note.unlink(missing_ok=True)  # of an earlier try
        return 0
    except (ScopError, OSError) as error:
        message = (
            str(error) if isinstance(error, ScopError) else f"{step} failed: {error}. Put that right and run again."
        )
    except MemoryError:
        message = f"{step} ran out of memory. Run fewer jobs at once, or on a larger machine."
    except KeyboardInterrupt:
        return 130
    with suppress(OSError):  # on a full disk, the terminal is the only place left to say it
        note.parent.mkdir(parents=True, exist_ok=True)
        note.write_text(message, encoding="utf-8")
        print(f"Error: {message}", file=sys.stderr)
        return 1
    print(f"Error: {message}", file=console)
    return 1
