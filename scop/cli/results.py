"""What `scop compare` prints of its results."""

import logging
from collections.abc import Iterable
from pathlib import Path

from scop.findings.index import Contents
from scop.records.diagnosis import Diagnosis
from scop.records.notices import Notice, by_code
from scop.records.summaries.comparison import Summary

_log = logging.getLogger(__name__)


def print_pair(summary: Summary) -> None:
    for notice in summary.notices:
        _log.warning("%s", notice.text)
    _print_counts(" against ".join(summary.names), summary)
    _print_diagnosis(summary.diagnosis)


def print_several(contents: Contents, folder: Path, mention_brief: bool) -> None:
    _warn_briefly([*(notice for group in contents.groups for notice in group.notices), *contents.notices])
    for each in sorted(contents.comparisons, key=lambda each: each.plan.role == "joint"):
        _print_counts(f"{each.title} together" if each.plan.role == "joint" else each.title, each.summary)
    if mention_brief and any(each.plan.brief for each in contents.comparisons):
        print("The pairs have no figures and no bands, since they are many. To get those, add --pair-reports full.")
    for name, patterns in contents.patterns.items():
        print(f"Patterns, in {folder / name}: {patterns.finding.headline}.")
    for group in contents.groups:
        _print_diagnosis(group.diagnosis)
        if final := group.final:
            print(f"Final set: {folder / final.file}, {final.count:,} selected by {final.selected_by}.")


def _warn_briefly(notices: Iterable[Notice]) -> None:
    """Log the first warning of each kind. The index has them all."""
    for first, *rest in by_code(notices):
        _log.warning("%s", f"{first} ({len(rest)} more like this.)" if rest else first)


def _print_counts(title: str, summary: Summary) -> None:
    counts = summary.counts
    selected = f"{counts.selected:,} selected at {summary.settings.threshold:g}"
    print(f"{title}: {counts.loci:,} loci, {counts.shared:,} shared, {selected}. {summary.finding.headline}.")


def _print_diagnosis(diagnosis: Diagnosis | None) -> None:
    if diagnosis and diagnosis.cause != "sound":
        print(f"Diagnosis: {diagnosis.headline}. {diagnosis.advice}")
