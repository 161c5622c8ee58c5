"""The steps that read peak lists: measuring one, and comparing them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

import pandas as pd

from scop.analysis.inputs import Inputs
from scop.errors import InputError
from scop.genome.assemblies import assembly_named_in, require_one_assembly
from scop.genome.sizes import read_sizes
from scop.io.alignments import looks_like_reads
from scop.jobs.sources import describe, locate
from scop.jobs.store import StoredReads
from scop.lists.read import RankedList, read_list
from scop.loci.blacklist import Blacklist
from scop.reads.frip import frip
from scop.records.assays import ASSAYS
from scop.records.notices import Notice
from scop.records.peaks import PeakCall, PeakMeasures
from scop.records.sources import Origin, SourceRecord
from scop.records.summaries.comparison import PlaceInStudy
from scop.records.summaries.signal import TRACK_UNITS, Track
from scop.results.stored import read_record, write_record
from scop.settings import Settings
from scop.study.commands import source_from


@dataclass(frozen=True)
class StudyLists:
    """The peak lists that a step reads. Each field has a value for every list, where "" is none; or it is empty."""

    lists: list[str]
    names: list[str]
    calls: Sequence[str] = ()  # the record of each list that the study called. The others came ready
    rank: Sequence[str] = ()  # the sheet's columns of these names
    better: Sequence[str] = ()

    def read(self, blacklist: str | None = None) -> list[RankedList]:
        """The lists, which must be of one assembly, as must the blacklist."""
        lists, sources = [], []
        for word, name, call, rank, better in zip_longest(self.lists, self.names, self.calls, self.rank, self.better):
            ranked, its_sources = (
                _called(word, name, call) if call else _ready(word, name, rank or None, better or None)
            )
            for source in its_sources:
                ranked.chromosome_lengths |= source.chromosome_lengths
            lists.append(ranked)
            sources += its_sources
        require_one_assembly(sources)
        if blacklist:
            cure = "Give the blacklist of the samples' assembly."
            require_one_assembly([_about_blacklist(blacklist), *sources], cure)
        return lists


def measure_peaks(peaks: StudyLists, record: Path, blacklist: str | None = None) -> None:
    """Count a sample's peaks outside the blacklist, and the fraction of its reads in them."""
    (ranked,), regions = peaks.read(blacklist), read_blacklist(blacklist)
    kept = regions.remove_from(ranked.rows) if regions else ranked.rows
    fragment = ranked.about.peak_calling.fragment if ranked.about.peak_calling else None
    measures = PeakMeasures(
        called=len(ranked.rows),
        peaks=len(kept),
        frip=_frip(StoredReads.of(ranked.name), kept, fragment.length) if fragment else None,
        fragment=fragment,
        source=Origin(ranked.about.source, ranked.about.md5),
        notices=ranked.warnings,
    )
    write_record(record, measures)


def _frip(stored: StoredReads, peaks: pd.DataFrame, fragment_length: int) -> float:
    # A cut site marks its own place, and not that of a fragment downstream.
    return frip(stored.library(), peaks, 0 if ASSAYS[stored.record.filters.assay].cut_sites else fragment_length)


@dataclass(frozen=True)
class StudyFiles:
    """What a comparison reads beside its lists."""

    blacklist: str | None = None
    chrom_sizes: str | None = None
    tracks: Sequence[str] = ()  # a path for each list, or "" for a list that has none
    track_kind: str | None = None

    def with_lists(self, peaks: StudyLists) -> Inputs:
        lists = peaks.read(self.blacklist)
        if self.chrom_sizes:
            lists[0].chromosome_lengths |= read_sizes(locate(self.chrom_sizes))
        unit = TRACK_UNITS[self.track_kind] if self.track_kind else ""
        tracks = [Track(j, path, unit) for j, path in enumerate(self.tracks, 1) if path]
        return Inputs(lists, read_blacklist(self.blacklist), tracks)


def compare(
    peaks: StudyLists, files: StudyFiles, settings: Settings, place: PlaceInStudy, folder: Path, brief: bool = False
) -> None:
    """Fit two peak lists, or all of a group's replicates together, and write the tables and the report."""
    from scop.api.folders import Output, compare_into  # with SciPy, which `measure_peaks` need not wait for

    compare_into(folder, files.with_lists(peaks), settings, Output(brief=brief), place)


def patterns(peaks: StudyLists, files: StudyFiles, settings: Settings, folder: Path) -> None:
    """Find the patterns in which three factors or more bind together, and write the tables and the report."""
    from scop.api.patterns import patterns_into

    patterns_into(folder, files.with_lists(peaks), settings)


def read_blacklist(word: str | None) -> Blacklist | None:
    if word is None:
        return None
    blacklist = Blacklist(locate(word))
    blacklist.about.source = source_from(word).location
    return blacklist


def _about_blacklist(word: str) -> SourceRecord:
    source = describe(word)
    source.assembly = source.assembly or assembly_named_in(source_from(word).file_name)
    source.last_starts = _last_starts(Blacklist(locate(word)).regions)
    return source


def _last_starts(rows: pd.DataFrame) -> dict[str, int]:
    return rows.groupby("chrom")["start"].max().to_dict()


def _called(path: str, name: str, record: str) -> tuple[RankedList, list[SourceRecord]]:
    ranked, call = read_list(path, name, allow_empty=True), read_record(record, PeakCall)
    ranked.about.peak_calling = call
    ranked.warnings = list(call.notices)
    return ranked, [source for sample in call.treatments for source in StoredReads.of(sample).record.sources]


def _ready(word: str, name: str, rank: str | None, better: str | None) -> tuple[RankedList, list[SourceRecord]]:
    source = describe(word)
    ranked = read_list(locate(word), name, rank, better, allow_empty=True, in_sheet=True)
    if ranked.holds_genes:
        raise InputError(f"{source.source} lists genes, and a study needs peaks. Use `scop compare` for genes.")
    ranked.about.source = source.source
    ranked.warnings += source.notices
    source.last_starts = _last_starts(ranked.rows)
    if source_from(word).is_remote and looks_like_reads(locate(word)):  # a local file was checked with the sheet
        text = f"{source.source} looks like reads, but was read as peaks. If it holds reads, set its `type` to reads."
        ranked.warnings.append(Notice("reads_as_peaks", text))
    return ranked, [source]
