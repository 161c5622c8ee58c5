"""All that we need of Snakemake beyond what a Snakefile may say. A new release of Snakemake can break only this module.

tests/launch/ and tests/slurm/ exercise each part.
"""

import io
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, redirect_stderr
from dataclasses import replace
from logging import LogRecord
from pathlib import Path
from typing import Any

from snakemake import cli
from snakemake.exceptions import CliException, WorkflowError
from snakemake.jobs import Job
from snakemake.logging import LogEvent, logger
from snakemake.resources import Resources
from snakemake.settings.enums import Quietness
from snakemake.shell import shell

from scop.errors import InputError, ScopError

# The flags with which Snakemake runs no job: it either only looks, or tidies its own files.
_LOOKING = (
    *("dryrun", "lint", "list_rules", "list_target_rules", "print_compilation", "containerize", "archive"),
    *("generate_unit_tests", "dag", "rulegraph", "filegraph", "d3dag", "summary", "detailed_summary"),
    *("list_conda_envs", "list_changes", "list_input_changes", "list_params_changes", "list_untracked"),
)
_TIDYING = (
    *("unlock", "cleanup_metadata", "cleanup_shadow", "delete_all_output", "delete_temp_output"),
    *("conda_cleanup_envs", "conda_create_envs_only", "container_cleanup_images"),
)
_ONLY_THE_TOTALS = {Quietness.RULES, Quietness.PROGRESS}  # with these, a dry run ends before it goes through the jobs


class Command:
    """A command line of Snakemake, as its own parser reads it."""

    def __init__(self, words: list[str], profile: Path, default_resources: dict[str, str]) -> None:
        """The user's profiles and flags override `profile`, and `default_resources` overrides them all."""
        with _usage_errors(), _only_errors_on_stderr():
            parser, typed = cli.parse_args(words)
            their_profiles = parser._default_config_files  # also by $SNAKEMAKE_PROFILE, and profiles/default/
            self._parser, self._flags = _parse(words, [profile, *their_profiles])
            # Snakemake lets each profile, and then the command line, replace all of the resources set before it.
            layers = [_parse([], [each])[1] for each in their_profiles]
            layers.append(_parse(words, [])[1] if their_profiles else typed)
            _merge_resources(self._flags, layers, default_resources)
        if self._flags.executor == "slurm":  # or else a shell would expand the study's path
            self._flags.slurm_pass_command_as_script = True

    @property
    def only_looks(self) -> bool:
        reports = (self._flags.report or self._flags.reporter) and not self._flags.report_after_run
        return bool(reports) or any(getattr(self._flags, name) for name in _LOOKING)

    @property
    def runs_jobs(self) -> bool:
        return not self.only_looks and not any(getattr(self._flags, name) for name in _TIDYING)

    @property
    def has_config(self) -> bool:
        return bool(self._flags.configfile or self._flags.config)

    @property
    def wants_own_output(self) -> bool:
        """Whether a flag asks for something that only Snakemake's own output shows."""
        return bool(self._flags.printshellcmds or self._flags.logger)

    @property
    def quiet(self) -> bool:
        return bool(self._flags.quiet)

    @property
    def stops_short(self) -> bool:
        return bool(self._flags.until or self._flags.omit_from)

    def shorten_a_dry_run(self) -> None:
        """It then gives the number of jobs of each rule, and neither each job nor Snakemake's preamble."""
        if self._flags.dryrun and not self._flags.quiet:
            self._flags.quiet = {*_ONLY_THE_TOTALS}
            logger.addFilter(lambda record: not _is_preamble(record))

    def send_events_to(self, pipe: int) -> None:
        self._flags.logger, self._flags.logger_scop_pipe = [*self._flags.logger, "scop"], pipe

    def run(self) -> int:
        with _usage_errors():
            return 0 if cli.args_to_api(self._flags, self._parser) else 1


def _parse(words: list[str], profiles: list[Path]) -> tuple[ArgumentParser, Namespace]:
    # The parser puts a profile's flags last, where they would pass for targets if there were a `--`.
    end = words.index("--") if "--" in words else len(words)
    parser = cli.get_argument_parser(profiles=profiles)
    flags = parser.parse_args(words[:end])
    flags.targets = [*flags.targets, *words[end + 1 :]]
    return parser, flags


@contextmanager
def _usage_errors() -> Iterator[None]:
    try:
        yield
    except (CliException, WorkflowError, ValueError) as error:
        raise InputError(f"Snakemake can't use its flags: {getattr(error, 'msg', error)}") from None


@contextmanager
def _only_errors_on_stderr() -> Iterator[None]:
    """The parser puts screens of usage above the one line that says what is wrong."""
    said = io.StringIO()
    try:
        with redirect_stderr(said):
            yield
    except SystemExit:
        sys.stderr.writelines(said.getvalue().splitlines(keepends=True)[-1:])
        raise


def _is_preamble(record: LogRecord) -> bool:
    is_header = getattr(record, "event", None) == LogEvent.WORKFLOW_STARTED
    return is_header or str(record.msg).startswith(("Assuming unrestricted shared", "Building DAG"))


