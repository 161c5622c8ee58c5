"""A job's source files: fetched if remote, and checked against their md5."""

import os
from pathlib import Path

from scop.errors import InputError
from scop.io.files import md5_of
from scop.records.sources import Receipt, SourceRecord
from scop.results.stored import read_record, write_record
from scop.sources.source import Source
from scop.study import layout
from scop.study.commands import source_from


def fetch(source: str, cache: str, receipt: Path, md5: str = "", fallback: str = "") -> None:
    """Download a URL or an ENCODE accession into the cache, unless it is there."""
    from scop.sources import cache as downloads

    fetched = downloads.fetch(Source(source, md5, fallback), cache)
    fetched.fallback, fetched.cache = fallback, cache
    write_record(receipt, fetched)


def locate(word: str) -> Path:
    """Where the source that a command names lies on this machine."""
    source = source_from(word)
    if not source.is_remote:
        return Path(source.location)
    from scop.sources import cache as downloads

    # Costs nothing while the cache holds the file; if it was emptied since, the same bytes come again.
    receipt = _receipt(source)
    cache = receipt.cache or _configured_cache()
    downloads.fetch(Source(source.location, receipt.md5, receipt.fallback), cache)
    return source.path(cache)


def describe(word: str) -> SourceRecord:
    source = source_from(word)
    if source.is_remote:
        receipt = _receipt(source)
        return SourceRecord(
            source=source.location,
            md5=receipt.md5,
            assembly=receipt.assembly,
            holds=receipt.holds,
            notices=receipt.notices,
        )
    md5 = md5_of(Path(source.location))
    if source.md5 not in ("", md5):
        raise InputError(
            f"{source.location} has the md5 checksum {md5}, but the sample sheet gives {source.md5}. "
            "Copy the file again, or correct the sheet."
        )
    return SourceRecord(source=source.location, md5=md5)


def _receipt(source: Source) -> Receipt:
    return read_record(layout.receipt(source.key), Receipt)


def _configured_cache() -> str:
    """For the receipts of the first release, which do not name their cache."""
    from scop.study.config import load_config
    from scop.study.plan import Plan

    if layout.PLAN_OF_THE_RUN.exists():
        return Plan.load(layout.PLAN_OF_THE_RUN).cache
    return os.path.expanduser(load_config({})["cache"])
