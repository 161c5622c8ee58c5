"""The ENCODE portal's record of a file. Fields follow its schema, file.json in ENCODE-DCC/encoded."""

import os
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urljoin

from scop.records.notices import Notice
from scop.sources.transfer import Patience, TransferError, get, persistently

# The portal blocks clients that pass 10 requests a second. Each download makes two, and few run at once.
_PAUSE = 0.5
_DOUBTFUL = ("revoked", "deleted", "replaced", "archived", "content error")
_READS = ("bam", "cram", "sam", "tagAlign")


@dataclass
class Listing:
    """Where a file is, and what is known of it beforehand."""

    url: str
    md5: str = ""
    size: int | None = None
    assembly: str | None = None
    holds: str | None = None  # reads or peaks
    replaced_by: str | None = None  # if so, the rest describes the replacement
    notices: list[Notice] = field(default_factory=list)


def describe(accession: str, patience: Patience) -> Listing:
    portal = os.environ.get("SCOP_ENCODE_URL", "https://www.encodeproject.org")

    def look_up() -> Any:
        time.sleep(_PAUSE)
        url = f"{portal.rstrip('/')}/files/{accession}/?format=json&frame=object"
        with get(url, patience, {"Accept": "application/json"}) as response:
            try:
                return response.json()
            except ValueError:
                return None

    record = persistently(look_up, patience)
    if not isinstance(record, dict):
        raise TransferError("the portal sent a web page in place of the file's record")
    if record.get("restricted") or record.get("no_file_available") or not record.get("href"):
        raise TransferError("the portal lists this file but does not offer it for download")
    if record.get("file_format") in ("fastq", "bigWig", "bigBed"):
        raise TransferError(f"it is a {record['file_format']} file; choose the experiment's BAM or BED file")
    listed = record.get("accession", accession)  # the portal redirects a replaced file's page
    return Listing(
        url=urljoin(portal, record["href"]),  # it redirects to a link that expires, so never keep that one
        md5=record.get("md5sum", "").lower(),
        size=record.get("file_size"),
        assembly=record.get("assembly"),
        holds=_holds(record),
        replaced_by=listed if listed != accession else None,
        notices=list(_doubts(listed, record)),
    )


def _holds(record: dict[str, Any]) -> str | None:
    kind = record.get("file_format", "")
    if kind in _READS or "alignments" in record.get("output_type", ""):
        return "reads"
    return "peaks" if kind == "bed" or kind.endswith("Peak") else None


def _doubts(accession: str, record: dict[str, Any]) -> Iterator[Notice]:
    if record.get("status") in _DOUBTFUL:
        yield Notice("source_status", f"ENCODE marks {accession} as {record['status']}. Read why on its portal page.")
    if newer := " and ".join(re.findall(r"ENCFF\w{6}", str(record.get("superseded_by")))):
        yield Notice("source_superseded", f"ENCODE has superseded {accession} with {newer}. Consider using that.")
