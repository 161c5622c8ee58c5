"""Making one comparison and saving it. Studies, `scop compare` and the Python functions all do it here."""

from dataclasses import dataclass, replace
from pathlib import Path

from scop.analysis.compare import compare_lists
from scop.analysis.idr.output import write_idr_file
from scop.analysis.inputs import Inputs
from scop.findings.diagnosis.causes import diagnose
from scop.findings.diagnosis.evidence import of_lists
from scop.records.summaries.comparison import PlaceInStudy, Summary
from scop.results.comparison import Comparison
from scop.results.folder import replacing
from scop.results.stored import Json
from scop.settings import Settings


@dataclass(frozen=True)
class Output:
    """What a comparison's folder gets beside its tables."""

    report: bool = True
    brief: bool = False  # no figures and no bands
    as_idr: bool = False


def analyse(inputs: Inputs, settings: Settings) -> Comparison:
    """Compare lists that are all that there is of their experiment."""
    result = compare_lists(inputs, settings)
    if result.summary.kind == "replicates":
        result.summary.diagnosis = diagnose(of_lists(result.summary))
    return result


def compare_into(
    folder: Path, inputs: Inputs, settings: Settings, output: Output, place: PlaceInStudy | None = None
) -> Summary:
    """One of the comparisons beside an index, which gives the diagnosis."""
    if output.brief:
        inputs, settings = replace(inputs, tracks=[]), replace(settings, bootstrap=0)
    result = compare_lists(inputs, settings, place)
    save(result, folder, output)
    return result.summary


def save(result: Comparison, folder: Path, output: Output, summary_json: Json | None = None) -> None:
    """`summary_json` is a user's own copy of the summary, with whatever they have added to it."""
    summary = result.summary
    with replacing(folder, [*summary.lists, summary.settings.blacklist]) as scratch:
        result.write_tables(scratch, summary_json)
        if output.as_idr and summary.is_pair:
            write_idr_file(result, scratch / "idr.narrowPeak")
        if output.report:
            from scop.report.pages.comparison import write_report

            write_report(result, scratch, output.brief)
