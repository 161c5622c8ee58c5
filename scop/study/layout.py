"""Where a study keeps its files, relative to its folder, so that the folder can move."""

import hashlib
from pathlib import Path

RESULTS = Path("results")
OVERVIEW = RESULTS / "overview.json"
SNAKEMAKE_LOG = Path("logs/snakemake.log")
PRIVATE = Path(".scop")
READS = PRIVATE / "reads"
SCRATCH = PRIVATE / "scratch"
ERRORS = PRIVATE / "errors"
OUTLINES = PRIVATE / "outlines"

ONLY = "SCOP_ONLY"  # this variable carries `scop run --only`, leaving Snakemake's --config to the user


def receipt(key: str) -> str:
    return f"results/sources/{key}.json"


def reads_record(sample: str) -> str:
    return f"results/reads/{sample}.json"


def peaks(key: str) -> str:
    return f"results/peaks/{key}.narrowPeak"


def call_record(key: str) -> str:
    return f"results/peaks/{key}.json"


def track(key: str, kind: str) -> str:
    return f"results/tracks/{key}.{kind}.bigWig"


def peak_measures(sample: str) -> str:
    return f"results/qc/peaks/{sample}.json"


def fragments(sample: str) -> str:
    return f".scop/fragments/{sample}.ends"


def summary(folder: str) -> str:
    return f"results/{folder}/summary.json"


def final_peaks(group: str) -> str:
    return f"results/final/{group}.narrowPeak"


def cause_of_failure(log: str) -> Path:
    return ERRORS / f"{hashlib.sha256(log.encode()).hexdigest()[:20]}.txt"


def released(group: str) -> str:
    return f".scop/released/{group}"
