"""What tests of several layers share."""

import os
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from scop.cli import main
from scop.simulate.cases import Case
from scop.simulate.joint_cases import JointCase
from scop.simulate.lists import peak_tables

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent
REPLICATES = Case(3000, (0.75, 0, 0, 0.25), (-3.5, -3.5), rho=0.8)
PARTNERS = Case(4000, (0.6, 0.1, 0.1, 0.2), (-3.5, -3.5), 0.6, "cobinding")
UNRELATED = Case(4000, (0.6, 0.2, 0.2, 0), (-3.5, -3.5), kind="cobinding")
TRIO = JointCase(4000, 0.25, 0, (-3.3,) * 3, 0.9)


def tool(name):
    """A program that is not one of our Python dependencies. CI must have them all."""
    found = shutil.which(name, path=os.pathsep.join([str(BIN.parent / "multiqc/bin"), os.environ["PATH"]]))
    if not found:
        (pytest.fail if os.environ.get("SCOP_REQUIRE_TOOLS") else pytest.skip)(f"{name} is not installed")
    return found


def process(*command, status=0, **options):
    """What a program printed. It must end with `status`, and show no traceback."""
    done = subprocess.run(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    )
    assert done.returncode == status, done.stdout
    assert "Traceback" not in done.stdout, done.stdout
    return done.stdout


def scop_process(*arguments, env=(), **options):
    """The installed command, with its environment not activated."""
    return process(BIN / "scop", *arguments, env=os.environ | {"PATH": os.defpath} | dict(env), **options)


def scop_command(*arguments, status=0):
    """The same within this process, which saves the imports."""
    printed = StringIO()
    with redirect_stdout(printed), redirect_stderr(printed):
        try:
            ended = main(list(map(str, arguments)))
        except SystemExit as stop:
            ended = stop.code
    assert ended == status, printed.getvalue()
    return printed.getvalue()


def write_bed(table, path):
    table.to_csv(path, sep="\t", header=False, index=False)
    return path


def read_bed(path):
    return pd.read_csv(path, sep="\t", header=None)


def write_peaks(folder, case=REPLICATES, seed=0):
    tables = peak_tables(case, seed)
    return [write_bed(tables[j], folder / f"rep{j + 1}.narrowPeak") for j in (0, 1)]


def write_library(folder, busy=8):
    """`mine` and `partner` share their strongest sites with each other alone. Every list holds many busy places."""
    rng = np.random.default_rng(0)
    sites = rng.permutation(np.arange(1, 10_000)) * 10_007
    special, crowded, own = sites[:200], sites[200:500], iter(np.array_split(sites[500:], 40))
    strength = rng.normal(0, 1, 200)
    for name in ("mine", "partner", *(f"busy{n}" for n in range(busy))):
        at = np.concatenate([crowded[rng.random(300) < 0.6], next(own)])
        score = rng.normal(8, 1, len(at))
        if not name.startswith("busy"):
            at, score = np.append(at, special), np.append(score, 11 + strength + rng.normal(0, 0.3, 200))
        at += rng.integers(-30, 30, len(at))
        columns = ["chr1", at - 100, at + 100, ".", 0, ".", score.round(1), score, -1, 100]
        write_bed(pd.DataFrame(dict(enumerate(columns))), folder / f"{name}.narrowPeak")
    return folder


def warned(result, words):
    return any(words in warning for warning in result.summary["warnings"])
