"""HTTP with patience: retries with back-off, and downloads that resume where they broke."""

import logging
import os
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from pathlib import Path

import requests

from scop import __version__
from scop.errors import ScopError
from scop.io.files import read_json, write_json

_log = logging.getLogger(__name__)
_TRANSIENT_STATUSES = (408, 425, 429, 500, 502, 503, 504)
_LONGEST_WAIT = 300.0
_PROGRESS_EVERY = 15.0


class TransferError(ScopError):
    """A download failed. The message gives the cause alone, and the caller names the source."""


class _TransientError(Exception):
    """A fault that another try may not meet. `wait` is the pause, in seconds, that the server asked for."""

    def __init__(self, cause: str, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.wait = wait


@dataclass(frozen=True)
class Patience:
    tries: int = 6  # in a row that get no further
    first_wait: float = 2.0  # seconds; it doubles with each try
    timeout: float = 60.0  # seconds of silence that count as a stall


def get(url: str, patience: Patience, headers: dict[str, str]) -> requests.Response:
    """Open a URL for reading. It follows redirects, and takes proxies from the environment."""
    headers = {"User-Agent": f"scop-chipseq/{__version__}", "Accept-Encoding": "identity", **headers}
    response = requests.get(url, headers=headers, stream=True, timeout=patience.timeout)
    if response.status_code in (200, 206) or (response.status_code == 416 and "Range" in headers):
        return response
    response.close()
    cause = f"the server answered {response.status_code} {response.reason}"
    raise (
        _TransientError(cause, _retry_after(response))
        if response.status_code in _TRANSIENT_STATUSES
        else TransferError(cause)
    )


def _retry_after(response: requests.Response) -> float:
    value = response.headers.get("Retry-After", "0")
    try:
        return float(value) if value.isdecimal() else parsedate_to_datetime(value).timestamp() - time.time()
    except ValueError:
        return 0.0


def persistently[T](attempt: Callable[[], T], patience: Patience, progress: Callable[[], int] = int) -> T:
    """Repeat through transient faults. A try that gets further than any before it is not counted."""
    failures, furthest = 0, progress()
    while True:
        try:
            return attempt()
        except _TransientError as error:
            cause, wait = str(error), error.wait
        except (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError) as error:
            cause, wait = _in_words(error), 0.0
        except requests.RequestException as error:
            raise TransferError(str(error)) from None
        failures, furthest = 0 if progress() > furthest else failures + 1, max(furthest, progress())
        if failures >= patience.tries:
            raise TransferError(f"{cause} ({patience.tries} tries)")
        wait = min(max(wait, patience.first_wait * 2 ** max(failures - 1, 0)), _LONGEST_WAIT)
        _log.info("%s; trying again in %.0f s", cause.capitalize(), wait)
        time.sleep(wait)


def _in_words(error: Exception) -> str:
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return "the transfer stalled and timed out"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the connection was cut"
    detail = re.search(r"\[(?:Errno -?\d+|SSL[^\]]*)\] ([^'\")]*)", str(error))
    through = " through the proxy" if isinstance(error, requests.exceptions.ProxyError) else ""
    return f"no connection{through}" + (f": {detail[1].lower()}" if detail else "")


def download(url: str, partial: Path, patience: Patience, has_checksum: bool) -> bool:
    """Complete `partial` from the URL. Returns whether it joins the bytes of more than one response."""
    return persistently(lambda: _continue(url, partial, patience, has_checksum), patience, lambda: _size(partial))


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _continue(url: str, partial: Path, patience: Patience, has_checksum: bool) -> bool:
    note = partial.with_suffix(".origin")
    origin = read_json(note) if note.exists() else {}
    # With neither a version nor a checksum, nothing would show that the two parts are of one file.
    have = _size(partial) if origin.get("url") == url and (origin["version"] or has_checksum) else 0
    headers = {"Range": f"bytes={have}-"} if have else {}
    if have and origin["version"]:
        headers["If-Range"] = origin["version"]

    with get(url, patience, headers) as response:
        if response.status_code == 200:  # also the answer of a server that ignores Range, or whose file changed
            length = response.headers.get("Content-Length", "")
            size = int(length) if length.isdecimal() else None
            have, origin = 0, {"url": url, "version": _version(response), "size": size}
            partial.unlink(missing_ok=True)
            write_json(note, origin)
        else:
            span = re.fullmatch(r"bytes (?:(\d+)-\d+|\*)/(\d+|\*)", response.headers.get("Content-Range", ""))
            size = int(span[2]) if span and span[2] != "*" else origin.get("size")
            # 416 says that nothing lies past what we have, which is so if a run died before it checked the file.
            first = size if response.status_code == 416 else int(span[1]) if span and span[1] else None
            if not have or first != have or origin["size"] not in (None, size) or _changed(response, origin["version"]):
                partial.unlink(missing_ok=True)
                raise _TransientError("the file changed on the server")
            if response.status_code == 416:
                return True
            origin["size"] = size
        _append(response, partial, origin["size"], url.split("?")[0].rpartition("/")[2])
    if origin["size"] not in (None, _size(partial)):
        raise _TransientError(f"the connection was cut after {_size(partial):,} of {origin['size']:,} bytes")
    return have > 0


def _version(response: requests.Response) -> str | None:
    etag = response.headers.get("ETag", "")
    return etag if etag and not etag.startswith("W/") else response.headers.get("Last-Modified")


def _changed(response: requests.Response, version: str | None) -> bool:
    """A 206 that answers If-Range need not repeat the version (RFC 9110, 15.3.7), so silence is no change."""
    stated = [response.headers.get(name) for name in ("ETag", "Last-Modified")]
    comparable = stated[1] if version and version.endswith("GMT") else stated[0]
    return bool(version and comparable and version not in stated)


def _append(response: requests.Response, partial: Path, size: int | None, name: str) -> None:
    # Some servers label a .gz file as gzip-encoded, and its checksum is that of the packed bytes.
    response.raw.headers.discard("Content-Encoding")
    reported = time.monotonic()
    with partial.open("ab") as file:
        for block in response.iter_content(1 << 16):
            file.write(block)
            if time.monotonic() - reported > _PROGRESS_EVERY:
                reported = time.monotonic()
                _log.info("%s: %.0f%s MB", name, file.tell() / 1e6, f" of {size / 1e6:.0f}" if size else "")
        file.flush()
        os.fsync(file.fileno())
