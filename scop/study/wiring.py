"""A plan as Snakemake's jobs.

A job's arguments hold just what its result depends on. Snakemake watches them, so a changed setting
reruns the jobs that use it and no others.
"""

import hashlib
import json
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from scop.errors import ScopError
from scop.io.files import write_text
from scop.sources.source import Source
from scop.study import layout
from scop.study.plan import Comparison, PeakList, Plan, make_plan, peaks_of
from scop.study.samples import Sample

_LONGEST_ARGUMENT = 20_000


@dataclass
class Job:
    inputs: list[str]
    arguments: dict[str, Any]
    weighed: list[Path]  # the files whose size sets its memory and time


class Wiring:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._config = plan, plan.config
        self._cache = os.path.expanduser(plan.config["cache"])
        self._readers: dict[str, list[str]] = defaultdict(list)  # by group, the outputs made from its reads
        self.jobs: dict[str, dict[str, Job]] = defaultdict(dict)
        for sample in plan.samples:
            self._add_sample(sample)
        for comparison in plan.comparisons:
            self._add_comparison(comparison)
        for group, outputs in self._readers.items():
            names = [sample.name for sample in plan.groups[group].samples]
            self.jobs["release_reads"][group] = Job(outputs, {"samples": names}, [])
        self._add_index()

    def find(self, rule: str, wildcards: Sequence[str]) -> Job:
        return self.jobs[rule]["".join(wildcards)]

    def inputs(self, rule: str) -> Callable[[Sequence[str]], list[str]]:
        return lambda wildcards: self.find(rule, wildcards).inputs

    def job(self, rule: str) -> Callable[[Sequence[str]], str]:
        return lambda wildcards: _as_argument(self.find(rule, wildcards).arguments)

    def targets(self) -> list[str]:
        """Every result by name, since Snakemake would not make again a deleted file that only led to the index."""
        folders = [layout.RESULTS / folder for folder in self.jobs["compare"]]
        files = [str(folder / name) for folder in folders for name in layout.COMPARISON_FILES]
        files += [*map(layout.peaks, self.jobs["call_peaks"]), *self.jobs["index"][""].inputs, *self.final_peaks()]
        return [*files, *map(layout.released, self._readers)]

    def final_peaks(self) -> list[str]:
        groups = (c.groups[0] for c in self._plan.comparisons if c.role in ("replicates", "self"))
        return list(map(layout.final_peaks, dict.fromkeys(groups)))

    def _source(self, source: Source) -> tuple[list[str], dict[str, Any]]:
        """The inputs that stand for a source, and how a job finds it."""
        if not source.is_remote:
            # The size notices a file replaced by an older one, which its time stamp would not.
            status = os.stat(source.location)
            spec = {"location": source.location, "md5": source.md5, "size": status.st_size}
            if "{" in source.location:  # Snakemake would see a wildcard, so we watch the time stamp ourselves
                return [], spec | {"modified": status.st_mtime}
            return [source.location], spec
        self.jobs["fetch"][source.key] = Job(
            [], {"location": source.location, "md5": source.md5, "fallback": source.fallback, "cache": self._cache}, []
        )
        return [layout.receipt(source.key)], {"location": source.location, "cache": self._cache}

    def _files(self, samples: list[Sample]) -> list[Path]:
        return [source.path(self._cache) for sample in samples for source in sample.sources]

    def _blacklist(self) -> tuple[list[str], dict[str, Any] | None]:
        return self._source(self._plan.blacklist) if self._plan.blacklist else ([], None)

    def _add_sample(self, sample: Sample) -> None:
        is_control = self._plan.groups[sample.group].is_control
        if sample.type == "reads":
            by_run, sources = zip(*map(self._source, sample.sources), strict=True)
            arguments = {"sample": sample.name, "sources": sources, **self._config["reads"]}
            if not is_control and self._config["peaks"]["fragment_length"] == "auto":
                arguments["predict_with"] = str(self._config["genome_size"])
            self.jobs["filter_reads"][sample.name] = Job([*chain(*by_run)], arguments, self._files([sample]))
        if not is_control:
            (inputs, peaks), (more, blacklist) = self._add_list(peaks_of(sample)), self._blacklist()
            arguments = {"sample": sample.name, "peaks": peaks, "blacklist": blacklist}
            self.jobs["measure_peaks"][sample.name] = Job([*inputs, *more], arguments, self._files([sample]))
            if sample.type == "reads":
                self._readers[sample.group].append(layout.peak_measures(sample.name))

    def _add_list(self, peaks: PeakList) -> tuple[list[str], dict[str, Any]]:
        if peaks.ready:
            inputs, source = self._source(peaks.ready)
            return inputs, {"name": peaks.name, "source": source}
        if peaks.key not in self.jobs["call_peaks"]:
            controls, settings = self._plan.controls_of(peaks.samples), self._config["peaks"]
            measure = "pvalue" if settings["pvalue"] else "qvalue"
            arguments = {
                "key": peaks.key,
                "treatments": sorted(sample.name for sample in peaks.samples),
                "controls": sorted(sample.name for sample in controls),
                "half": peaks.half and [peaks.half, self._config["seed"]],
                "genome_size": str(self._config["genome_size"]),
                "cutoff": {measure: settings[measure]},
                "fragment_length": settings["fragment_length"],
            }
            used = peaks.samples + controls
            inputs = [layout.reads_record(sample.name) for sample in used]
            self.jobs["call_peaks"][peaks.key] = Job(inputs, arguments, self._files(used))
            for group in {sample.group for sample in used}:
                self._readers[group].append(layout.call_record(peaks.key))
        return [layout.peaks(peaks.key), layout.call_record(peaks.key)], {"name": peaks.name, "call": peaks.key}

    def _add_comparison(self, comparison: Comparison) -> None:
        (first_inputs, first), (second_inputs, second) = map(self._add_list, comparison.lists)
        more, blacklist = self._blacklist()
        group = self._plan.groups[comparison.groups[0]]
        settings = {name: self._config[name] for name in ("model", "window", "threshold", "bootstrap", "seed")}
        arguments = {
            "folder": comparison.folder,
            "lists": [first, second],
            "blacklist": blacklist,
            "settings": settings | {"kind": "cobinding" if comparison.role == "cobinding" else "replicates"},
            "context": {
                "role": comparison.role,
                "label": None if comparison.role == "cobinding" else group.label or group.name,
            },
        }
        weighed = [p.ready.path(self._cache) if p.ready else Path(layout.peaks(p.key)) for p in comparison.lists]
        self.jobs["compare"][comparison.folder] = Job([*first_inputs, *second_inputs, *more], arguments, weighed)

    def _add_index(self) -> None:
        plan = self._plan
        inputs = [*map(layout.reads_record, self.jobs["filter_reads"])]
        inputs += [
            *map(layout.peak_measures, self.jobs["measure_peaks"]),
            *map(layout.call_record, self.jobs["call_peaks"]),
        ]
        inputs += [layout.summary(comparison.folder) for comparison in plan.comparisons]
        arguments = {
            "samples": [
                {"name": s.name, "group": s.group, "type": s.type, "is_control": plan.groups[s.group].is_control}
                for s in plan.samples
            ],
            "labels": {sample.group: plan.groups[sample.group].label or sample.group for sample in plan.samples},
            "comparisons": [{"folder": c.folder, "role": c.role, "groups": c.groups} for c in plan.comparisons],
            "calls": list(self.jobs["call_peaks"]),
            "config": self._config.values,
            "notes": plan.notes,
        }
        self.jobs["index"][""] = Job(inputs, arguments, [])


def _as_argument(arguments: dict[str, Any]) -> str:
    """JSON; or, where a command line couldn't hold it, a file named after its content."""
    text = json.dumps(arguments)
    if len(text) <= _LONGEST_ARGUMENT:
        return text
    path = layout.JOBS / f"{hashlib.sha256(text.encode()).hexdigest()[:20]}.json"
    if not path.exists():
        write_text(path, text)
    return str(path)


def wire_or_exit(overrides: dict[str, Any]) -> Wiring:
    try:
        return Wiring(make_plan(overrides, os.environ.get(layout.ONLY, "").split()))
    except ScopError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(1)  # Snakemake would dress any exception, even SystemExit, in a traceback
