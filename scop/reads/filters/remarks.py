"""Notices about a sample whose reads don't suit the settings that filtered them."""

from collections.abc import Iterator

from scop.reads.filters.rules import matching
from scop.reads.library import Library
from scop.records.notices import Notice
from scop.records.reads import Filters

FEW_SPIKE_IN = 1000  # fragments. With fewer, chance alone moves the scale by over 3%

_MANY_UNFLAGGED = 0.2  # of the reads that are not flagged as duplicates
# A contig is crowded if it is this small, and has this share of the reads at this many times the density elsewhere.
_SMALL_BP, _LARGE_SHARE, _DENSER = 5_000_000, 0.2, 5
_FEW_FRAGMENTS = 1000  # to judge that by


def on_flags(filters: Filters, fragments: int, flagged: int, kept: int, had_duplicates: bool) -> Iterator[Notice]:
    """Whether the flags on duplicates fit the setting. `fragments` counts the duplicates too."""
    if filters.duplicates == "flagged" and had_duplicates and not flagged:
        yield Notice(
            "no_duplicate_flags",
            "reads: duplicates is 'flagged', but none of its reads is flagged as a duplicate, so all were kept. "
            "Unless its duplicates were taken out beforehand, mark them first, or set it to 'remove'.",
        )
    if filters.duplicates == "remove" and flagged and (share := 1 - kept / (fragments - flagged)) > _MANY_UNFLAGGED:
        yield Notice(
            "unflagged_duplicates",
            f"Besides its flagged duplicates, {share:.0%} of its other reads were dropped for sharing a position. "
            "If the flags come from unique molecular identifiers (UMIs), set reads: duplicates to 'flagged'.",
        )


def on_size_limits(filters: Filters, paired: bool) -> Iterator[Notice]:
    if not paired and (filters.min_fragment or filters.max_fragment < Filters().max_fragment):
        text = "It is used as single-end reads, which show no fragment size, so its reads were not selected by size."
        yield Notice("size_limits_unused", text)


def on_crowded_contigs(library: Library, organelles: set[str]) -> Iterator[Notice]:
    """A small contig with many of the reads may be an organelle whose name we don't know, or a spike-in."""
    counts = {name: len(reads) for name, reads in library.reads.items() if name not in organelles}
    sizes = {name: library.extent(name) for name in counts}
    total, genome = sum(counts.values()), sum(sizes.values())
    for name, count in counts.items():
        size, share = sizes[name], count / len(library)
        small = size <= _SMALL_BP and size < (genome - size) / 2
        denser = count * (genome - size) > _DENSER * (total - count) * size
        if small and denser and share >= _LARGE_SHARE and total >= _FEW_FRAGMENTS:
            yield Notice(
                "crowded_contig",
                f"{share:.0%} of its reads lie on {name}, which is only {size:,} bp long, and they were kept. If that "
                "is an organelle or a plasmid, leave it out with reads: exclude. If it is a spike-in, name it under "
                "reads: spike_in.",
            )


def on_spike_in(filters: Filters, fragments: int | None, chromosomes: set[str]) -> Iterator[Notice]:
    if fragments is None or fragments >= FEW_SPIKE_IN:
        return
    if not matching(filters.spike_in, chromosomes):
        yield Notice(
            "spike_in_unused",
            f"reads: spike_in ('{filters.spike_in}') matches none of its chromosomes, so it has no spike-in reads "
            "to scale by. It must match a whole name, and the reads must be aligned to both genomes together.",
        )
    elif not fragments:
        yield Notice("no_spike_in_reads", "It has no usable spike-in reads, so it can't be scaled by the spike-in.")
    else:
        yield Notice(
            "few_spike_in_reads",
            f"Its usable spike-in fragments number only {fragments:,}, too few to scale by: chance alone moves the "
            f"scale by about {fragments**-0.5:.0%}. Aim for at least {FEW_SPIKE_IN:,}.",
        )
