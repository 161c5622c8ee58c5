"""A sample's filtered reads, kept only while a run needs them.

Snakemake tracks the small record of a sample and not its reads. Were they a temp() output, making an
input's reads again for one changed sample would rerun every other sample that shares that input.
"""

import hashlib
import json
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from msgspec.structs import asdict

from scop.errors import InputError
from scop.io.files import staged
from scop.io.locks import exclusive
from scop.jobs import sources
from scop.reads import macs, tn5
from scop.reads.filters.filtering import filter_library
from scop.reads.library import Library
from scop.records.reads import SampleReads
from scop.results.stored import read_record
from scop.study import layout

LAYOUTS: dict[str, Callable[[Library], Library]] = {  # in which a library may be used
    "pairs": lambda library: library,
    "single": Library.single_ended,
    "cuts": tn5.cut_sites,
}


def scratch_folder() -> tempfile.TemporaryDirectory[str]:
    layout.SCRATCH.mkdir(parents=True, exist_ok=True)
    return tempfile.TemporaryDirectory(dir=layout.SCRATCH, ignore_cleanup_errors=True)


class StoredReads:
    def __init__(self, record: SampleReads) -> None:
        self.record, self.name = record, record.sample

    @classmethod
    def of(cls, sample: str) -> "StoredReads":
        return cls.at(Path(layout.reads_record(sample)))

    @classmethod
    def at(cls, record: Path) -> "StoredReads":
        return cls(read_record(record, SampleReads))

    def _path(self, suffix: str, *variant: object) -> Path:
        """A file of this sample's, named after all that it depends on so that it can't be stale."""
        facts = [[source.md5 for source in self.record.sources], asdict(self.record.filters), *variant]
        (layout.READS / self.name).mkdir(parents=True, exist_ok=True)
        return layout.READS / self.name / (hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16] + suffix)

    def keep(self, library: Library) -> None:
        with staged(self._path(".reads"), durable=False) as partial:
            library.save(partial)

    def library(self) -> Library:
        path = self._path(".reads")
        with exclusive(path):
            if not path.exists():
                paths = [sources.locate(each.source) for each in self.record.sources]
                again = filter_library(self.name, paths, self.record.filters)
                if any(again.left_after[step] != self.record.left_after[step] for step in ("total", "duplicates")):
                    record = layout.reads_record(self.name)
                    raise InputError(
                        f"The reads of {self.name} no longer give the counts in {record}. Either the files have "
                        "changed, or an earlier version of SCOP filtered them differently. Delete that record and "
                        "run again."
                    )
                self.keep(again.library)
        return Library.load(path)

    def link_for_macs(self, folder: Path, used_as: str, spelling: Mapping[str, str]) -> str:
        """Link the whole library into `folder`, and return its name there. Every call shares one copy."""
        path = self._path(".bam", used_as, [spelling[name] for name in self.record.chromosomes])
        with exclusive(path):
            if not path.exists():
                macs.write_input(LAYOUTS[used_as](self.library()), spelling, path)
        (folder / f"{self.name}.bam").symlink_to(path.absolute())
        return f"{self.name}.bam"