def _merge_resources(flags: Namespace, layers: Sequence[Namespace], last_defaults: dict[str, str]) -> None:
    built_in = set(Resources.default("full").args)  # the parser fills these into each layer
    defaults = [each for layer in layers if layer.default_resources for each in layer.default_resources.args]
    # Snakemake evaluates these values, so a name such as 2026-10 must be a quoted string.
    defaults += [f"{name}={value!r}" for name, value in last_defaults.items()]
    if defaults:
        given = [each for each in defaults if each not in built_in]
        flags.default_resources = Resources.parse(given, allow_expressions=True, defaults="full")
    for layer in layers:
        flags.set_threads = {**flags.set_threads, **layer.set_threads}
        if layer.resources:
            flags.resources.update(layer.resources)
    by_rule = [(rule, each) for layer in layers for rule, of in layer.set_resources.items() for each in of.args]
    flags.set_resources = cli.parse_set_resources([f"{rule}:{each}" for rule, each in by_rule])


class Workflow:
    """The `workflow` of a Snakefile that is being read."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self.is_module = not workflow.modifier.is_main_snakefile()
        self.is_a_job = not workflow.is_main_process  # such as a batch job, which reads the Snakefile again
        self.is_dry_run = workflow.output_settings.dryrun
        self.uses_conda = any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)

    def prefixed(self, path: str) -> str:
        """The path as the module's `prefix` or `replace_prefix` changes it."""
        return str(self._workflow.modifier.path_modifier.replace_prefix(path))

    def source_beside(self, path: str) -> str | None:
        """The text of a file, local or remote, by its path from the file that is being read. None if it is absent."""
        file, sources = self._workflow.current_basedir.join(path), self._workflow.sourcecache
        return Path(sources.get_path(file)).read_text(encoding="utf-8") if sources.exists(file) else None

    def limit(self, resource: str, amount: int) -> None:
        """Unless the user has set a limit."""
        if resource not in self._workflow.global_resources:
            self._workflow.register_resource(resource, amount)

    def around_execution(self, context: Callable[[], AbstractContextManager[None]]) -> None:
        """Enter `context` once every Snakefile is read, for a run or a dry run, and for no other use of Snakemake."""
        execute = self._workflow.execute

        def wrapped(*arguments: Any, **keywords: Any) -> Any:
            try:
                with context():
                    return execute(*arguments, **keywords)
            except ScopError as error:
                raise WorkflowError(str(error)) from None  # the one kind that it shows without a traceback

        self._workflow.execute = wrapped

    def while_locked(self, context: Callable[[], AbstractContextManager[None]]) -> None:
        """Enter `context` while Snakemake holds the folder. Unlike `onstart`, this also works in a module."""
        prepare = self._workflow._prepare_dag

        def prepare_and_wrap_the_lock(*arguments: Any, **keywords: Any) -> None:
            prepare(*arguments, **keywords)
            lock = self._workflow.persistence.lock

            @contextmanager
            def locked() -> Iterator[None]:
                with lock(), context():
                    yield

            self._workflow.persistence.lock = locked

        self._workflow._prepare_dag = prepare_and_wrap_the_lock

    # The rest are for use within `around_execution`.

    def misread_by_batch_jobs(self, path: str) -> str | None:
        """A character of this path that a shell would act on when a job is submitted, if there is one."""
        if self._workflow.local_exec:
            return None
        # In a script, a path is in single quotes unless it holds one. Otherwise it is in double quotes.
        as_script = getattr(self._workflow.executor_settings, "pass_command_as_script", False)
        special = "\\" if as_script and "'" not in path else '\\$`"'
        return next((character for character in path if character in special), None)

    def files_in_use(self) -> set[str]:
        return {str(file) for job in self._workflow.dag.jobs for file in (*job.input, *job.output)}

    def unlisted_totals(self) -> str | None:
        """The table of jobs by rule, if this dry run was told to list no jobs, and so has left it out."""
        if self._workflow.output_settings.quiet == _ONLY_THE_TOTALS and len(self._workflow.dag):
            return self._workflow.dag.stats()[0]
        return None

    def start_batch_jobs_with(self, command: str) -> None:
        settings = self._workflow.remote_execution_settings
        commands = filter(None, [settings.precommand, command])
        self._workflow.remote_execution_settings = replace(settings, precommand=" && ".join(commands))


def start_shell_commands_with(code: str) -> None:
    """Keep any `shell.prefix` of a workflow that uses ours as a module."""
    shell._process_prefix = f"{shell._get_process_prefix(shell.get_executable())} {code}"


def never_retry(is_hopeless: Callable[[list[str]], bool]) -> None:
    """Snakemake would retry every failed job. `is_hopeless` judges one by the paths of its logs."""
    retries = Job.restart_times.fget
    Job.restart_times = property(lambda job: 0 if is_hopeless(list(map(str, job.log))) else retries(job))


def say(text: str) -> None:
    """Write to Snakemake's output, in order with its own lines."""
    logger.info(text)


def tell_the_user(text: str) -> None:
    """Write to Snakemake's output, and to the terminal of a `scop run` that hides that output."""
    logger.warning(text, extra={"for_the_user": True})
