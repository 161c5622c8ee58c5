"""report.html for a comparison: what the pages of replicates and of factors share."""

import logging
from dataclasses import dataclass
from pathlib import Path

from scop.findings.index import explains
from scop.findings.replicates import ABOUT_ONE_REPLICATE
from scop.records.lists import PairedOn
from scop.records.summaries.comparison import Summary
from scop.report.methods import citations
from scop.report.methods.lists import comparing
from scop.report.methods.reads import peak_calling
from scop.report.pages import cobinding, replicates
from scop.report.rendering import render
from scop.results.comparison import Comparison
from scop.results.selections import CALLED

_STEPS = {
    "read": "As read",
    "with_score": "With a score",
    "blacklist": "Outside the blacklist",
    "folding": "Entries that were matched",
    "scored": "With an id and a score",
    "repeated_ids": "One row for each id",
    "measured_in_both": "Measured in both",
    "measured_in_all": "Measured in all",
    "cutoff": "Under the cutoff",
}

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class File:
    name: str
    rows: int
    holds: str


def write_report(result: Comparison, folder: Path, brief: bool = False) -> None:
    """A brief report has the words and no figures."""
    _log.info("Drawing the report")
    summary = result.summary
    page = cobinding if summary.kind == "cobinding" else replicates
    calls = [entry.peak_calling for entry in summary.lists if entry.peak_calling]
    figures = None
    if not brief:
        from scop.report.pages.comparison_figures import draw_figures  # Matplotlib is slow to import

        figures = draw_figures(result, folder)
    notices = [notice for notice in summary.notices if notice.code not in ("pairing", *ABOUT_ONE_REPLICATE)]
    # A page with no fit has little else to say, so there the reasons stay in sight.
    folded = [notice for notice in notices if summary.fitted and explains(summary.diagnosis, notice)]
    render(
        f"{summary.kind}.html",
        folder / "report.html",
        summary=summary,
        title=_title(summary),
        things=summary.things,
        answer=page.answer(result),
        about_pairing=[notice.text for notice in summary.notices if notice.code == "pairing"],
        warnings=[notice.text for notice in notices if notice not in folded],
        explained=[notice.text for notice in folded],
        figures=figures,
        signal=figures.signal if figures else None,
        steps=_steps(summary),
        lacks_summits=summary.pairing is PairedOn.INTERVALS and summary.settings.pairing == "auto",
        calls=calls,
        reads_left={sample: left for call in calls for sample, left in call.reads_left_after.items()},
        files=_files(result),
        methods=" ".join([peak_calling(calls), comparing(summary)] if calls else [comparing(summary)]),
        versions=summary.versions | ({"macs3": calls[0].macs3} if calls else {}),
        citations=citations.CITATIONS + (citations.WORKFLOW_CITATIONS if calls else []),
    )


def _title(summary: Summary) -> str:
    return " against ".join(summary.names) if summary.is_pair else f"{len(summary.lists)} replicates together"


def _steps(summary: Summary) -> dict[str, str]:
    """The title of each filter that the lists went through, by its key in `left_after`."""
    steps = [step for step in summary.lists[0].left_after if step != "blacklist" or summary.settings.blacklist]
    return {step: _STEPS[step] for step in steps}


def _files(result: Comparison) -> list[File]:
    """The selections that are not empty."""
    summary = result.summary
    selected = f"{summary.sites} with a global IDR of at most {summary.settings.threshold:g}"
    holds = {
        CALLED: "of the same, each as its best-ranked list called it: the whole peak, with its enrichment, p and q"
    }
    for j, name in enumerate(summary.names, 1):
        holds[f"only_{j}.bed"] = (
            f"{summary.things} that {name} has to itself: absent from the other list, and probably not shared"
        )
    return [File(name, len(rows), holds.get(name, selected)) for name, rows in result.selections().items() if len(rows)]
