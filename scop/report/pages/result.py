"""What the reports of a pair and of a joint fit share."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from scop.report.figures.drawing import style
from scop.report.figures.signal import signal_section
from scop.report.methods import citations
from scop.report.methods.lists import comparing
from scop.report.methods.reads import peak_calling
from scop.report.rendering import picture, render
from scop.results import selections
from scop.results.comparison import Tables

type Drawn = tuple[Any, str, str, str]  # the plot, its file's name, its title and how to read it

_STEPS = {
    "read": "As read",
    "with_score": "With a score",
    "blacklist": "Outside the blacklist",
    "folding": "After joining those that overlap",
    "scored": "With an id and a score",
    "repeated_ids": "One row for each id",
    "measured_in_both": "Measured in both",
    "measured_in_all": "Measured in all",
    "cutoff": "Under the cutoff",
}


def render_result(template: str, result: Tables, folder: Path, drawn: Iterable[Drawn], **values: Any) -> None:
    summary = result.summary
    calls = [entry.peak_calling for entry in summary.lists if entry.peak_calling]
    with style():
        pictures = [picture(axes, folder, *words) for axes, *words in drawn]
    last = (result.curves[result.curves["list"] == j + 1].tail(1) for j in range(len(summary.lists)))
    render(
        template,
        folder / "report.html",
        summary=summary,
        things=summary.things,
        ends=[row.dropna().to_dict("records") for row in last],
        rows={name: len(table) for name, table in selections.tables(result.loci, summary).items()},
        steps=_STEPS,
        calls=calls,
        reads_left={sample: left for call in calls for sample, left in call.reads_left_after.items()},
        pictures=pictures,
        signal=signal_section(result.signal, summary.names, folder),
        methods=" ".join([*([peak_calling(calls)] if calls else []), comparing(summary)]),
        versions=summary.versions | ({"macs3": calls[0].macs3} if calls else {}),
        citations=citations.CITATIONS + citations.WORKFLOW_CITATIONS * bool(calls),
        **values,
    )
