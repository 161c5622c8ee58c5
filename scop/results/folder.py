"""Writing a result's folder so that it is whole or not there."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from scop.errors import InputError
from scop.io.files import PARTIAL, cannot_write
from scop.records.sources import Origin
from scop.results import selections

_OURS = ("loci.tsv", "curves.tsv", *selections.FILES, "idr.narrowPeak", "signal.json", "report.html", "summary.json")


@contextmanager
def replacing(folder: Path, inputs: Iterable[Origin | None]) -> Iterator[Path]:
    """A scratch folder, whose files replace any earlier result in `folder` once all of them are on disk."""
    ours = {(folder / name).resolve() for name in _OURS}
    for origin in inputs:
        if origin and origin.source and Path(origin.source).resolve() in ours:
            raise InputError(f"Writing to {folder} would replace the input {origin.source}. Choose another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(PARTIAL, ".", folder) as scratch:
            yield Path(scratch)
            _move_in(Path(scratch), folder)
    except OSError as error:
        raise cannot_write(folder, error) from None


def _move_in(scratch: Path, folder: Path) -> None:
    # summary.json goes first and comes last, so a folder that has it is whole.
    for name in reversed(_OURS):
        (folder / name).unlink(missing_ok=True)
    for figure in folder.glob("figures/scop-*.svg"):
        figure.unlink()
    if (scratch / "figures").is_dir():
        (folder / "figures").mkdir(exist_ok=True)
    for file in sorted(scratch.rglob("*.*"), key=lambda file: file.name == "summary.json"):
        shutil.move(file, folder / file.relative_to(scratch))
