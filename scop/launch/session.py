"""What the Snakefile does besides declaring rules: it gets the plan, and arranges what happens around a run."""

import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from scop import __version__
from scop.errors import InputError, ScopError
from scop.io.files import shipped
from scop.io.process import KEEP_FREED_MEMORY, collect_garbage_seldom
from scop.launch import housekeeping, internals, outdated
from scop.launch.preview import preview
from scop.study import layout
from scop.study.plan import Plan
from scop.study.planning import make_plan
from scop.study.wiring import Study

_DOWNLOADS_AT_ONCE = 3  # they share the submitting host's connection


def open_study(snakemake_workflow: Any, config: dict[str, Any]) -> Study:
    """`config` is what Snakemake was given: by --config or --configfile, or by a workflow that uses ours."""
    collect_garbage_seldom()
    workflow = internals.Workflow(snakemake_workflow)
    try:
        if workflow.is_module:
            _require_the_same_release(workflow)
        prefix = _prefix(workflow)
        if workflow.is_a_job:  # the config and the sheet may have been edited while it waited
            plan = Plan.load(Path(prefix) / layout.PLAN_OF_THE_RUN)
        else:
            only = os.environ.get(layout.ONLY, "").split()
            plan = make_plan(config, only, prefix, config_is_whole=workflow.is_module and bool(config))
    except ScopError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(1)  # Snakemake would dress any exception, even SystemExit, in a traceback
    housekeeping.announce()
    workflow.limit("downloads", _DOWNLOADS_AT_ONCE)
    workflow.around_execution(lambda: _execution(workflow, plan))
    return Study(plan)


def _require_the_same_release(workflow: internals.Workflow) -> None:
    """A remote module brings its rules alone, and they call the package that is installed."""
    stated = re.search(r'__version__ = "(.+)"', workflow.source_beside("../../scop/__init__.py") or "")
    if stated and stated[1] != __version__:
        raise InputError(
            f"The workflow is of SCOP {stated[1]}, but scop-chipseq {__version__} is installed. "
            f"Install scop-chipseq {stated[1]}, or use the workflow of {__version__}."
        )


def _prefix(workflow: internals.Workflow) -> str:
    prefixes = {workflow.prefixed(folder).removesuffix(folder) for folder in layout.WRITTEN_FOLDERS}
    if len(prefixes) > 1:
        raise InputError("SCOP keeps results/, logs/ and .scop/ side by side. Use `prefix`, not `replace_prefix`.")
    return prefixes.pop()


@contextmanager
def _execution(workflow: internals.Workflow, plan: Plan) -> Iterator[None]:
    _define_the_scop_command(workflow)
    if workflow.is_a_job:
        yield
    elif workflow.is_dry_run:
        print(preview(plan), flush=True)
        yield
        if totals := workflow.unlisted_totals():
            internals.say(f"{totals}\nThis was a dry run. Add --verbose to see each job and its reason.")
        for note in plan.notes:
            internals.say(f"Note: {note}")
    else:
        _prepare_batch_jobs(workflow)
        internals.never_retry(lambda logs: any(_is_hopeless(log, plan.prefix) for log in logs))
        workflow.while_locked(lambda: _run(workflow, plan))
        yield


def _define_the_scop_command(workflow: internals.Workflow) -> None:
    """In a rule, `scop` is this package's command, whatever is on PATH. Installing it elsewhere reruns nothing."""
    command = ["python" if workflow.uses_conda else sys.executable, str(shipped("workflow") / "scripts/run_scop.py")]
    variables = " ".join(map("=".join, {layout.IN_A_RULE: "1", **KEEP_FREED_MEMORY}.items()))
    internals.start_shell_commands_with(f'scop() {{ {variables} exec {shlex.join(command)} "$@"; }};')


def _prepare_batch_jobs(workflow: internals.Workflow) -> None:
    """A batch job may get none of our environment, so its command sets what it needs."""
    # These choose the routines of linear algebra, and so the last digits of a fit.
    variables = {name: value for name, value in os.environ.items() if name.startswith("OPENBLAS_")}
    if not workflow.is_module:  # another workflow's scripts may need the modules beside them
        variables["PYTHONSAFEPATH"] = "1"  # or else a signal.py in the study's folder would be imported
    if os.environ.get("XDG_CACHE_HOME") == str(layout.HOME_CACHE.absolute()):
        variables["XDG_CACHE_HOME"] = os.environ["XDG_CACHE_HOME"]
    if variables:
        workflow.start_batch_jobs_with(shlex.join(["export", *map("=".join, variables.items())]))


def _is_hopeless(log: str, prefix: str) -> bool:
    return Path(prefix, layout.no_retry(log.removeprefix(prefix))).exists()


@contextmanager
def _run(workflow: internals.Workflow, plan: Plan) -> Iterator[None]:
    folder = Path(plan.prefix)
    if unsafe := workflow.misread_by_batch_jobs(str(Path.cwd())):
        raise InputError(
            f"Snakemake can't pass the path {Path.cwd()} to a batch job unchanged. "
            f"Rename the folder, so that its path has no {unsafe}."
        )
    housekeeping.start(folder)
    plan.save(folder / layout.PLAN_OF_THE_RUN)
    if news := outdated.set_aside(plan, workflow.files_in_use):
        internals.tell_the_user(news)
    try:
        yield
    except Exception:
        housekeeping.print_causes(folder)
        raise
    housekeeping.succeed(folder)
