"""The download cache. A file has its final name only once it is checked, and then needs no network."""

import gzip
import hashlib
import logging
import shutil
import zlib
from dataclasses import replace
from pathlib import Path

import msgspec

from scop.errors import ScopError
from scop.io.alignments import alignment_fault, alignment_format
from scop.io.files import cannot_write, md5_of, read_json, write_json
from scop.io.locks import exclusive
from scop.io.text import GZIP_MAGIC
from scop.records.notices import Notice
from scop.records.sources import Receipt
from scop.sources import encode
from scop.sources.encode import Listing
from scop.sources.source import Source, is_accession, is_url
from scop.sources.transfer import Patience, TransferError, download

_log = logging.getLogger(__name__)
_USUAL = Patience()


def fetch(source: Source, cache: str, patience: Patience = _USUAL) -> Receipt:
    """See that the file is in the cache."""
    path = source.path(cache)
    if receipt := _valid_receipt(source, path):  # before the lock, so that a read-only cache serves
        return receipt
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with exclusive(path) as alone:  # another study may be fetching the same file
            partial = Path(f"{path}.part" if alone else f"{path}.{_this_study()}.part")
            return _valid_receipt(source, path) or _from_either_site(source, path, partial, patience)
    except OSError as error:
        raise cannot_write(path, error) from None


def _this_study() -> str:
    """Without locks, each study downloads under a name of its own, by which its next run can resume."""
    return hashlib.sha256(bytes(Path.cwd())).hexdigest()[:12]


def _valid_receipt(source: Source, path: Path) -> Receipt | None:
    try:
        stored, status = read_json(f"{path}.json"), path.stat()
        stored.setdefault("notices", [{"code": "other", "text": text} for text in stored["warnings"]])
        receipt = msgspec.convert(stored, Receipt)
        untouched = status.st_mtime <= Path(f"{path}.json").stat().st_mtime
        intact = status.st_size == receipt.size and (untouched or md5_of(path) == receipt.md5)
    except (OSError, ValueError, KeyError):
        return None
    return receipt if intact and source.md5 in ("", receipt.md5) else None


def _from_either_site(source: Source, path: Path, partial: Path, patience: Patience) -> Receipt:
    failures = []
    known = Listing("", source.md5)  # what holds for the file that the sheet names, wherever it comes from
    for location in filter(None, (source.location, source.fallback)):
        try:
            listing = replace(known, url=location)
            if is_accession(location):
                listing = encode.describe(location, patience)
                if listing.replaced_by:
                    text = f"ENCODE has replaced {location} with {listing.replaced_by}"
                    known.notices = [Notice("source_replaced", f"{text}. The fallback was used.")]
                    listing.notices.append(Notice("source_replaced", f"{text}, which was used."))
                if source.md5 and source.md5 != listing.md5 != "":
                    raise TransferError(f"the portal gives md5 {listing.md5}, and the sample sheet {source.md5}")
                listing.md5 = listing.md5 or source.md5
                known = known if listing.replaced_by else listing
            _log.info("Downloading %s", location)
            md5 = _obtain(listing, partial, source.file_name, patience)
        except TransferError as error:
            failures.append(f"{location}: {error}")
            continue
        receipt = Receipt(
            md5=md5,
            size=partial.stat().st_size,
            assembly=listing.assembly,
            holds=listing.holds,
            notices=listing.notices,
            fetched_from=location,
        )
        # The first release, which may share this cache, has only `warnings`.
        warnings = [notice.text for notice in receipt.notices]
        write_json(Path(f"{path}.json"), msgspec.to_builtins(receipt) | {"warnings": warnings})
        partial.replace(path)
        partial.with_suffix(".origin").unlink(missing_ok=True)
        return receipt
    raise ScopError(
        f"Can't download {'; nor its fallback, '.join(failures)}. "
        "Check the source and the network, then run again: a broken transfer resumes."
    )


def _obtain(expected: Listing, partial: Path, name: str, patience: Patience) -> str:
    if is_url(url := expected.url):
        joined = download(url, partial, patience, bool(expected.md5))
    elif Path(url).is_file():  # a fallback may be a copy on disk
        shutil.copyfile(url, partial)
        joined = False
    else:
        raise TransferError("no such file")
    md5 = md5_of(partial)
    if not (fault := _fault(partial, md5, expected, name)):
        return md5
    partial.unlink()
    if joined:  # the file may have changed between tries on a server that doesn't say so
        download(url, partial, patience, bool(expected.md5))
        if not (fault := _fault(partial, md5 := md5_of(partial), expected, name)):
            return md5
        partial.unlink()
    raise TransferError(fault)


def _fault(partial: Path, md5: str, expected: Listing, name: str) -> str | None:
    with partial.open("rb") as file:
        head, size = file.read(512), partial.stat().st_size
    if head.lstrip(b"\xef\xbb\xbf \t\r\n").lower().startswith((b"<!doctype", b"<html", b"<?xml", b"<head", b"<!--")):
        return "the server sent an HTML page in place of the file"
    if expected.size not in (None, size):
        return f"its size is {size:,} bytes where {expected.size:,} were expected"
    if expected.md5 not in ("", md5):
        return f"its md5 checksum is {md5} where {expected.md5} was expected"
    if fault := alignment_fault(partial, name):
        return f"the file {fault}"
    if not expected.md5 and head.startswith(GZIP_MAGIC) and alignment_format(partial) != "BAM":
        try:
            with gzip.open(partial) as unpacked:
                while unpacked.read(1 << 20):
                    pass
        except (EOFError, zlib.error, gzip.BadGzipFile):
            return "the file is truncated or damaged"
    return None if size else "the file is empty"
