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
    "excluded": ("lie on excluded chromosomes", "Narrow reads: exclude, which is '{exclude}'."),
    "orphan": ("have no mate", "Give the file as it was before its mates were parted."),
    "long_pair": (
        "are in pairs that span over {max_fragment:,} bp",
        "If the fragments are truly that long, raise reads: max_fragment.",
    ),
    "improper_pair": (
        "are not in proper pairs",
        "Check that the two FASTQ files were in step, and the aligner's limit on fragment length. "
        "A file of first reads alone (samtools view -f 64) is used as single-end.",
    ),
    "low_mapq": ("fall short of MAPQ {min_mapq}", "If the file scores reads on another scale, lower reads: min_mapq."),
    "duplicate": ("are duplicates", "Check the step that marked them, or set reads: duplicates to keep."),
}
# Shares of the mapped reads that a sound library does not lose. Duplicates have their own measures.
_WORRYING = {"orphan": 0.2, "long_pair": 0.2, "improper_pair": 0.2, "low_mapq": 0.5}
_RUINOUS = 0.9  # of pairs lost; the rest fit by chance


def require_reads(sample: str, total: int, dropped: Dropped, filters: Filters) -> None:
    lost = {reason: count for reason, count in structs.asdict(dropped).items() if count and reason in _WHAT_AND_CURE}
    kept = dropped.left_after(total)["duplicates"]
    if kept and dropped.long_pair + dropped.improper_pair <= _RUINOUS * dropped.mapped(total):
        return
    counts = "; ".join(f"{count:,} {_explain(reason, filters)[0]}" for reason, count in lost.items())
    # The filter that took the most, and the one that took the last.
    blamed = dict.fromkeys([max(lost, key=lost.__getitem__), *([] if kept else list(lost)[-1:])])
    cures = " ".join(_explain(reason, filters)[1] for reason in blamed)
    raise InputError(f"Sample {sample} has {'almost ' * bool(kept)}no usable reads. Of {total:,}: {counts}. {cures}")


def heavy_losses(total: int, dropped: Dropped, filters: Filters) -> Iterator[Notice]:
    for reason, limit in _WORRYING.items():
        if (share := getattr(dropped, reason) / dropped.mapped(total)) > limit:
            what, cure = _explain(reason, filters)
            yield Notice("reads_lost", f"{share:.0%} of its mapped reads {what}, and were dropped. {cure}")


def greatest_loss(dropped: Dropped, filters: Filters) -> str:
    reason = max(_WHAT_AND_CURE, key=lambda reason: getattr(dropped, reason))
    what, cure = _explain(reason, filters)
    return f"{getattr(dropped, reason):,} {what}. {cure}"


def _explain(reason: str, filters: Filters) -> list[str]:
    if reason == "excluded" and not filters.exclude:
        return ["lie on the mitochondrion, which ATAC-seq leaves out", "Check the preparation of the nuclei."]
    return [text.format(**structs.asdict(filters)) for text in _WHAT_AND_CURE[reason]]
