"""Why MACS3 finds few peaks, or none."""

from scop.genome.chromosomes import shared_names
from scop.reads.filters.losses import greatest_loss
from scop.reads.library import Library, starts
from scop.reads.macs import genome_size_in_bp
from scop.records.notices import Notice
from scop.records.reads import SampleReads

FEW_PEAKS = 20  # which is too few for the model
_SHALLOW = 0.25  # of the ChIP's depth
_FEW_FRAGMENTS = 10_000


def depth(samples: list[SampleReads]) -> int:
    """In fragments, as MACS3 counts."""
    return sum(sum(sample.chromosomes.values()) for sample in samples)


def shallow_control(chips: list[SampleReads], controls: list[SampleReads]) -> Notice | None:
    if not controls or (share := depth(controls) / depth(chips)) >= _SHALLOW:
        return None
    return Notice(
        "shallow_control",
        f"The control ({_names(controls)}) is shallow: {depth(controls):,} usable fragments, {share:.1%} of the depth "
        f"of {_names(chips)}. MACS3 scales the ChIP down to its control, and so misses peaks. Use a deeper "
        "control, or leave the sheet's control empty.",
    )


def few_peaks(
    count: int, chips: list[SampleReads], controls: list[SampleReads], library: Library, genome_size: str
) -> Notice:
    """With the likeliest cause. `library` is that of any of the ChIPs."""
    covered = sum(int(starts(reads[-1]) - starts(reads[0])) for reads in library.reads.values())
    starved = [chip for chip in chips if chip.left_after["duplicates"] < chip.left_after["total"] / 4]
    if shallow_control(chips, controls):
        cause = "The likely cause is the depth of the control."
    elif controls and _uncontrolled(chips, controls) > depth(chips) / 2:
        cause = "Most reads lie on chromosomes that the control lacks. Give a control that covers them."
    elif starved and (chip := starved[0]).dropped:
        cause = (
            f"Of the {chip.left_after['total']:,} reads of {chip.sample}, {greatest_loss(chip.dropped, chip.filters)}"
        )
    elif depth(chips) < _FEW_FRAGMENTS:
        cause = f"There are only {depth(chips):,} usable fragments. Check that the files are complete."
    elif (size := genome_size_in_bp(genome_size)) < covered / 5:
        cause = (
            f"genome_size is {size:,.0f} bp, but the reads cover {covered:,} bp, so MACS3 expects too "
            "much background. Correct genome_size."
        )
    else:
        versus = f" over the control ({_names(controls)})" * bool(controls)
        check = "Check that the control is an input and not a ChIP. " * bool(controls)
        cause = (
            f"With {depth(chips):,} usable fragments, few places are enriched{versus} at this cutoff. {check}"
            "More reads, or a more relaxed cutoff under peaks, may give more."
        )
    called = f"only {count} peak{'s' * (count > 1)}" if count else "no peaks"
    return Notice("few_peaks", f"MACS3 called {called} for {_names(chips)}. {cause}")


def _uncontrolled(chips: list[SampleReads], controls: list[SampleReads]) -> int:
    spelling = shared_names(sample.chromosomes for sample in chips + controls)
    covered = {spelling[name] for control in controls for name in control.chromosomes}
    return sum(count for chip in chips for name, count in chip.chromosomes.items() if spelling[name] not in covered)


def _names(samples: list[SampleReads]) -> str:
    return ", ".join(sample.sample for sample in samples)
