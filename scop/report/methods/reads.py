"""How reads were filtered, and peaks and tracks made from them."""

from collections.abc import Callable, Iterable, Sequence

from scop.records.assays import ASSAYS, BROAD_CUTOFF, CUT_SITE_WIDTH
from scop.records.peaks import PeakCall
from scop.records.summaries.signal import TRACK_UNITS

_DUPLICATES = {
    "remove": "duplicates were removed within each library",
    "flagged": "only the duplicates that were flagged were removed",
    "keep": "duplicates were kept",
}
_BACKGROUNDS = {"local": "MACS3's local background", "genome": "the genome-wide mean"}
_MOST_NAMES = 6


def peak_calling(calls: list[PeakCall]) -> str:
    """Each step once. A sentence that holds for only some of the calls names their samples."""
    steps = (_filtering, _sizes, _excluded, _spike_in, _organelles, _cut_sites, _calling, _broad, _background)
    return " ".join(sentence for step in steps for sentence in _sentences(step, calls))


def tracks(kinds: list[str], calls: Sequence[PeakCall] = ()) -> str:
    sentences = []
    if relative := [TRACK_UNITS[kind] for kind in kinds if kind != "coverage"]:
        used = {call.background for call in calls}
        background = _BACKGROUNDS[used.pop()] if len(used) == 1 else "the same background as the peaks"
        sentences.append(f"Signal tracks give the {_listed(relative)} of the fragment pileup against {background}.")
    if "coverage" in kinds:
        scale = "the spike-in" if any(call.filters.spike_in for call in calls) else "the sample"
        sentences.append(f"Coverage tracks give the fragment pileup per million usable fragments of {scale}.")
    return " ".join(sentences)


def _sentences(step: Callable[[PeakCall], str | None], calls: list[PeakCall]) -> list[str]:
    """`step` gives a sentence without its full stop or first capital, or None if that step was not taken."""
    samples_by_text: dict[str | None, dict[str, None]] = {}
    for call in calls:
        samples_by_text.setdefault(step(call), {}).update(dict.fromkeys(call.treatments))
    if len(samples_by_text) == 1:
        return [f"{text[0].upper()}{text[1:]}." for text in samples_by_text if text]
    return [f"For {_some_of(list(samples))}, {text}." for text, samples in samples_by_text.items() if text]


def _filtering(call: PeakCall) -> str:
    filters = call.filters
    mapq = f" and, where the aligner gave one, at MAPQ ≥ {filters.min_mapq}" if filters.min_mapq else ""
    clipped = " (but for any pairs that read into the adapter, which were kept)" if call.paired_treatment else ""
    return f"alignments were filtered with ENCODE's flags{clipped}{mapq}; {_DUPLICATES[filters.duplicates]}"


def _sizes(call: PeakCall) -> str | None:
    if not (call.paired or call.paired_treatment) or not call.filters.max_fragment:  # the first release had no limit
        return None
    shortest = f"under {call.filters.min_fragment:,} or " if call.filters.min_fragment else ""
    return f"pairs that span {shortest}over {call.filters.max_fragment:,} bp were dropped"


def _excluded(call: PeakCall) -> str | None:
    if not (pattern := call.filters.exclude) or pattern in call.unmatched_patterns:
        return None
    return f"chromosomes that match “{pattern}” were left out"


def _spike_in(call: PeakCall) -> str | None:
    if not (pattern := call.filters.spike_in) or pattern in call.unmatched_patterns:
        return None
    return f"reads on the spike-in's chromosomes, which match “{pattern}”, were counted and then left out"


def _organelles(call: PeakCall) -> str | None:
    if not call.organelles_dropped:
        return None
    return f"reads on organelle DNA ({_listed(call.organelles_dropped)}) were dropped"


def _cut_sites(call: PeakCall) -> str | None:
    if not ASSAYS[call.filters.assay].cut_sites:
        return None
    shift = "were shifted by +4 and −5 bp" if call.filters.tn5_shift else "came already shifted"
    return (
        f"ATAC-seq reads {shift}, and peaks and their summits were called on {CUT_SITE_WIDTH} bp around each cut site"
    )


def _calling(call: PeakCall) -> str:
    ((measure, level),) = call.cutoff.items()
    inputs = "against pooled inputs" if call.controls else "with no input"
    return f"peaks were called with MACS3 {call.macs3} (Zhang et al. 2008) {inputs} at {measure[0]} < {level:g}"


def _broad(call: PeakCall) -> str | None:
    if not ASSAYS[call.filters.assay].broad:
        return None
    return f"broad marks were called with --broad --broad-cutoff {max(BROAD_CUTOFF, *call.cutoff.values()):g}"


def _background(call: PeakCall) -> str | None:
    return "the background was the genome-wide mean (--nolambda)" if call.background == "genome" else None


def _some_of(names: list[str]) -> str:
    if len(names) <= _MOST_NAMES:
        return _listed(names)
    return f"{len(names)} samples, such as {_listed(names[:2])}"


def _listed(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last
