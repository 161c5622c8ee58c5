"""Rows of the sample sheet to samples and groups, with every fault noted."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scop.errors import did_you_mean
from scop.io.alignments import alignment_fault, looks_like_reads
from scop.records.assays import DEFAULT_ASSAY
from scop.sources.source import Source, is_accession, is_url
from scop.study.sheet import Row

_TYPE_BY_SUFFIX = {
    "reads": r"\.(bam|cram|sam|tagalign|bedpe)(\.b?gz)?$",
    "peaks": r"\.(\w+peak|bed|bb|bigbed|gff3?|xlsx?|cod|tsv|csv|txt)(\.b?gz)?$",
}


@dataclass
class Sample:
    name: str
    group: str
    control: str
    type: str
    sources: dict[Source, str] = field(default_factory=dict)  # each with its place in the sheet
    rank: str = ""  # these two are for a ready peak list
    better: str = ""
    batch: str = ""


@dataclass
class Group:
    name: str
    label: str = ""
    samples: list[Sample] = field(default_factory=list)
    is_control: bool = False
    assay: str = DEFAULT_ASSAY

    @property
    def title(self) -> str:
        return self.label or self.name

    @property
    def has_reads(self) -> bool:
        return all(sample.type == "reads" for sample in self.samples)


def source_at(location: str, md5: str = "", fallback: str = "") -> Source:
    def tidy(text: str) -> str:
        return text if not text or is_url(text) or is_accession(text) else str(Path(os.path.expanduser(text)))

    return Source(tidy(location), md5, tidy(fallback))


def build_groups(rows: list[Row], faults: list[str]) -> dict[str, Group]:
    groups: dict[str, Group] = {}
    samples: dict[str, Sample] = {}
    first_use: dict[str, str] = {}
    for row in rows:
        source = source_at(row.source, row.md5, row.fallback)
        kind = row.type or _type_of(source, row.place, faults)
        if row.sample not in samples:
            ranking: dict[str, Any] = {"rank": row.rank, "better": row.better} if kind == "peaks" else {}
            samples[row.sample] = Sample(row.sample, row.group, row.control, kind, batch=row.batch, **ranking)
            groups.setdefault(row.group, Group(row.group)).samples.append(samples[row.sample])
        sample = samples[row.sample]
        group = groups[sample.group]
        if (sample.group, sample.control) != (row.group, row.control):
            faults.append(
                f"{row.place}: {row.sample} has another group or control above. Rows that repeat a sample are "
                "runs of one library; give a different library its own name."
            )
        elif sample.sources and "peaks" in (sample.type, kind):
            faults.append(f"{row.place}: {row.sample} is repeated, but peak lists can't be merged. Rename one.")
        if row.batch and sample.batch not in ("", row.batch):
            faults.append(f"{row.place}: {row.sample} has the batch '{sample.batch}' above. Give a sample one batch.")
        sample.batch = sample.batch or row.batch
        if row.source:
            same_file = source.location if source.is_remote else os.path.realpath(source.location)
            if (earlier := first_use.setdefault(same_file, row.place)) != row.place:
                faults.append(f"{row.place}: the source {row.source} is given twice (also {earlier}). Remove one.")
            sample.sources[source] = row.place
        if row.label and group.label not in ("", row.label):
            faults.append(f"{row.place}: group {group.name} already has the label '{group.label}'. Give it one label.")
        group.label = group.label or row.label

    faults += _merged_replicates(rows)
    for row in rows:
        _check_control(row, groups, faults)
    for kind, names in (("samples", samples), ("groups", groups)):
        faults += clashes(names, f"the {kind}")
    return groups


def _merged_replicates(rows: list[Row]) -> Iterator[str]:
    first: dict[str, Row] = {}
    for row in rows:
        if row.replicate and (above := first.setdefault(row.sample, row)).replicate != row.replicate:
            yield (
                f"{row.place}: {row.sample} is replicate {row.replicate} here and {above.replicate} above, but rows "
                "that repeat a sample are merged as runs of one library. Give each replicate its own sample name, "
                f"such as {row.sample}_{above.replicate} and {row.sample}_{row.replicate}, and the same group."
            )


def _type_of(source: Source, place: str, faults: list[str]) -> str:
    for kind, suffix in _TYPE_BY_SUFFIX.items():
        if not re.search(suffix, source.file_name, re.IGNORECASE):
            continue
        with suppress(OSError):  # which is reported with the file's other faults
            if kind == "peaks" and not source.is_remote and looks_like_reads(Path(source.location)):
                faults.append(
                    f"{place}: {source.location} is named like a peak list, but its rows look like reads. "
                    "Add a column `type` with reads or peaks."
                )
                return "reads"
        return kind
    if source.location and not is_accession(source.location):
        faults.append(
            f"{place}: the name of {source.location} doesn't say whether it holds alignments (BAM, CRAM, SAM, "
            "tagAlign) or peaks. Add a column `type` with reads or peaks. FASTQ must first be aligned."
        )
    return "reads"


def _check_control(row: Row, groups: dict[str, Group], faults: list[str]) -> None:
    if not row.control:
        return
    if row.control not in groups:
        others = [name for name in groups if name != row.group]
        faults.append(
            f"{row.place}: the control '{row.control}' is not a group. The groups to choose from are: "
            f"{', '.join(others) or 'none yet'}.{did_you_mean(row.control, others)}"
        )
    elif row.control == row.group:
        faults.append(f"{row.place}: {row.group} is its own control. Leave the control of an input empty.")
    elif not groups[row.control].has_reads:
        faults.append(f"{row.place}: the control {row.control} holds a peak list. A control must be reads.")
    else:
        groups[row.control].is_control = True


def clashes(names: Iterable[str], what: str) -> list[str]:
    """A fault for each name that repeats another. Names become folders, and some file systems ignore letter case."""
    seen: dict[str, str] = {}
    faults = []
    for name in names:
        if name.lower() in seen:
            faults.append(f"Among {what}, '{seen[name.lower()]}' and '{name}' would share a folder. Rename one.")
        seen[name.lower()] = name
    return faults


def file_fault(source: Source, holds_reads: bool) -> str | None:
    """What is wrong with a local source, as far as can be told at once."""
    path = Path(source.location)
    if source.is_remote:
        return None
    if re.match(r"\w+:/", source.location):
        return f"{source.location} can't be fetched. Use an http(s) URL or a local path."
    try:
        if not path.is_file():
            return f"the file {path} does not exist. Relative paths start at the study folder."
        fault = holds_reads and alignment_fault(path, path.name)
    except OSError as error:
        return f"{path} can't be read: {error.strerror}."
    return f"{path} {fault}." if fault else None
