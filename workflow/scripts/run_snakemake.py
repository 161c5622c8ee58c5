"""Snakemake as `scop run` starts it. Unlike `python -m`, a script imports nothing from the study's folder."""

import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    runpy.run_path(str(Path(__file__).with_name("run_scop.py")))  # finds the package
    sys.path.append(str(Path(__file__).parents[1] / "plugins"))

    from scop.io.process import collect_garbage_seldom

    collect_garbage_seldom()

    from scop.launch.start import main

    sys.exit(main(*sys.argv[1:]))
