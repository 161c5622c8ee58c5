"""One piece of work on many items, on several cores."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

_work: Callable[[Any], Any]  # in a worker, what it does to each item


def _take(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work


def _do(item: Any) -> Any:
    return _work(item)


def mapped[A, B](
    work: Callable[[A], B], items: list[A], cores: int, progress: Callable[[int, int], None]
) -> Iterator[B]:
    def counted(results: Iterator[B]) -> Iterator[B]:
        progress(0, len(items))
        for done, result in enumerate(results, 1):
            progress(done, len(items))
            yield result

    if min(cores, len(items)) == 1:
        yield from counted(map(work, items))
        return
    # Forked workers share the lists and the imports with this process, where others would each need a copy.
    context = get_context("fork" if sys.platform == "linux" else "spawn")
    with ProcessPoolExecutor(min(cores, len(items)), context, _take, (work,)) as pool:
        yield from counted(pool.map(_do, items))
