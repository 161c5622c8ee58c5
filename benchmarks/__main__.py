"""Run every benchmark, or those named, and print the tables of docs/method.md and docs/benchmarks.md."""

import os
import sys
from importlib import import_module

BENCHMARKS = ("accuracy", "gain", "reads", "real", "joint", "speed", "joint_speed", "screen", "full_size")

if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
        sys.exit(f"No benchmark is named {', '.join(unknown)}. Choose from {', '.join(BENCHMARKS)}.")
    for name in sys.argv[1:] or BENCHMARKS:
        import_module(f"benchmarks.{name}").main()
