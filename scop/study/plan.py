"""The plan of a study: which peaks to call and which lists to compare."""

import pickle
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from scop.errors import ScopError
from scop.io.files import staged
from scop.records.assays import ASSAYS
from scop.records.counts import CountedSample, CountingPlan, PlannedTable
from scop.records.study import Outline, PlannedComparison, PlannedSample
from scop.records.summaries.signal import TRACK_UNITS
from scop.settings import Pairing
from scop.sources.source import Source
from scop.study import layout
from scop.study.config import Config
from scop.study.samples import Group, Sample


@dataclass
class PeakList:
    """The peaks of these samples pooled, or of one half of their reads. A ready list needs no call."""

    key: str  # under results/peaks/
    name: str
    samples: list[Sample]
    half: int | None = None

    @property
    def ready(self) -> Source | None:
        return next(iter(self.samples[0].sources), None) if self.samples[0].type == "peaks" else None

    @property
    def source(self) -> Source:
        return self.ready or Source(layout.peaks(self.key))

    @property
    def track_label(self) -> str:
        return f"{self.name} pooled" if len(self.samples) > 1 else self.name

    def halves(self) -> tuple["PeakList", "PeakList"]:
        first, second = (
            PeakList(f"pseudoreplicates/{self.key}/half{n}", f"{self.name} half {n}", self.samples, n) for n in (1, 2)
        )
        return first, second


@dataclass
class PlannedTest:
    """A test of where binding changes. Changes are the first group over the second."""

    first: Group
    second: Group

    @property
    def groups(self) -> tuple[Group, Group]:
        return self.first, self.second

    @property
    def name(self) -> str:
        return f"{self.first.name}_vs_{self.second.name}"

    @property
    def folder(self) -> str:
        return f"differential/{self.name}"

    @property
    def assay(self) -> str:
        return self.first.assay


