"""Saying which filter took a sample's reads, and what to do about it."""

from collections.abc import Iterator

from msgspec import structs

from scop.errors import InputError
from scop.records.notices import Notice
from scop.records.reads import Dropped, Filters

_WHAT_AND_CURE = {
    "unmapped": ("are unmapped", "Align the reads, and check that the genome is the right one."),
    "secondary": ("are secondary or supplementary alignments", "Give a file that holds the primary alignments."),
    "failed_qc": ("are flagged as failing quality control", "Check the step that set flag 512."),
    "excluded": ("lie on excluded chromosomes", "Narrow {patterns}."),
    "orphan": ("have no mate", "Give the file as it was before its mates were parted."),
    "long_pair": (
        "are in pairs that span over {max_fragment:,} bp",
        "If the fragments are truly that long, raise reads: max_fragment.",
    ),
    "short_pair": ("are in pairs that span under {min_fragment:,} bp", "To keep them, lower reads: min_fragment."),
    "improper_pair": (
        "are not in proper pairs",
        "Check that the two FASTQ files were in step and free of adapters, and the aligner's limit on fragment length. "
        "A file of first reads alone (samtools view -f 64) is used as single-end.",
    ),
    "low_mapq": ("fall short of MAPQ {min_mapq}", "If the file scores reads on another scale, lower reads: min_mapq."),
    "duplicate": ("are duplicates", "If equal reads can be separate molecules, set reads: duplicates to keep."),
}
# Shares of the mapped reads that a sound library does not lose. Duplicates have their own measures.
_WORRYING = {"orphan": 0.2, "long_pair": 0.2, "improper_pair": 0.2, "low_mapq": 0.5}
_RUINOUS = 0.9  # of pairs lost; the rest fit by chance


def require_reads(sample: str, total: int, dropped: Dropped, filters: Filters) -> None:
    lost = {reason: count for reason in _WHAT_AND_CURE if (count := getattr(dropped, reason))}
    kept = dropped.left_after(total)["duplicates"]
    misfits = dropped.improper_pair if filters.max_fragment_is_chosen else dropped.improper_pair + dropped.long_pair
    if kept and misfits <= _RUINOUS * dropped.mapped(total):
        return
    counts = "; ".join(f"{count:,} {_explain(reason, filters)[0]}" for reason, count in lost.items())
    took_most, took_the_last = max(lost, key=lost.__getitem__), list(lost)[-1]
    blamed = [took_most] if kept or took_the_last == took_most else [took_most, took_the_last]
    cures = " ".join(_explain(reason, filters)[1] for reason in blamed)
    how_many = "almost no" if kept else "no"
    raise InputError(f"Sample {sample} has {how_many} usable reads. Of {total:,}: {counts}. {cures}")


def heavy_losses(total: int, dropped: Dropped, filters: Filters) -> Iterator[Notice]:
    for reason, limit in _WORRYING.items():
        if reason == "long_pair" and filters.max_fragment_is_chosen:
            continue
        if (share := getattr(dropped, reason) / dropped.mapped(total)) > limit:
            what, cure = _explain(reason, filters)
            yield Notice("reads_lost", f"{share:.0%} of its mapped reads {what}, and were dropped. {cure}")


def greatest_loss(dropped: Dropped, filters: Filters) -> str:
    reason = max(_WHAT_AND_CURE, key=lambda reason: getattr(dropped, reason))
    what, cure = _explain(reason, filters)
    return f"{getattr(dropped, reason):,} {what}. {cure}"


def _explain(reason: str, filters: Filters) -> list[str]:
    """What is true of the reads that were dropped for this reason, and the cure."""
    settings = structs.asdict(filters)
    patterns = [f"reads: {key}, which is '{settings[key]}'" for key in ("exclude", "spike_in") if settings[key]]
    if reason == "excluded" and not patterns:
        return ["lie on organelles, which ATAC-seq leaves out", "Check the preparation of the nuclei."]
    return [text.format(patterns=", or ".join(patterns), **settings) for text in _WHAT_AND_CURE[reason]]
