"""The steps from reads to peaks and tracks, run in this process and in the current folder."""

from pathlib import Path

import pybigtools

from scop.io.files import read_json
from scop.jobs.peaks import call_peaks
from scop.jobs.reads import filter_reads
from scop.jobs.tracks import track
from scop.records.peaks import PeakCall
from scop.records.reads import Filters
from scop.report.methods.reads import peak_calling
from scop.results.stored import read_record
from tests.study.studies import GENOME

PEAKS, CALL = Path("results/peaks/x.narrowPeak"), Path("results/peaks/x.json")


def records(paths):
    return [Path(f"results/reads/{path.stem}.json") for path in paths]


def call(chips, inputs=(), fragment_length=None, genome_size=str(GENOME.size), options=(), **filters):
    """`options` are further arguments of `call_peaks`."""
    treatment, control = records(chips), records(inputs)
    for path, record in zip((*chips, *inputs), treatment + control, strict=True):
        estimate = path in chips and not fragment_length
        filter_reads(path.stem, [str(path)], Filters(**filters), record, genome_size if estimate else None)
    call_peaks(treatment, genome_size, PEAKS, CALL, control, fragment_length=fragment_length, **dict(options))
    return read_json(CALL) | {"peaks": [line.split() for line in PEAKS.read_text().splitlines()]}


def codes(called):
    return [notice["code"] for notice in called["notices"]]


def methods():
    """The methods text of the last call."""
    return peak_calling([read_record(CALL, PeakCall)])


def track_values(chips, kind, genome_size=str(GENOME.size), **options):
    """The value at each base of each chromosome, from reads that have been filtered."""
    track(records(chips), kind, genome_size, Path("x.bigWig"), **options)
    with pybigtools.open("x.bigWig") as file:
        return {name: file.values(name, fillna=None) for name in file.chroms()}
