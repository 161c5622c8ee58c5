"""How often a simulated study with one fault gets that fault as its diagnosis."""

import io
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import chdir, redirect_stderr
from pathlib import Path

from scop.io.files import read_json
from scop.jobs.running import run_step
from scop.simulate.faults import FAULTS, GROUP, write_faulty_study

SEEDS = range(10)
QUICK = "tracks: []\nbootstrap: 0\npeaks: {fragment_length: 180}\n"


def run_quickly(study: Path, figures: bool = False) -> None:
    """Run the workflow's own commands in this one process, which spares each job its imports."""
    dry_run = [sys.executable, "-m", "scop", "run", "--dry-run", "--printshellcmds", "--directory", str(study)]
    printed = subprocess.run(dry_run, check=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout
    with chdir(study), redirect_stderr(io.StringIO()):
        for command in re.findall(r"(?m)\bscop step --log \S+ (.*)$", printed):
            step, *words = shlex.split(command)
            run_step(step, [*words, "--brief", "true"] if step == "compare" and not figures else words, None)


def main() -> None:
    print("| fault | right, of 10 | right sample named | other diagnoses |\n|---|---|---|---|")
    for cause, fault in FAULTS.items():
        found, named, warned = Counter[str](), 0, 0
        for seed in SEEDS:
            replicates = 2 if seed % 2 else 3
            with tempfile.TemporaryDirectory() as folder:
                write_faulty_study(Path(folder), fault, seed, replicates, QUICK + "qc: {pseudoreplicates: false}\n")
                run_quickly(Path(folder))
                overview = read_json(Path(folder, "results/overview.json"))
            diagnosis = overview["diagnoses"][GROUP]
            found[diagnosis["cause"]] += 1
            named += diagnosis["samples"] == ([f"rep{replicates}"] if fault.last else [])
            warned += bool(overview["notices"])
        right = found.pop(cause, 0)
        others = ", ".join(f"{name}: {count}" for name, count in found.items())
        print(f"| {cause} | {right} (≥ 9) | {named} | {others} |", flush=True)
        if cause == "sound":
            print(f"| sound, with any warning | {warned} (0) | | |", flush=True)
