"""Writing a result's folder so that it is whole or not there."""

import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from scop.errors import InputError
from scop.io.files import PARTIAL, cannot_write, read_json, write_json
from scop.records.sources import Origin

_FIGURES = "figures/scop-*.svg"
_CONTENTS = ".scop-contents.json"
_COMMON = ("summary.json", "signal.json", "report.html")
_SELECTIONS = ("selected.narrowPeak", "selected.called.narrowPeak", "selected.tsv", "shared.bed", "only_[12].bed")
_FILES_BY_KIND = {  # as glob patterns
    "comparison": (*_COMMON, "loci.tsv", "curves.tsv", *_SELECTIONS, "idr.narrowPeak"),
    "screen": ("summary.json", "pairs.tsv", "index.html"),
    "patterns": (*_COMMON, "loci.tsv", "sets.tsv", "patterns.tsv", "pattern_[0-9]*.bed"),
    "conditions": (*_COMMON, "sites.tsv", "gained.bed", "lost.bed"),
    "index": ("index.html", "final.narrowPeak", "final.called.narrowPeak", "final.tsv", _CONTENTS),
}


@contextmanager
def replacing(folder: Path, inputs: Iterable[Origin | None]) -> Iterator[Path]:
    """A scratch folder, whose files replace any earlier result in `folder` once all of them are on disk.

    No input is ever deleted or written over.
    """
    sources = _paths_of(inputs)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(PARTIAL, ".", folder) as name:
            scratch = Path(name)
            yield scratch
            # summary.json goes first and comes last, so a folder that has it is whole.
            written = sorted(filter(Path.is_file, scratch.rglob("*")), key=lambda file: file.name == "summary.json")
            targets = [folder / file.relative_to(scratch) for file in written]
            _refuse_to_replace(targets, sources, folder)
            earlier = _files_of(folder, _kinds_in(folder) + _kinds_in(scratch))
            _remove([file for file in earlier if file.resolve() not in sources], folder)
            for file, target in zip(written, targets, strict=True):
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(file, target)
    except OSError as error:
        raise cannot_write(folder, error) from None


def list_contents(folder: Path, names: list[str]) -> None:
    """Note which folders beside an index are its own, so that a later result can take their place."""
    write_json(folder / _CONTENTS, names)


def _files_of(folder: Path, kinds: list[str]) -> list[Path]:
    """The files that results of these kinds have in `folder`, and those of the comparisons beside an index."""
    patterns = [pattern for kind in kinds for pattern in (*_FILES_BY_KIND[kind], _FIGURES)]
    own = [path for pattern in dict.fromkeys(patterns) for path in sorted(folder.glob(pattern))]
    return own + [path for each in _indexed_folders(folder) for path in _files_of(each, _kinds_in(each))]


def _kinds_in(folder: Path) -> list[str]:
    """The kinds of result that a folder holds. A summary.json that is not ours makes none."""
    kinds = ["index"] if _indexed_folders(folder) else []
    with suppress(OSError, ValueError, KeyError, TypeError):
        summary = read_json(folder / "summary.json")
        if "scop" in summary["versions"]:
            unnamed = "comparison" if "counts" in summary else "screen"
            kinds.insert(0, summary["kind"] if summary.get("kind") in _FILES_BY_KIND else unnamed)
    return kinds


def _indexed_folders(folder: Path) -> list[Path]:
    """The folders that `scop compare` made here for several lists. Before 0.3.0, only its page named them."""
    names = []
    with suppress(OSError, ValueError):
        if (folder / _CONTENTS).exists():
            names = read_json(folder / _CONTENTS)
        elif "<h1>Lists compared</h1>" in (page := (folder / "index.html").read_text(encoding="utf-8")):
            names = re.findall(r'data-folder="([^"]+)"', page)
    return [folder / name for name in names if re.fullmatch(r"\w[\w.-]*", str(name))]


def _paths_of(inputs: Iterable[Origin | None]) -> dict[Path, str]:
    return {Path(origin.source).resolve(): origin.source for origin in inputs if origin and origin.source}


def _refuse_to_replace(files: Iterable[Path], sources: dict[Path, str], folder: Path) -> None:
    for file in files:
        if source := sources.get(file.resolve()):
            raise InputError(f"Writing to {folder} would replace the input {source}. Choose another folder.")


def _remove(files: Iterable[Path], folder: Path) -> None:
    """Delete the files, and any folder under `folder` that this leaves empty."""
    for file in files:
        file.unlink(missing_ok=True)
        with suppress(OSError):
            for parent in file.relative_to(folder).parents[:-1]:
                (folder / parent).rmdir()
