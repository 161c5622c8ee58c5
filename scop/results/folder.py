"""Writing a result's folder so that it is whole or not there."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from scop.errors import InputError
from scop.io.files import PARTIAL, cannot_write, read_json
from scop.records.sources import Origin

_FIGURES = "figures/scop-*.svg"
_FILES_BY_KIND = {  # as glob patterns
    "comparison": (
        *("loci.tsv", "curves.tsv", "selected.narrowPeak", "selected.called.narrowPeak", "selected.tsv"),
        *("shared.bed", "only_1.bed", "only_2.bed", "idr.narrowPeak", "signal.json", "report.html"),
    ),
    "screen": ("pairs.tsv", "index.html"),
    "patterns": ("loci.tsv", "sets.tsv", "patterns.tsv", "pattern_[0-9]*.bed", "signal.json", "report.html"),
    "conditions": ("sites.tsv", "gained.bed", "lost.bed", "signal.json", "report.html"),
    "index": ("index.html", "final.narrowPeak", "final.called.narrowPeak", "final.tsv"),
}
_CONTENTS = ".scop-contents.json"  # beside an index: the folders of its comparisons


@contextmanager
def replacing(folder: Path, inputs: Iterable[Origin | None]) -> Iterator[Path]:
    """A scratch folder, whose files replace any earlier result in `folder` once all of them are on disk."""
    sources = _paths_of(inputs)
    try:
        earlier = earlier_result(folder)
        _refuse_to_replace(earlier, sources, folder)
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(PARTIAL, ".", folder) as name:
            scratch = Path(name)
            yield scratch
            # summary.json goes first and comes last, so a folder that has it is whole.
            written = sorted(scratch.rglob("*.*"), key=lambda file: file.name == "summary.json")
            targets = [folder / file.relative_to(scratch) for file in written]
            _refuse_to_replace(targets, sources, folder)
            _remove(earlier, folder)
            for file, target in zip(written, targets, strict=True):
                target.parent.mkdir(exist_ok=True)
                shutil.move(file, target)
    except OSError as error:
        raise cannot_write(folder, error) from None


def earlier_result(folder: Path) -> list[Path]:
    """The files of a result of any kind that `folder` holds, summary.json first. None is a user's own."""
    kinds = [_kind_of(folder)] if (folder / "summary.json").is_file() else []
    inner = _indexed_folders(folder)
    if inner:
        kinds.append("index")
    patterns = [pattern for kind in kinds if kind for pattern in ("summary.json", *_FILES_BY_KIND[kind], _FIGURES)]
    own = [path for pattern in dict.fromkeys([*patterns, _CONTENTS]) for path in sorted(folder.glob(pattern))]
    return own + [path for each in inner for path in earlier_result(each)]


def _kind_of(folder: Path) -> str | None:
    """None where summary.json is not one of ours."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        summary = read_json(folder / "summary.json")
        if "scop" in summary["versions"]:
            if summary.get("kind") in _FILES_BY_KIND:
                return summary["kind"]
            return "comparison" if "counts" in summary else "screen"
    return None


def _indexed_folders(folder: Path) -> list[Path]:
    """The folders of the comparisons that an earlier `scop compare` of several lists left here."""
    with suppress(OSError, ValueError, TypeError):
        return [folder / Path(name).name for name in read_json(folder / _CONTENTS) if Path(name).name not in ("", "..")]
    return []


def _paths_of(inputs: Iterable[Origin | None]) -> dict[Path, str]:
    return {Path(origin.source).resolve(): origin.source for origin in inputs if origin and origin.source}


def _refuse_to_replace(files: Iterable[Path], sources: dict[Path, str], folder: Path) -> None:
    for file in files:
        if source := sources.get(file.resolve()):
            raise InputError(f"Writing to {folder} would replace the input {source}. Choose another folder.")


def _remove(files: Iterable[Path], folder: Path) -> None:
    """With any folder under `folder` that this leaves empty."""
    for file in files:
        file.unlink(missing_ok=True)
        with suppress(OSError):
            for parent in file.relative_to(folder).parents[:-1]:
                (folder / parent).rmdir()
