"""The steps that read peak lists: measuring one, and comparing two."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import asdict

from scop.analysis.pair import compare_lists
from scop.api import save
from scop.errors import InputError
from scop.genome.assemblies import require_one_assembly
from scop.jobs.sources import describe, locate
from scop.jobs.store import StoredReads
from scop.lists.blacklist import Blacklist
from scop.lists.read import RankedList, read_list
from scop.reads.frip import frip
from scop.records.lists import Origin
from scop.records.peaks import PeakCall, PeakMeasures
from scop.records.sources import SourceRecord
from scop.records.summary import PlaceInStudy
from scop.results.study_records import as_json, from_json, read_record, write_record
from scop.settings import Settings
from scop.study.commands import source_from


def measure_peaks(
    sample: str, peaks: str, record: Path, call: Sequence[Path] = (), blacklist: str | None = None
) -> None:
    """Count a sample's peaks outside the blacklist, and the fraction of its reads in them."""
    (ranked,), regions = read_peak_lists([peaks], [sample], call), read_blacklist(blacklist)
    kept = regions.remove_from(ranked.rows) if regions else ranked.rows
    fragment = from_json(ranked.about.peak_calling, PeakCall).fragment if ranked.about.peak_calling else None
    measures = PeakMeasures(
        called=len(ranked.rows),
        peaks=len(kept),
        frip=frip(StoredReads.of(sample).library(), kept, fragment.length) if fragment else None,
        fragment=fragment,
        source=Origin(ranked.about.source, ranked.about.md5),
        notices=ranked.warnings,
    )
    write_record(record, measures)


def compare(
    lists: list[str],
    names: list[str],
    settings: Settings,
    role: str,
    folder: Path,
    label: str | None = None,
    calls: Sequence[Path] = (),
    blacklist: str | None = None,
) -> None:
    """Pair two peak lists, fit the model, and write the tables and the report."""
    result = compare_lists(read_peak_lists(lists, names, calls), settings, read_blacklist(blacklist))
    result.summary.study = PlaceInStudy(role, label)
    save(result, folder)


def read_peak_lists(lists: list[str], names: list[str], calls: Sequence[Path]) -> list[RankedList]:
    """`calls` are the records of the lists that the study called, each beside its list. The rest came ready."""
    read = [
        _called(word, name, record) if (record := Path(word).with_suffix(".json")) in calls else _ready(word, name)
        for word, name in zip(lists, names, strict=True)
    ]
    require_one_assembly(asdict(source) for _, sources in read for source in sources)
    return [ranked for ranked, _ in read]


def read_blacklist(word: str | None) -> Blacklist | None:
    if word is None:
        return None
    blacklist = Blacklist(locate(word))
    blacklist.about.source = source_from(word).location
    return blacklist


def _called(path: str, name: str, record: Path) -> tuple[RankedList, list[SourceRecord]]:
    ranked, call = read_list(path, name, allow_empty=True), read_record(record, PeakCall)
    ranked.about.peak_calling = as_json(call) | {"warnings": [notice.text for notice in call.notices]}
    ranked.warnings = list(call.notices)
    return ranked, [source for sample in call.treatments for source in StoredReads.of(sample).record.sources]


def _ready(word: str, name: str) -> tuple[RankedList, list[SourceRecord]]:
    source = describe(word)
    ranked = read_list(locate(word), name, allow_empty=True)
    if ranked.holds_genes:
        raise InputError(f"{source.source} lists genes, and a study needs peaks. Use `scop compare` for genes.")
    ranked.about.source = source.source
    ranked.warnings += source.notices
    return ranked, [source]
