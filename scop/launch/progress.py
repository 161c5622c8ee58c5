"""How far a run has got, stage by stage, from the events of Snakemake's logger."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from scop.study import layout

_TITLES = {  # by rule, in the order shown. Any other rule comes under its own name.
    "fetch": "Downloading",
    "filter_reads": "Filtering reads",
    "call_peaks": "Calling peaks",
    "measure_peaks": "Measuring peaks",
    "track": "Writing tracks",
    "compare": "Comparing lists",
    "patterns": "Finding patterns",
    "keep_fragments": "Keeping fragments",
    "count_fragments": "Counting fragments",
    "differential": "Testing conditions",
    "index": "Writing the index",
}
_UNSEEN = ("total", "all", "release_reads")


@dataclass
class Job:
    rule: str
    message: str
    logs: list[str]
    remark: str | None = None  # the executor's, on a failure

    @property
    def news(self) -> str:
        """What the job is doing. A download may take an hour, and its log says how far it is."""
        if self.rule == "fetch":
            with suppress(OSError, IndexError):
                return Path(self.logs[0]).read_text(encoding="utf-8", errors="replace").splitlines()[2:][-1]
        return self.message

    @property
    def cause(self) -> str:
        with suppress(OSError, IndexError):
            return layout.cause_of_failure(self.logs[0]).read_text(encoding="utf-8")
        return f"{self.message} failed. {self.remark or 'It left no message. Is the disk full, or memory short?'}"


@dataclass
class Stage:
    title: str
    total: int
    done: int = 0


@dataclass
class Progress:
    """Each method is an event, but for `news`."""

    refusal: str | None = None  # why Snakemake was not started
    has_log: bool = False  # it stays false where Snakemake was asked for something other than a run
    verbose: bool = False
    quiet: bool = False
    begun: bool = False  # the study had no fault
    partial: bool = False  # the run was told to stop short of the whole study
    stages: dict[str, Stage] = field(default_factory=dict)  # by rule
    running: dict[int, Job] = field(default_factory=dict)  # by Snakemake's id, as are the failed
    failed: dict[int, Job] = field(default_factory=dict)
    complaints: list[str] = field(default_factory=list)
    untold: list[str] = field(default_factory=list)  # sentences that the display has yet to show

    def refuse(self, reason: str) -> None:
        self.refusal = reason

    def open_log(self, verbose: bool, quiet: bool, stops_short: bool) -> None:
        self.has_log, self.verbose, self.quiet, self.partial = True, verbose, quiet, stops_short

    def tell(self, sentence: str) -> None:
        self.untold.append(sentence)

    def begin(self) -> None:
        self.begun = True

    def expect(self, jobs_by_rule: dict[str, int]) -> None:
        self.partial = self.partial or "all" not in jobs_by_rule
        rules = [rule for rule in dict.fromkeys([*_TITLES, *jobs_by_rule]) if rule in jobs_by_rule]
        self.stages = {
            rule: Stage(_TITLES.get(rule, rule), jobs_by_rule[rule]) for rule in rules if rule not in _UNSEEN
        }

    def start(self, job: int, rule: str, message: str | None, logs: list[str]) -> None:
        self.failed.pop(job, None)  # this is another try
        self.running[job] = Job(rule, message or rule, logs)

    def finish(self, job: int) -> None:
        if (finished := self.running.pop(job, None)) and finished.rule in self.stages:
            self.stages[finished.rule].done += 1

    def fail(self, job: int, remark: str | None, logs: list[str]) -> None:
        # Snakemake tells of each failure again when the run ends.
        if failed := self.running.pop(job, None):
            self.failed[job] = Job(failed.rule, failed.message, logs, remark)

    def complain(self, message: str) -> None:
        self.complaints.append(message)

    def news(self, rule: str) -> str:
        return next((job.news for job in self.running.values() if job.rule == rule), "")
