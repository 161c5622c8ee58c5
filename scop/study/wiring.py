"""The input functions of the rules: from a job's wildcards to its part of the plan, and from there to files."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from msgspec import Struct

from scop.errors import ScopError
from scop.records.study import PlannedComparison
from scop.records.summaries.signal import TRACK_UNITS
from scop.results.stored import write_record
from scop.sources.source import Source
from scop.study import layout
from scop.study.commands import flags
from scop.study.plan import PeakList, Plan, PlannedTest, peaks_of, pooled_peaks_of
from scop.study.samples import Sample


class Study:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._samples = {sample.name: sample for sample in plan.samples}
        self._comparisons = {comparison.folder: comparison for comparison in plan.comparisons}
        self._tests = {test.name: test for test in plan.tests}
        self._downloads = {source.key: source for source in plan.sources if source.is_remote}

    # The user's files.

    def files(self, *sources: Source | None) -> list[str]:
        """A rule's inputs. A download's receipt stands for it."""
        named = (layout.receipt(each.key) if each.is_remote else each.location for each in filter(None, sources))
        return [name for name in named if name not in self.plan.not_inputs]

    def stamps(self, *sources: Source | None) -> list[tuple[int, float | None]]:
        """A param that changes with these files, since Snakemake would not notice one replaced by an older one.

        It holds each file's size, and also its date where the file is not an input.
        """
        local = [(each.location, os.stat(each.location)) for each in filter(None, sources) if not each.is_remote]
        return [(status.st_size, status.st_mtime if name in self.plan.not_inputs else None) for name, status in local]

    def stamps_of_comparison(self, wildcards: Any) -> list[tuple[int, float | None]]:
        ready = (peaks.ready for peaks in self.compared_lists(wildcards))
        return self.stamps(*ready, self.plan.blacklist, self.plan.chrom_sizes)

    # What a job's wildcards stand for.

    def download(self, wildcards: Any) -> Source:
        return self._downloads[wildcards.download]

    def sample(self, wildcards: Any) -> Sample:
        return self._samples[wildcards.sample]

    def peaks_of_sample(self, wildcards: Any) -> PeakList:
        return peaks_of(self.sample(wildcards))

    def call(self, wildcards: Any) -> PeakList:
        """The peak list for this call or track."""
        return self.plan.calls.get(wildcards.call) or self.plan.tracked[wildcards.call]

    def treatments(self, wildcards: Any) -> list[Sample]:
        return sorted(self.call(wildcards).samples, key=lambda sample: sample.name)

    def controls(self, wildcards: Any) -> list[Sample]:
        return sorted(self.plan.controls_of(self.call(wildcards).samples), key=lambda sample: sample.name)

    def comparison(self, wildcards: Any) -> PlannedComparison:
        return self._comparisons[wildcards.comparison]

    def compared_lists(self, wildcards: Any) -> list[PeakList]:
        return self.plan.lists_in(self.comparison(wildcards))

    def test(self, wildcards: Any) -> PlannedTest:
        return self._tests[wildcards.pair]

    def assay(self, wildcards: Any) -> str:
        return self.plan.groups[self.sample(wildcards).group].assay

    @property
    def heat_map_kind(self) -> str | None:
        """The kind of track that heat maps are drawn from."""
        return next((kind for kind in TRACK_UNITS if kind in self.plan.config["tracks"]), None)

    def heat_map_tracks(self, wildcards: Any) -> list[str]:
        """A track for each of a comparison's lists, or "" for a list that has none."""
        kind = self.heat_map_kind
        return [
            layout.track(peaks.key, kind) if kind and peaks.key in self.plan.tracked else ""
            for peaks in self.compared_lists(wildcards)
        ]

    def tracks_of_test(self, wildcards: Any) -> list[str]:
        """The two groups' pooled tracks. Coverage shows a change best, since it can be scaled by a spike-in."""
        kind = "coverage" if "coverage" in self.plan.config["tracks"] else self.heat_map_kind
        if kind is None:
            return []
        return [layout.track(pooled_peaks_of(group).key, kind) for group in self.test(wildcards).groups]

    # Files of the whole study.

    @property
    def folders_of_fits(self) -> list[str]:
        return [each.folder for each in self.plan.comparisons if each.role != "patterns"]

    @property
    def folders_of_patterns(self) -> list[str]:
        return [each.folder for each in self.plan.comparisons if each.role == "patterns"]

    @property
    def folders_of_sites(self) -> list[str]:
        """The folders of the comparisons that may give the sites at which fragments are counted."""
        return [each.folder for table in self.plan.counting.tables for each in table.comparisons]

    @cached_property
    def made_from_reads(self) -> dict[str, list[str]]:
        """By group, the outputs that need its filtered reads."""
        outputs: dict[str, list[str]] = defaultdict(list)
        for sample in self.plan.counted:
            outputs[sample.group] += [layout.peak_measures(sample.name), layout.fragments(sample.name)]
        made = {layout.call_record(key): call for key, call in self.plan.calls.items()}
        for kind in self.plan.config["tracks"]:
            made |= {layout.track(key, kind): reads for key, reads in self.plan.tracked.items()}
        for output, call in made.items():
            for group in {sample.group for sample in call.samples + self.plan.controls_of(call.samples)}:
                outputs[group].append(output)
        return dict(outputs)

    def final_peaks(self) -> list[str]:
        return [file for group in self.plan.groups_with_a_final_set for file in layout.final_files(group)]

    def outline(self) -> str:
        return self._in_a_file(self.plan.outline())

    def counting_plan(self) -> str:
        return self._in_a_file(self.plan.counting)

    def _in_a_file(self, record: Struct) -> str:
        """For a record that is too long for a command line. The file is named after its content, so a change shows."""
        path = layout.OUTLINES / f"{hashlib.sha256(repr(record).encode()).hexdigest()[:12]}.json"
        if not Path(self.plan.prefix, path).exists():
            with suppress(ScopError):  # a dry run needs no right to write
                write_record(Path(self.plan.prefix, path), record)
        return str(path)

    # The files whose size sets a job's memory and time.

    def files_of_sample(self, wildcards: Any) -> list[Path]:
        return self._on_disk(self.sample(wildcards).sources)

    def files_of_call(self, wildcards: Any) -> list[Path]:
        samples = self.treatments(wildcards) + self.controls(wildcards)
        return self._on_disk(source for sample in samples for source in sample.sources)

    def files_of_comparison(self, wildcards: Any) -> list[Path]:
        return self._on_disk(peaks.source for peaks in self.compared_lists(wildcards))

    def _on_disk(self, sources: Iterable[Source]) -> list[Path]:
        return [Path(self.plan.prefix, source.path(self.plan.cache)) for source in sources]


def filtered_reads(samples: Iterable[Sample]) -> list[str]:
    """The inputs that stand for these samples' filtered reads: their records. `scop.jobs.store` says why."""
    return [layout.reads_record(sample.name) for sample in samples if sample.type == "reads"]


def call_records(lists: Iterable[PeakList]) -> list[str]:
    return [layout.call_record(peaks.key) for peaks in lists if not peaks.ready]


def list_flags(lists_of: Callable[[Any], Sequence[PeakList]]) -> Callable[[Any], str]:
    """The flags of `jobs.lists.StudyLists`. Each has a value for every list, or is left out if all would be empty."""

    def column(cell_of: Callable[[PeakList], object]) -> Callable[[Any], list[object]]:
        def cells(wildcards: Any) -> list[object]:
            given = [cell_of(peaks) for peaks in lists_of(wildcards)]
            return given if any(given) else []

        return cells

    return flags(
        lists=column(lambda peaks: peaks.source),
        calls=column(lambda peaks: "" if peaks.ready else layout.call_record(peaks.key)),
        rank=column(lambda peaks: peaks.samples[0].rank),
        better=column(lambda peaks: peaks.samples[0].better),
    )
