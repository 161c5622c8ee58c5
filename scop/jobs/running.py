"""Running one step, so that its log tells how to run it again, and its failure leaves a cause."""

import logging
import os
import shlex
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from scop.errors import ScopError
from scop.jobs import STEPS, arguments
from scop.study import layout


def run_step(name: str, words: Sequence[str], log: str | None) -> int:
    if log is None:
        _call(name, words)
        return 0
    console, note = os.fdopen(os.dup(2), "w", buffering=1), layout.cause_of_failure(log)
    try:
        note.unlink(missing_ok=True)  # of an earlier try
        with open(log, "w", encoding="utf-8", errors="replace") as file:
            print(shlex.join(["scop", "step", name, *words]), end="\n\n", file=file)
            os.dup2(file.fileno(), 1)
            os.dup2(file.fileno(), 2)
        if name == "fetch":  # a download may take an hour, so its progress joins Snakemake's output too
            logging.getLogger("scop").addHandler(logging.StreamHandler(console))
        _call(name, words)
        return 0
    except ScopError as error:
        message = str(error)
    except OSError as error:
        message = f"{name} failed: {error}. Put that right and run again."
    except MemoryError:
        message = f"{name} ran out of memory. Run fewer jobs at once, or on a larger machine."
    except Exception as error:
        traceback.print_exc()
        message = f"{name} met a fault in SCOP itself: {error!r}. Please report it, with the log."
    with suppress(OSError):  # on a full disk, Snakemake's output is the only place left to say it
        note.parent.mkdir(parents=True, exist_ok=True)
        note.write_text(message, encoding="utf-8")
        print(f"Error: {message}", file=sys.stderr)
        return 1
    print(f"Error: {message}", file=console)
    return 1


def _call(name: str, words: Sequence[str]) -> None:
    step = getattr(import_module(f"scop.jobs.{STEPS[name]}"), name)
    step(**arguments.parse(step, words))
