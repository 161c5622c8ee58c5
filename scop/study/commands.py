"""How a rule words the command of its step."""

import re
import shlex
from collections.abc import Callable, Iterator
from typing import Any

from scop.sources.source import Source


def flags(**values: Any) -> Callable[[Any], str]:
    """A param that spells `min_mapq=30` as `--min-mapq 30`. A value may be a function of the wildcards.

    Snakemake watches a job's params as a set of bare values, and would miss two settings that swapped theirs.
    Spelt as flags, each keeps its name. None, or an empty list, leaves the flag out.
    """

    def spelt(wildcards: Any) -> str:
        given = ((name, value(wildcards) if callable(value) else value) for name, value in values.items())
        return shlex.join(word for name, value in given for word in _words("--" + name.replace("_", "-"), value))

    return spelt


def _words(flag: str, value: Any) -> Iterator[str]:
    if value is None:
        return
    values = value if isinstance(value, list | tuple) else [value]
    words = [_word(each) for each in values]
    if any(word.startswith("-") for word in words):  # such as the label "-dox", which would pass for a flag
        yield from (f"{flag}={word}" for word in words)
    elif words:
        yield from (flag, *words)


def _word(value: Any) -> str:
    if isinstance(value, Source):  # a download's md5 is checked when it is fetched
        return f"{value.location}#md5={value.md5}" if value.md5 and not value.is_remote else value.location
    return str(value).lower() if isinstance(value, bool) else str(value)


def source_from(word: str) -> Source:
    """The source that a command names: a URL, an accession, a path, or PATH#md5=CHECKSUM."""
    checked = None if Source(word).is_remote else re.fullmatch(r"(.+)#md5=([0-9a-f]{32})", word)
    return Source(*checked.groups()) if checked else Source(word)
