"""The steps that read peak lists: measuring one, and comparing them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from scop.analysis.joint import combine_lists
from scop.analysis.pair import compare_lists
from scop.analysis.signal import measure_signal
from scop.api.comparisons import save
from scop.errors import InputError
from scop.genome.assemblies import assembly_named_in, require_one_assembly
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
from scop.results.comparison import Combination, Comparison
from scop.results.stored import read_record, write_record
from scop.settings import JOINT_DEFAULTS, Settings
from scop.study import layout
from scop.study.commands import source_from


@dataclass(frozen=True)
class Ranking:
    """The sheet's columns of these names: a cell for each list, or none at all."""

    rank: Sequence[str] = ()
    better: Sequence[str] = ()

    def of(self, j: int) -> tuple[str | None, str | None]:
        rank, better = (cells[j] if cells else "" for cells in (self.rank, self.better))
        return rank or None, better or None


BY_CONTENT = Ranking()


def measure_peaks(
    sample: str,
    peaks: str,
    record: Path,
    call: Sequence[Path] = (),
    blacklist: str | None = None,
    ranking: Ranking = BY_CONTENT,
) -> None:
    """Count a sample's peaks outside the blacklist, and the fraction of its reads in them."""
    (ranked,), regions = read_peak_lists([peaks], [sample], call, blacklist, ranking), read_blacklist(blacklist)
    kept = regions.remove_from(ranked.rows) if regions else ranked.rows
    fragment = ranked.about.peak_calling.fragment if ranked.about.peak_calling else None
    measures = PeakMeasures(
        called=len(ranked.rows),
        peaks=len(kept),
        frip=_frip(StoredReads.of(sample), kept, fragment.length) if fragment else None,
        fragment=fragment,
        source=Origin(ranked.about.source, ranked.about.md5),
        notices=ranked.warnings,
    )
    write_record(record, measures)


def _frip(stored: StoredReads, peaks: pd.DataFrame, fragment_length: int) -> float:
    """A cut site marks its own place, and not that of a fragment downstream."""
    return frip(stored.library(), peaks, 0 if ASSAYS[stored.record.filters.assay].cut_sites else fragment_length)


def compare(
    lists: list[str],
    names: list[str],
    settings: Settings,
    role: str,
    folder: Path,
    label: str | None = None,
    calls: Sequence[Path] = (),
    blacklist: str | None = None,
    ranking: Ranking = BY_CONTENT,
    tracks: Sequence[Path] = (),
    assays: Sequence[str] = (),
    at_least: int = JOINT_DEFAULTS.at_least,
    brief: bool = False,
) -> None:
    """Fit two peak lists, or all of a group's replicates together, and write the tables and the report."""
    ranked, regions = read_peak_lists(lists, names, calls, blacklist, ranking), read_blacklist(blacklist)
    result: Comparison | Combination
    if len(ranked) == 2:
        result = compare_lists(ranked, settings, regions)
    else:
        result = combine_lists(ranked, settings, at_least, regions)
    result.summary.study = PlaceInStudy(role, label, list(assays))
    if not brief:
        result.signal = measure_signal(result.loci, tracks_of_lists(lists, tracks), settings, result.summary.pairing)
    save(result, folder, brief=brief)


def tracks_of_lists(lists: list[str], tracks: Sequence[Path]) -> list[Track]:
    """A track has the key of its list. A ready list has none."""
    keys = [word.removeprefix("results/peaks/").removesuffix(".narrowPeak") for word in lists]
    return [
        Track(j, path, unit)
        for j, key in enumerate(keys, 1)
        for kind, unit in TRACK_UNITS.items()
        if Path(path := layout.track(key, kind)) in tracks
    ]


def read_peak_lists(
    lists: list[str],
    names: list[str],
    calls: Sequence[Path],
    blacklist: str | None = None,
    ranking: Ranking = BY_CONTENT,
) -> list[RankedList]:
    """`calls` are the records of the lists that the study called, each beside its list. The rest came ready.

    All must be of one assembly, as must the blacklist.
    """
    read = [
        _called(word, name, record)
        if (record := Path(word).with_suffix(".json")) in calls
        else _ready(word, name, *ranking.of(j))
        for j, (word, name) in enumerate(zip(lists, names, strict=True))
    ]
    sources = [source for _, sources in read for source in sources]
    require_one_assembly(sources)
    if blacklist:
        require_one_assembly([_about_blacklist(blacklist), *sources], "Give the blacklist of the samples' assembly.")
    return [ranked for ranked, _ in read]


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


def _called(path: str, name: str, record: Path) -> tuple[RankedList, list[SourceRecord]]:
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
