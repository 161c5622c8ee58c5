"""A logger plugin that passes Snakemake's events down a pipe to `scop run`, which shows the progress."""

from contextlib import suppress
from dataclasses import dataclass, field
from logging import ERROR, LogRecord
from multiprocessing.connection import Connection
from typing import Optional

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.settings import LogHandlerSettingsBase


@dataclass
class LogHandlerSettings(LogHandlerSettingsBase):
    pipe: Optional[int] = field(default=None, metadata={"help": "The file descriptor to write to."})  # noqa: UP045


class LogHandler(LogHandlerBase):
    """Each message is the name of a method of `scop.launch.progress.Progress`, and its arguments."""

    writes_to_stream = writes_to_file = needs_rulegraph = False
    has_filter = has_formatter = True

    def __post_init__(self) -> None:
        self._pipe = Connection(self.settings.pipe, readable=False)

    def emit(self, record: LogRecord) -> None:
        if message := _message(record):
            with suppress(BrokenPipeError):  # the run goes on though nobody watches
                self._pipe.send(message)


def _message(record: LogRecord) -> tuple[object, ...] | None:
    fields = vars(record)
    if fields.get("for_the_user"):
        return "tell", record.getMessage()
    match fields.get("event"):
        case LogEvent.WORKFLOW_STARTED:
            return ("begin",)
        case LogEvent.RUN_INFO:
            return "expect", fields["stats"]
        case LogEvent.JOB_INFO:
            return "start", fields["jobid"], fields["rule_name"], fields["rule_msg"], list(map(str, fields["log"]))
        case LogEvent.JOB_FINISHED:
            return "finish", fields["job_id"]
        case LogEvent.JOB_ERROR:
            return "fail", fields["jobid"], fields["rule_msg"], list(map(str, fields["log"]))
    return ("complain", record.getMessage()) if record.levelno >= ERROR else None
