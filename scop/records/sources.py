"""What is known of the files that go in."""

from msgspec import Struct

from scop.records.notices import Notice


class Origin(Struct):
    """Where a list or some reads came from. Both fields are None for a DataFrame."""

    source: str | None
    md5: str | None


class Receipt(Struct, kw_only=True):
    """A download that has passed its checks."""

    md5: str
    size: int
    assembly: str | None
    notices: list[Notice]
    fetched_from: str
    holds: str | None = None  # reads or peaks, by the portal's record
    fallback: str = ""
    cache: str | None = None  # the first release did not record it


class SourceRecord(Struct, kw_only=True):
    source: str  # a path, a URL or an ENCODE accession
    md5: str
    assembly: str | None = None
    holds: str | None = None
    notices: list[Notice] = []
    chromosome_lengths: dict[str, int] = {}  # from its header
    last_starts: dict[str, int] = {}  # of its reads or regions on each chromosome, where it has no header

    @property
    def origin(self) -> Origin:
        return Origin(self.source, self.md5)
