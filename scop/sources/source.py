"""Where a file comes from, and where it lies once it is here."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit


def is_accession(location: str) -> bool:
    return bool(re.fullmatch(r"ENCFF\d{3}[A-Z]{3}", location))


def is_url(location: str) -> bool:
    return location.lower().startswith(("http://", "https://"))


@dataclass(frozen=True)
class Source:
    location: str  # a path, a URL or an ENCODE accession
    md5: str = ""
    fallback: str = ""

    @property
    def is_remote(self) -> bool:
        return is_url(self.location) or is_accession(self.location)

    @property
    def file_name(self) -> str:
        return Path(unquote(urlsplit(self.location).path) if is_url(self.location) else self.location).name

    @property
    def key(self) -> str:
        """Its name in the cache: readable, safe, and different for two URLs that end alike."""
        if is_accession(self.location):
            return self.location
        digest = hashlib.sha256(self.location.encode()).hexdigest()[:12]
        return f"{digest}-{re.sub(r'[^A-Za-z0-9._-]', '_', self.file_name)[-100:]}"

    def path(self, cache: str) -> Path:
        return Path(cache, self.key) if self.is_remote else Path(self.location)
