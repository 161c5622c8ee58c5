"""Where a study keeps its files, relative to its folder, so that the folder can move."""

import hashlib
import re
from pathlib import Path

from scop.records.assays import ASSAYS

RESULTS = Path("results")
OVERVIEW = RESULTS / "overview.json"
SNAKEMAKE_LOG = Path("logs/snakemake.log")
PRIVATE = Path(".scop")
READS = PRIVATE / "reads"
SCRATCH = PRIVATE / "scratch"
ERRORS = PRIVATE / "errors"
OUTLINES = PRIVATE / "outlines"
PLAN_OF_THE_RUN = PRIVATE / "plan.pickle"
HOME_CACHE = PRIVATE / "cache"  # in place of ~/.cache, where that is read-only
OUTDATED = Path("outdated")
WRITTEN_FOLDERS = ("results/", "logs/", ".scop/")  # by the rules
INDEX = "results/index.html"

ONLY = "SCOP_ONLY"  # this variable carries `scop run --only`, leaving Snakemake's --config to the user
IN_A_RULE = "SCOP_IN_A_RULE"  # set for a step that a rule runs, whose log is then logs/STEP… after any prefix

# The names that the rules write. The group of each pattern is the result that the file belongs to.
_NAME = r"[A-Za-z0-9][\w.-]*"
_WHOLE = rf"(?:samples|pooled)/{_NAME}"
_PAIR = rf"{_NAME}_vs_{_NAME}"
_FIGURE = r"figures/scop-[^/]*\.svg"
_IN_ANY_FOLDER = rf"summary\.json|signal\.json|report\.html|{_FIGURE}"
_RESULTS = [
    rf"(results/(?:replicates/{_NAME}/(?:joint|{_PAIR})|cobinding/{_PAIR}|pseudoreplicates/{_WHOLE}))/"
    rf"(?:(?:loci|curves)\.tsv|selected(?:\.called)?\.narrowPeak|(?:shared|only_[12])\.bed|{_IN_ANY_FOLDER})",
    rf"(results/patterns/(?:all|{_NAME}_and_{_NAME}))/(?:(?:loci|sets|patterns)\.tsv|pattern_\d+\.bed|{_IN_ANY_FOLDER})",
    rf"(results/differential/{_PAIR})/(?:sites\.tsv|(?:gained|lost)\.bed|{_IN_ANY_FOLDER})",
    rf"(results/peaks/(?:{_WHOLE}|pseudoreplicates/{_WHOLE}/half[12])\.(?:narrowPeak|json))",
    rf"(results/tracks/{_WHOLE}\.(?:fold|pvalue|coverage)\.bigWig)",
    rf"(results/(?:reads|qc/peaks)/{_NAME}\.json)",
    rf"(results/final/{_NAME}\.narrowPeak)",
    rf"(results/counts/(?:(?:{'|'.join(ASSAYS)}|samples)\.tsv|relations\.json))",
    rf"(results/counts/fragments/{_NAME}\.ends)",
    r"(results/sources/(?:ENCFF\w{6}|[0-9a-f]{12}-[\w.-]*)\.json)",
]
_OF_THE_INDEX = (
    r"results/(?:index\.html|(?:provenance|overview)\.json|igv_session\.xml"
    rf"|qc/(?:samples|groups)\.tsv|qc/scop_\w+_mqc\.(?:tsv|json)|{_FIGURE})"
)


def result_holding(path: str) -> str | None:
    """The file or folder that a rule would write this file as part of, or None if no rule writes such a name."""
    if re.fullmatch(_OF_THE_INDEX, path):
        return INDEX
    matches = (re.fullmatch(pattern, path, re.ASCII) for pattern in _RESULTS)
    return next((match[1] for match in matches if match), None)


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
    return f"results/counts/fragments/{sample}.ends"


def summary(folder: str) -> str:
    return f"results/{folder}/summary.json"


def final_peaks(group: str) -> str:
    return f"results/final/{group}.narrowPeak"


def final_files(group: str) -> list[str]:
    return [final_peaks(group), f"results/final/{group}.called.narrowPeak"]


def counts(name: str) -> str:
    return f"results/counts/{name}"


def cause_of_failure(log: str) -> Path:
    return ERRORS / f"{hashlib.sha256(log.encode()).hexdigest()[:20]}.txt"


def no_retry(log: str) -> Path:
    """A failed job leaves this file if another try would fail alike."""
    return cause_of_failure(log).with_suffix(".final")
