"""Results that the sheet and the config no longer ask for. Left in results/, they would look current."""

import itertools
import os
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from shutil import move

from scop.io.files import cannot_write
from scop.study import layout
from scop.study.plan import Plan

_MOST_NAMED = 5


def find(plan: Plan) -> dict[str, list[Path]]:
    """The files of each such result, relative to the study. A file that the study reads is never among them."""
    found: dict[str, list[Path]] = {}
    for parent, _, names in Path(plan.prefix, layout.RESULTS).walk():
        for file in (parent / name for name in sorted(names)):
            within = file.relative_to(plan.prefix)
            result = layout.result_holding(str(within))
            if result and result not in plan.results and str(within) not in plan.sources_among_results:
                found.setdefault(result, []).append(within)
    return dict(sorted(found.items()))


def set_aside(plan: Plan, files_in_use: Callable[[], set[str]]) -> str | None:
    """Move them to a new folder under outdated/, and return a sentence that says so.

    A workflow that uses ours as a module may have files of the same names, which `files_in_use` gives.
    """
    found = find(plan)
    in_use = files_in_use() if found else set()
    found = {result: files for result, files in found.items() if in_use.isdisjoint(plan.prefix + str(f) for f in files)}
    if not found:
        return None
    target = _new_folder(Path(plan.prefix, layout.OUTDATED))
    for file in itertools.chain(*found.values()):
        moved = target / file.relative_to(layout.RESULTS)
        try:
            moved.parent.mkdir(parents=True, exist_ok=True)
            move(Path(plan.prefix, file), moved)
        except OSError as error:
            raise cannot_write(moved, error) from None
        for emptied in file.parents[:-2]:  # all below results/
            with suppress(OSError):
                os.rmdir(Path(plan.prefix, emptied))
    return f"Moved to {target}/, as the study no longer asks for them: {listing(list(found))}."


def listing(results: list[str]) -> str:
    named = ", ".join(results[:_MOST_NAMED])
    return f"{named} and {len(results) - _MOST_NAMED} more" if len(results) > _MOST_NAMED else named


def _new_folder(parent: Path) -> Path:
    now = datetime.now().strftime("%Y-%m-%d_%H%M%S")
    names = itertools.chain([now], (f"{now}_{number}" for number in itertools.count(2)))
    return next(parent / name for name in names if not (parent / name).exists())
