"""The steps that read peak lists: measuring one, and comparing two."""

from pathlib import Path
from typing import Any

from scop.analysis.pair import compare_lists
from scop.api import save
from scop.errors import InputError
from scop.genome.assemblies import require_one_assembly
from scop.io.files import read_json, write_json
from scop.jobs.sources import Spec, describe, locate
from scop.jobs.store import StoredReads
from scop.lists.blacklist import Blacklist
from scop.lists.read import RankedList, read_list
from scop.reads.frip import frip
from scop.records.notices import Notice
from scop.records.summary import PlaceInStudy
from scop.settings import Settings
from scop.study import layout


def measure_peaks(sample: str, peaks: Spec, blacklist: Spec | None) -> None:
    ranked, _ = _read(peaks)
    kept = _blacklist(blacklist).remove_from(ranked.rows) if blacklist else ranked.rows
    call = ranked.about.peak_calling
    measures = {
        "called": len(ranked.rows),
        "peaks": len(kept),
        "frip": call and frip(StoredReads.of(sample).library(), kept, call["fragment"]["length"]),
        "fragment": call and call["fragment"],
        "source": {"source": ranked.about.source, "md5": ranked.about.md5},
        "warnings": [notice.text for notice in ranked.warnings],
    }
    write_json(Path(layout.peak_measures(sample)), measures)


def compare(
    folder: str, lists: list[Spec], blacklist: Spec | None, settings: dict[str, Any], context: dict[str, Any]
) -> None:
    (first, first_sources), (second, second_sources) = map(_read, lists)
    require_one_assembly(first_sources + second_sources)
    result = compare_lists([first, second], Settings(**settings), _blacklist(blacklist) if blacklist else None)
    result.summary.study = PlaceInStudy(**context)
    save(result, layout.RESULTS / folder)


def _read(spec: Spec) -> tuple[RankedList, list[dict[str, Any]]]:
    """The list, and the sources that it comes from."""
    if "call" in spec:
        call = read_json(layout.call_record(spec["call"]))
        ranked = read_list(layout.peaks(spec["call"]), spec["name"], allow_empty=True)
        ranked.about.peak_calling, ranked.warnings = call, [Notice("peak_calling", text) for text in call["warnings"]]
        return ranked, [source for name in call["treatments"] for source in StoredReads.of(name).record["sources"]]
    source = describe(spec["source"])
    ranked = read_list(locate(spec["source"]), spec["name"], allow_empty=True)
    if ranked.holds_genes:
        raise InputError(f"{source['source']} lists genes, and a study needs peaks. Use `scop compare` for genes.")
    ranked.about.source = source["source"]
    ranked.warnings += [Notice("source", text) for text in source["warnings"]]
    return ranked, [source]


def _blacklist(spec: Spec) -> Blacklist:
    blacklist = Blacklist(locate(spec))
    blacklist.about.source = spec["location"]
    return blacklist
