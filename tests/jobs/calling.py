"""The steps from reads to peaks, run in this process and in the current folder."""

from pathlib import Path

from scop.io.files import read_json
from scop.jobs.peaks import call_peaks
from scop.jobs.reads import filter_reads
from scop.records.reads import Filters
from tests.study.studies import GENOME

PEAKS, CALL = Path("results/peaks/x.narrowPeak"), Path("results/peaks/x.json")


def call(chips, inputs=(), fragment_length=None, genome_size=str(GENOME.size), **filters):
    treatment, control = ([Path(f"results/reads/{path.stem}.json") for path in paths] for paths in (chips, inputs))
    for path, record in zip((*chips, *inputs), treatment + control, strict=True):
        estimate = path in chips and not fragment_length
        filter_reads(path.stem, [str(path)], Filters(**filters), record, genome_size if estimate else None)
    call_peaks(treatment, genome_size, PEAKS, CALL, control, fragment_length=fragment_length)
    return read_json(CALL) | {"peaks": [line.split() for line in PEAKS.read_text().splitlines()]}


def codes(called):
    return [notice["code"] for notice in called["notices"]]
