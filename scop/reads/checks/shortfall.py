"""Why MACS3 finds few peaks, or none."""

from dataclasses import dataclass

from scop.genome.chromosomes import shared_names
from scop.reads.checks.genome_size import is_too_small, likely_size
from scop.reads.filters.losses import greatest_loss
from scop.records.assays import ASSAYS
from scop.records.notices import Notice
from scop.records.peaks import Background, FewPeaksCause
from scop.records.reads import SampleReads

FEW_PEAKS = 20  # which is too few for the model
SHALLOW_PER_KB = 0.5  # usable fragments, or 1.4 M in a human sample. A good library shows hundreds of sites at that
_SHALLOW_CONTROL = 0.25  # of the ChIP's depth


@dataclass(frozen=True)
class CallInputs:
    """What went into one peak call."""

    chips: list[SampleReads]
    controls: list[SampleReads]
    genome_size: float
    background: Background


def shallow_control(call: CallInputs) -> Notice | None:
    if not call.controls or (share := _depth(call.controls) / _depth(call.chips)) >= _SHALLOW_CONTROL:
        return None
    return Notice(
        "shallow_control",
        f"The control ({_names(call.controls)}) is shallow: {_depth(call.controls):,} usable fragments, {share:.1%} "
        f"of the depth of {_names(call.chips)}. MACS3 scales the ChIP down to its control, and so misses peaks. Use "
        "a deeper control, or leave the sheet's control empty.",
    )


def few_peaks(count: int, call: CallInputs) -> tuple[FewPeaksCause, Notice]:
    """The likeliest cause of too few peaks, and a notice that explains it."""
    cause, explanation = _likeliest_cause(call)
    called = {0: "no peaks", 1: "only 1 peak"}.get(count, f"only {count} peaks")
    return cause, Notice("few_peaks", f"MACS3 called {called} for {_names(call.chips)}. {explanation}")


def _likeliest_cause(call: CallInputs) -> tuple[FewPeaksCause, str]:
    chips, controls, depth = call.chips, call.controls, _depth(call.chips)
    if is_too_small(call.genome_size, chips):
        return "genome_size", "The likely cause is that genome_size is too small. Correct genome_size."
    if shallow_control(call):
        return "shallow_control", "The likely cause is the low depth of the control."
    if controls and _uncontrolled(chips, controls) > depth / 2:
        text = "Most reads lie on chromosomes that the control lacks. Give a control that covers them."
        return "control_lacks_chromosomes", text
    if ASSAYS[chips[0].filters.assay].broad and call.background == "local" and not controls:
        return "wide_domains", (
            "With no control, the surrounding 10 kb serve as background, which hides any wider domain. "
            "Set peaks: background to genome, or give a control."
        )
    if depth < SHALLOW_PER_KB * likely_size(call.genome_size, chips) / 1000:
        return _why_shallow(chips)
    versus = f" over the control ({_names(controls)})" if controls else ""
    check = " Check too that the control is an input and not a ChIP." if controls else ""
    return "no_enrichment", (
        f"The {depth:,} usable fragments are enough to show strong sites, yet few places are enriched{versus}. "
        f"Either the target is hardly bound here, or the experiment did not enrich it.{check}"
    )


def _why_shallow(chips: list[SampleReads]) -> tuple[FewPeaksCause, str]:
    for chip in chips:
        total = chip.left_after["total"]
        if chip.dropped and chip.left_after["duplicates"] < total / 4:
            return "filters", f"Of the {total:,} reads of {chip.sample}, {greatest_loss(chip.dropped, chip.filters)}"
    return "shallow", (
        f"There are only {_depth(chips):,} usable fragments, too few for a genome of this size. "
        "Check that the files are complete. If they are, sequence more."
    )


def _depth(samples: list[SampleReads]) -> int:
    return sum(sample.fragments for sample in samples)


def _uncontrolled(chips: list[SampleReads], controls: list[SampleReads]) -> int:
    """The ChIP's fragments on chromosomes where the control has none."""
    spelling = shared_names(sample.chromosomes for sample in chips + controls)
    covered = {spelling[name] for control in controls for name in control.chromosomes}
    return sum(count for chip in chips for name, count in chip.chromosomes.items() if spelling[name] not in covered)


def _names(samples: list[SampleReads]) -> str:
    return ", ".join(sample.sample for sample in samples)
