"""What a run shows its user: progress on stderr, and then what it found, or why it failed."""

import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from pathlib import Path
from textwrap import fill
from typing import TextIO

from rich import progress as bars
from rich.console import Console
from rich.table import Column
from rich.text import Text

from scop.launch.progress import Progress
from scop.records.study import Overview
from scop.study import layout

type Show = Callable[[Progress], None]

_LONGEST_SILENCE = 45  # seconds
_COLOURS = {"good": "green", "fair": "yellow", "bad": "red"}
_MOST_CAUSES = 20


@contextmanager
def view_of(progress: Progress) -> Iterator[Show]:
    """A function to call now and then, which shows as much as the user asked to see."""
    console = Console(stderr=True)
    if progress.verbose:
        with layout.SNAKEMAKE_LOG.open(errors="replace") as log:
            yield partial(_PlainLines().copy, log)
    elif progress.quiet:
        yield _tell
    elif console.is_interactive:
        with _live_bars(console) as show:
            yield show
    else:
        yield _PlainLines().show


@contextmanager
def _live_bars(console: Console) -> Iterator[Show]:
    news = Column(no_wrap=True, overflow="ellipsis", ratio=1)
    columns = (
        bars.TextColumn("{task.description}"),
        bars.BarColumn(20),
        bars.MofNCompleteColumn(table_column=Column(justify="right")),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.fields[news]}", style="dim", markup=False, table_column=news),
    )
    with bars.Progress(*columns, console=console, auto_refresh=False, expand=True) as live:
        tasks: dict[str, bars.TaskID] = {}

        def show(progress: Progress) -> None:
            _tell(progress)
            for rule, stage in progress.stages.items():
                if rule not in tasks:
                    tasks[rule] = live.add_task(stage.title, start=False, total=stage.total, news="")
                if stage.done or progress.news(rule):
                    live.start_task(tasks[rule])
                live.update(tasks[rule], completed=stage.done, news=progress.news(rule))
            live.refresh()

        yield show


class _PlainLines:
    """For a log: a line when a stage starts, one when it ends, and one after any long silence."""

    def __init__(self) -> None:
        self._began = self._last_spoke = time.monotonic()
        self._started: set[str] = set()
        self._ended: set[str] = set()

    def show(self, progress: Progress) -> None:
        _tell(progress)
        for rule, stage in progress.stages.items():
            if stage.done == stage.total and rule not in self._ended:
                self._ended.add(rule)
                self._say(f"{stage.title}: done")
            elif progress.news(rule) and rule not in self._started:
                self._started.add(rule)
                self._say(f"{stage.title}: {stage.total} {'job' if stage.total == 1 else 'jobs'}")
        self._break_silence(progress)

    def copy(self, log: TextIO, progress: Progress) -> None:
        """Show what Snakemake has added to its log."""
        if added := log.read():
            sys.stderr.write(added)
            self._last_spoke = time.monotonic()
        self._break_silence(progress)

    def _break_silence(self, progress: Progress) -> None:
        if time.monotonic() - self._last_spoke < _LONGEST_SILENCE:
            return
        at_work = [
            f"{stage.title}: {stage.done} of {stage.total} done. {progress.news(rule)}"
            for rule, stage in progress.stages.items()
            if progress.news(rule)
        ]
        for line in at_work or ["Waiting for Snakemake" if progress.stages else "Working out what to run"]:
            self._say(line)

    def _say(self, line: str) -> None:
        self._last_spoke = time.monotonic()
        print(f"[{timedelta(seconds=round(self._last_spoke - self._began))}] {line}", file=sys.stderr, flush=True)


def _tell(progress: Progress) -> None:
    while progress.untold:
        print(progress.untold.pop(0), file=sys.stderr, flush=True)


def findings(overview: Overview, page: Path) -> None:
    console = Console(soft_wrap=True, highlight=False)
    console.print()
    for each in overview.verdicts:
        console.print(Text(each.title, "bold"))
        line = Text("  ")
        if each.graded:
            line.append(each.finding.word, _COLOURS.get(each.finding.tone))
            line.append(": ")
        line.append(f"{each.finding.headline}.")
        if each.selected is not None:
            line.append(f" {each.selected:,} loci selected.")
        console.print(line)
    for group, diagnosis in overview.diagnoses.items():
        if diagnosis.cause != "sound":
            lead = f"{overview.labels.get(group, group)}: {diagnosis.headline}."
            console.print(_paragraph(console, lead, diagnosis.advice, _COLOURS.get(diagnosis.tone, "")))
    for notice in overview.notices:
        console.print(_paragraph(console, "Warning:", notice.text, "yellow"))
    for note in overview.notes:
        console.print(_paragraph(console, "Note:", note, "dim"))
    console.print(Text(f"\nOpen {page}"))


def _paragraph(console: Console, lead: str, rest: str, style_of_lead: str) -> Text:
    line = f"{lead} {rest}".strip()
    text = Text(fill(line, console.width, subsequent_indent="  ") if console.is_terminal else line)
    text.stylize(style_of_lead, 0, len(lead))
    return text


def failure(progress: Progress, folder: Path) -> None:
    """Print each cause of failure once, with its logs."""
    logs = defaultdict(list)
    for job in progress.failed.values():
        logs[job.cause].append(job.logs)
    if not logs:
        cause = "\n".join(progress.complaints) or "Snakemake stopped without a message. Is the disk full?"
        logs[cause].append([str(layout.SNAKEMAKE_LOG)])
    for cause, (first, *others) in list(logs.items())[:_MOST_CAUSES]:
        alike = f" ({len(others)} more failed alike)" if others else ""
        print(f"Error: {cause}\n  Log: {', '.join(str(folder / log) for log in first)}{alike}", file=sys.stderr)
    if len(logs) > _MOST_CAUSES:
        print(f"{len(logs) - _MOST_CAUSES} more errors end {folder / layout.SNAKEMAKE_LOG}.", file=sys.stderr)
