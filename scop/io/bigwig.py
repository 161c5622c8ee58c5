"""Writing bigWig files, and reading them by way of pybigtools."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from scop.errors import InputError
from scop.io.bigwig_writer import Runs as Runs
from scop.io.bigwig_writer import lay_out
from scop.io.files import staged

MOST_CHROMOSOMES = 65_535  # their table is one node, which counts its rows in 16 bits


def write_bigwig(path: Path, sizes: Mapping[str, int], runs_of: Callable[[str], Iterable[Runs]]) -> None:
    """Write a track, given a function whose runs cover each chromosome from end to end."""
    if len(sizes) > MOST_CHROMOSOMES:
        raise InputError(f"Can't write {path}: a bigWig holds {MOST_CHROMOSOMES:,} chromosomes, not {len(sizes):,}.")
    names = sorted(sizes, key=str.encode)  # readers search the chromosomes in this order
    runs = ((number, each) for number, name in enumerate(names) for each in runs_of(name))
    with staged(path) as partial, partial.open("wb") as file:
        lay_out(file, {name: sizes[name] for name in names}, runs)


class BigWig:
    """One track, open for reading."""

    def __init__(self, path: Path) -> None:
        import pybigtools

        self.path, self._faults = path, (OSError, ValueError, pybigtools.BBIReadError)
        try:
            self._stream = path.open("rb")  # given a name, pybigtools would go by its ending, or fetch a URL
        except OSError as error:
            raise InputError(f"Can't read {path}: {error.strerror}. Check the path.") from None
        if self._stream.peek(4)[:4] not in (b"\x26\xfc\x8f\x88", b"\x88\x8f\xfc\x26"):
            self._stream.close()
            raise InputError(f"{path} is not a bigWig file. Convert a bedGraph with UCSC's bedGraphToBigWig.")
        with self._reading():
            self._file: Any = pybigtools.open(self._stream)
            self.sizes: dict[str, int] = self._file.chroms()

    def __enter__(self) -> "BigWig":
        return self

    def __exit__(self, *_: object) -> None:
        self._stream.close()

    def means(self, chromosome: str, start: int, end: int, bins: int) -> np.ndarray:
        """The means in equal bins. Bases without a value count as 0, and bins off the chromosome are NaN."""
        with self._reading():
            return self._file.values(chromosome, start, end, bins=bins, exact=True, uncovered=0, fillna=0)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with _panics_as_errors():
                yield
        except self._faults:
            raise InputError(f"{self.path} is truncated or damaged. Copy or download it again.") from None


@contextmanager
def _panics_as_errors() -> Iterator[None]:
    """Rust's panics arrive as a class that can't be imported, and that is no Exception."""
    try:
        yield
    except BaseException as error:
        if type(error).__name__ != "PanicException":
            raise
        raise OSError(str(error)) from None
