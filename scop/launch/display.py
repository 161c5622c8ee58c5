"""What a run shows its user: progress on stderr, and then what it found, or why it failed."""

import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from textwrap import fill

from rich import progress as bars
from rich.console import Console
from rich.table import Column
from rich.text import Text

from scop.launch.progress import Progress
from scop.records.study import Overview
from scop.study import layout

type Show = Callable[[Progress], None]

_HEARTBEAT = 300  # seconds between the plain lines of a stage that goes on
_COLOURS = {"good": "green", "fair": "yellow", "bad": "red"}
_MOST_CAUSES = 20


@contextmanager
def stages() -> Iterator[Show]:
    console = Console(stderr=True)
    if not console.is_interactive:
        yield _PlainLines().show
        return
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
            for rule, stage in progress.stages.items():
                if rule not in tasks:
                    tasks[rule] = live.add_task(stage.title, start=False, total=stage.total, news="")
                if stage.done or progress.news(rule):
                    live.start_task(tasks[rule])
                live.update(tasks[rule], completed=stage.done, news=progress.news(rule))
            live.refresh()

        yield show


class _PlainLines:
    """For a log: a line when a stage starts, one when it ends, and one now and then between."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._last_said: dict[str, float] = {}

    def show(self, progress: Progress) -> None:
        now = time.monotonic()
        for rule, stage in progress.stages.items():
            last, ended = self._last_said.get(rule), stage.done == stage.total
            if last is None and not ended and progress.news(rule):
                line = f"{stage.total} {'job' if stage.total == 1 else 'jobs'}"
            elif ended and last != float("inf"):
                line = "done"
            elif last is not None and now - last > _HEARTBEAT and progress.news(rule):
                line = f"{stage.done} of {stage.total} done. {progress.news(rule)}"
            else:
                continue
            self._last_said[rule] = float("inf") if ended else now
            print(f"[{timedelta(seconds=round(now - self._began))}] {stage.title}: {line}", file=sys.stderr, flush=True)


def findings(overview: Overview, page: Path) -> None:
    console = Console(soft_wrap=True, highlight=False)
    console.print()
    for each in overview.verdicts:
        console.print(Text(each.title, "bold"))
        word, rest = each.finding.word, f": {each.finding.headline}. {each.selected:,} loci selected."
        console.print(Text.assemble("  ", (word, _COLOURS.get(each.finding.tone, "")), rest))
    for lead, texts in (("Warning", [notice.text for notice in overview.notices]), ("Note", overview.notes)):
        for text in texts:
            line = f"{lead}: {text}"
            wrapped = Text(fill(line, console.width, subsequent_indent="  ") if console.is_terminal else line)
            wrapped.stylize("yellow" if lead == "Warning" else "dim", 0, len(lead) + 1)
            console.print(wrapped)
    console.print(Text(f"\nOpen {page}"))


def failure(progress: Progress, folder: Path) -> None:
    """Each cause once, with its logs."""
    logs = defaultdict(list)
    for job in progress.failed.values():
        logs[job.cause].append(job.logs)
    if not logs:
        cause = "\n".join(progress.complaints) or "Snakemake stopped without a message. Is the disk full?"
        logs[cause].append([str(layout.SNAKEMAKE_LOG)])
    for cause, (first, *others) in list(logs.items())[:_MOST_CAUSES]:
        alike = f" ({len(others)} more failed alike)" * bool(others)
        print(f"Error: {cause}\n  Log: {', '.join(str(folder / log) for log in first)}{alike}", file=sys.stderr)
    if len(logs) > _MOST_CAUSES:
        print(f"{len(logs) - _MOST_CAUSES} more errors end {folder / layout.SNAKEMAKE_LOG}.", file=sys.stderr)
