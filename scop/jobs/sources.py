"""A job's source files: fetched if remote, and checked against their md5."""

from pathlib import Path
from typing import Any

from scop.errors import InputError
from scop.io.files import md5_of, read_json, write_json
from scop.sources.source import Source
from scop.study import layout

type Spec = dict[str, Any]


def fetch(location: str, md5: str, fallback: str, cache: str) -> None:
    from scop.sources import cache as downloads

    source = Source(location, md5, fallback)
    write_json(Path(layout.receipt(source.key)), downloads.fetch(source, cache) | {"fallback": fallback})


def locate(spec: Spec) -> Path:
    source = Source(spec["location"])
    if not source.is_remote:
        return Path(source.location)
    from scop.sources import cache as downloads

    # Costs nothing while the cache holds the file; if it was emptied since, the same bytes come again.
    receipt = read_json(layout.receipt(source.key))
    downloads.fetch(Source(source.location, receipt["md5"], receipt["fallback"]), spec["cache"])
    return source.path(spec["cache"])


def describe(spec: Spec) -> dict[str, Any]:
    """The source, its md5, and for a download its assembly and warnings."""
    source = Source(spec["location"])
    if source.is_remote:
        receipt = read_json(layout.receipt(source.key))
        return {"source": source.location} | {key: receipt[key] for key in ("md5", "assembly", "warnings")}
    md5 = md5_of(Path(source.location))
    if spec["md5"] not in ("", md5):
        raise InputError(
            f"{source.location} has the md5 checksum {md5}, but the sample sheet gives {spec['md5']}. "
            "Copy the file again, or correct the sheet."
        )
    return {"source": source.location, "md5": md5, "assembly": None, "warnings": []}
