"""How reads were filtered, and peaks and tracks made from them."""

from scop.records.assays import BROAD_CUTOFF, CUT_SITE_WIDTH
from scop.records.peaks import PeakCall
from scop.records.summaries.signal import TRACK_UNITS


def peak_calling(calls: list[PeakCall]) -> str:
    call = calls[0]
    ((measure, level),), filters = call.cutoff.items(), call.filters
    controlled = {bool(each.controls) for each in calls}
    inputs = "against pooled inputs" + " where given" * (False in controlled) if True in controlled else "with no input"
    duplicates = "removed within each library" if filters.duplicates == "remove" else "kept"
    longest = filters.max_fragment if any(each.paired for each in calls) else None
    dropped = f"Pairs that span over {longest:,} bp were dropped. " if longest else ""
    dropped += f"Chromosomes that match “{filters.exclude}” were left out. " if filters.exclude else ""
    return (
        f"Alignments were filtered with ENCODE's flags and, where the aligner gave one, at MAPQ ≥ "
        f"{filters.min_mapq}; duplicates were {duplicates}. {dropped}Peaks were called with MACS3 {call.macs3} "
        f"(Zhang et al. 2008) {inputs} at {measure[0]} < {level:g}.{_by_assay(calls)}"
    )


def _by_assay(calls: list[PeakCall]) -> str:
    assays, text = {each.filters.assay: each.filters for each in calls}, ""
    if "broad" in assays:
        cutoff = max(BROAD_CUTOFF, *calls[0].cutoff.values())
        text += f" Broad marks were called with --broad --broad-cutoff {cutoff:g}."
    if "atac" in assays:
        shift = "were shifted by +4 and −5 bp" if assays["atac"].tn5_shift else "came already shifted"
        text += (
            f" ATAC-seq reads {shift}, those on the mitochondrion were dropped, and peaks and their summits were "
            f"called on {CUT_SITE_WIDTH} bp around each cut site."
        )
    return text


def tracks(kinds: list[str]) -> str:
    what = " and ".join(TRACK_UNITS[kind] for kind in kinds)
    return f"Signal tracks give the {what} of the fragment pileup against MACS3's local background."
