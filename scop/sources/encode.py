"""The ENCODE portal's record of a file. Fields follow its schema, file.json in ENCODE-DCC/encoded."""

import os
import time
from typing import Any
from urllib.parse import urljoin

from scop.sources.transfer import Patience, TransferError, get, persistently

# The portal blocks clients that pass 10 requests a second. Each download makes two, and few run at once.
_PAUSE = 0.5
_DOUBTFUL = ("revoked", "deleted", "replaced", "content error")


def describe(accession: str, patience: Patience) -> dict[str, Any]:
    """The file's url, md5, size and assembly, and any warnings."""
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
    warnings = []
    if record.get("status") in _DOUBTFUL:
        warnings.append(f"ENCODE marks {accession} as {record['status']}. Read why on its portal page.")
    if record.get("accession", accession) != accession:  # the portal redirects a replaced file's page
        warnings.append(f"ENCODE has replaced {accession} with {record['accession']}, which was used.")
    return {
        "url": urljoin(portal, record["href"]),  # it redirects to a link that expires, so never keep that one
        "md5": record.get("md5sum", "").lower(),
        "size": record.get("file_size"),
        "assembly": record.get("assembly"),
        "warnings": warnings,
    }
