"""Running one step, so that its log tells how to run it again, and its failure leaves a cause."""

import logging
import os
import shlex
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from scop.errors import FitError, InputError, ScopError
from scop.jobs import STEPS, arguments
from scop.study import layout


def run_step(name: str, words: Sequence[str], log: str | None) -> int:
    if log is None:
        _call(name, words)
        return 0
    if layout.IN_A_RULE in os.environ:
        log, *words = _enter_the_prefix(log.partition(f"logs/{name}")[0], [log, *words])
    console, hopeless = os.fdopen(os.dup(2), "w", buffering=1), False
    try:
        layout.cause_of_failure(log).unlink(missing_ok=True)  # of an earlier try
        with open(log, "w", encoding="utf-8", errors="replace") as file:
            print(shlex.join(["scop", "step", name, *words]), end="\n\n", file=file)
            os.dup2(file.fileno(), 1)
            os.dup2(file.fileno(), 2)
        if name == "fetch":  # a download may take an hour, so its progress joins Snakemake's output too
            logging.getLogger("scop").addHandler(logging.StreamHandler(console))
        _call(name, words)
        return 0
    except ScopError as error:
        # More memory or time mends no bad input, and a download has had its own retries.
        message, hopeless = str(error), isinstance(error, InputError | FitError) or name == "fetch"
    except OSError as error:
        message = f"{name} failed: {error}. Put that right and run again."
    except MemoryError:
        message = f"{name} ran out of memory. Run fewer jobs at once, or on a larger machine."
    except Exception as error:
        traceback.print_exc()
        message = f"{name} met a fault in SCOP itself: {error!r}. Please report it, with the log."
    with suppress(OSError):  # on a full disk, Snakemake's output is the only place left to say it
        layout.ERRORS.mkdir(parents=True, exist_ok=True)
        layout.cause_of_failure(log).write_text(message, encoding="utf-8")
        if hopeless:
            layout.no_retry(log).touch()
        print(f"Error: {message}", file=sys.stderr)
        return 1
    print(f"Error: {message}", file=console)
    return 1


def _enter_the_prefix(prefix: str, words: Sequence[str]) -> list[str]:
    """Snakemake puts a module's `prefix` before a rule's files. Go into that folder, and take it off them again."""
    os.chdir(prefix or ".")
    ours = tuple(prefix + folder for folder in layout.WRITTEN_FOLDERS)
    return [word.removeprefix(prefix) if word.startswith(ours) else word for word in words]


def _call(name: str, words: Sequence[str]) -> None:
    step = getattr(import_module(f"scop.jobs.{STEPS[name]}"), name)
    step(**arguments.parse(step, words))