@dataclass
class Plan:
    config: Config
    groups: dict[str, Group]
    compared: list[Group]  # neither controls nor left out by --only
    comparisons: list[PlannedComparison] = field(default_factory=list)
    tests: list[PlannedTest] = field(default_factory=list)
    blacklist: Source | None = None
    chrom_sizes: Source | None = None
    notes: list[str] = field(default_factory=list)
    prefix: str = ""  # the study's folder with a closing slash, in a module that has a prefix
    cache: str = ""  # the folder for downloads
    reference: str | None = None
    # These two speak of the whole study, whatever --only says.
    results: frozenset[str] = frozenset()  # as `layout.result_holding` names them
    sources_among_results: frozenset[str] = frozenset()  # the user's files that have the name of a result
    not_inputs: frozenset[str] = frozenset()  # the user's files that Snakemake can't take as inputs

    def save(self, path: Path) -> None:
        """For the jobs of this run. No later run reads it, so its format is free to change."""
        with staged(path) as partial:
            partial.write_bytes(pickle.dumps(self))

    @staticmethod
    def load(path: Path) -> "Plan":
        try:
            return pickle.loads(path.read_bytes())
        except OSError as error:
            raise ScopError(f"Can't read {path}: {error.strerror}. Jobs must share the study's folder.") from None

    def limited_to(self, names: Collection[str]) -> "Plan":
        """The part of the plan that needs no other groups than these and their controls."""
        return replace(
            self,
            compared=[group for group in self.compared if group.name in names],
            comparisons=[each for each in self.comparisons if all(name in names for name in each.groups)],
            tests=[test for test in self.tests if all(group.name in names for group in test.groups)],
        )

    def controls_of(self, samples: list[Sample]) -> list[Sample]:
        names = sorted({sample.control for sample in samples if sample.type == "reads"} & self.groups.keys())
        return [control for name in names for control in self.groups[name].samples]

    @property
    def chips(self) -> list[Sample]:
        return [sample for group in self.compared for sample in group.samples]

    @property
    def samples(self) -> list[Sample]:
        """The samples in use, with the controls last."""
        return self.chips + self.controls_of(self.chips)

    @property
    def sources(self) -> list[Source]:
        shared = [source for source in (self.blacklist, self.chrom_sizes) if source]
        return shared + [source for sample in self.samples for source in sample.sources]

    @cached_property
    def peak_lists(self) -> dict[str, PeakList]:
        """Every list that a comparison could name, by key."""
        wholes = [*map(peaks_of, self.chips), *map(pooled_peaks_of, self.compared)]
        return {peaks.key: peaks for whole in wholes for peaks in (whole, *whole.halves())}

    def lists_in(self, comparison: PlannedComparison) -> list[PeakList]:
        return [self.peak_lists[key] for key in comparison.lists]

    def names_in(self, comparison: PlannedComparison) -> list[str]:
        """What its pages call its lists. Factors go by their groups' labels."""
        if comparison.kind != "cobinding":
            return [peaks.name for peaks in self.lists_in(comparison)]
        return distinct_titles([self.groups[name] for name in comparison.groups])

    def label_of(self, comparison: PlannedComparison) -> str | None:
        """The title of its group, if it has only one."""
        return self.groups[comparison.groups[0]].title if len(comparison.groups) == 1 else None

    @cached_property
    def calls(self) -> dict[str, PeakList]:
        """The lists that MACS3 must call, by key."""
        lists = [*map(peaks_of, self.chips), *(peaks for each in self.comparisons for peaks in self.lists_in(each))]
        return {peaks.key: peaks for peaks in lists if not peaks.ready}

    @cached_property
    def tracked(self) -> dict[str, PeakList]:
        """The samples and pooled groups that get tracks, by the key that their peaks have or would have."""
        lists = [*map(pooled_peaks_of, self.compared), *map(peaks_of, self.chips)] if self.config["tracks"] else []
        return {peaks.key: peaks for peaks in lists if all(sample.type == "reads" for sample in peaks.samples)}

    @property
    def tracks(self) -> dict[str, str]:
        """The path of each track, and its label."""
        return {
            layout.track(key, kind): f"{peaks.track_label}: {TRACK_UNITS[kind]}"
            for kind in self.config["tracks"]
            for key, peaks in self.tracked.items()
        }

    def pairing(self, comparison: PlannedComparison) -> Pairing:
        """How its peaks are paired. A domain has no summit to pair by, so one list of domains decides for all."""
        domains = any(ASSAYS[self.groups[name].assay].domains for name in comparison.groups)
        return "domains" if domains and self.config["pairing"] == "auto" else self.config["pairing"]

    def background(self, peaks: PeakList) -> str:
        """MACS3's background. A broad mark with no control takes the genome's, as its surroundings are enriched too."""
        setting = self.config["peaks"]["background"]
        if setting != "auto":
            return setting
        broad = ASSAYS[self.groups[peaks.samples[0].group].assay].broad
        return "genome" if broad and not self.controls_of(peaks.samples) else "local"

    @property
    def fragment_length(self) -> int | None:
        """The length that the config sets, or None if it is to be estimated."""
        setting = self.config["peaks"]["fragment_length"]
        return None if setting == "auto" else setting

    def estimates_fragment(self, sample: Sample) -> bool:
        group = self.groups[sample.group]
        return not (self.fragment_length or group.is_control or ASSAYS[group.assay].cut_sites)

    @property
    def counted(self) -> list[Sample]:
        """The samples whose fragments are counted."""
        return [sample for sample in self.chips if sample.type == "reads"]

    @cached_property
    def counting(self) -> CountingPlan:
        """A table of counts for each assay, at the final sets of that assay's groups."""
        tables: dict[str, PlannedTable] = {}
        for sample in self.counted:
            assay = self.groups[sample.group].assay
            table = tables.setdefault(assay, PlannedTable(assay, [], []))
            table.samples.append(CountedSample(sample.name, sample.group, sample.batch))
        for each in self.comparisons:
            assay = self.groups[each.groups[0]].assay
            if each.role in ("replicates", "joint", "self") and assay in tables:
                tables[assay].comparisons.append(each)
        return CountingPlan(list(tables.values()), self.config["final"], self.fragment_length)

    @property
    def scale_by(self) -> str:
        return self.config["scale_by"] or ("spike_in" if self.config["reads"]["spike_in"] else "reads")

    @property
    def groups_with_a_final_set(self) -> list[str]:
        return list(dict.fromkeys(each.groups[0] for each in self.comparisons if each.role in ("replicates", "self")))

    def planned_results(self) -> frozenset[str]:
        """Every file, or folder of a comparison, that this plan writes under results/."""
        results = {layout.INDEX, *self.tracks}
        results.update(layout.receipt(source.key) for source in self.sources if source.is_remote)
        results.update(layout.reads_record(sample.name) for sample in self.samples if sample.type == "reads")
        results.update(layout.peak_measures(sample.name) for sample in self.chips)
        results.update(file(key) for key in self.calls for file in (layout.peaks, layout.call_record))
        results.update(f"results/{each.folder}" for each in self.comparisons)
        results.update(f"results/{test.folder}" for test in self.tests)
        results.update(file for group in self.groups_with_a_final_set for file in layout.final_files(group))
        if self.counted:
            results.update(layout.fragments(sample.name) for sample in self.counted)
            tables = [f"{table.assay}.tsv" for table in self.counting.tables]
            results.update(map(layout.counts, [*tables, "samples.tsv", "relations.json"]))
        return frozenset(results)

    def outline(self) -> Outline:
        return Outline(
            samples=[PlannedSample(s.name, s.group, s.type, self.groups[s.group].is_control) for s in self.samples],
            labels={sample.group: self.groups[sample.group].title for sample in self.samples},
            comparisons=self.comparisons,
            calls=list(self.calls),
            tracks=self.tracks,
            config=self.config.values,
            notes=self.notes,
            counted=bool(self.counted),
            differential=[test.folder for test in self.tests],
        )


def distinct_titles(groups: Sequence[Group]) -> list[str]:
    """The groups' labels, with their names added if two labels are alike."""
    if len({group.title for group in groups}) < len(groups):
        return [f"{group.title} ({group.name})" for group in groups]
    return [group.title for group in groups]


def peaks_of(sample: Sample) -> PeakList:
    return PeakList(f"samples/{sample.name}", sample.name, [sample])


def pooled_peaks_of(group: Group) -> PeakList:
    key = f"pooled/{group.name}" if len(group.samples) > 1 else peaks_of(group.samples[0]).key
    return PeakList(key, group.name, group.samples)
