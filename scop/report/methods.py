"""A methods paragraph to paste into a paper, and the works that it cites."""

from scop.records.assays import BROAD_CUTOFF, CUT_SITE_WIDTH
from scop.records.joint import JointSummary
from scop.records.peaks import PeakCall
from scop.records.screen import ScreenSummary
from scop.records.signal import TRACK_UNITS
from scop.records.summary import Summary

CITATIONS = [
    "Wei Y, Ji H (2013). A survival copula mixture model for comparing two genomic rank lists. arXiv:1311.7122.",
    "Li Q, Brown JB, Huang H, Bickel PJ (2011). Measuring reproducibility of high-throughput experiments. "
    "Annals of Applied Statistics 5:1752–1779.",
]
WORKFLOW_CITATIONS = [
    "Zhang Y et al. (2008). Model-based analysis of ChIP-Seq (MACS). Genome Biology 9:R137.",
    "Landt SG et al. (2012). ChIP-seq guidelines and practices of the ENCODE and modENCODE consortia. "
    "Genome Research 22:1813–1831.",
    "Mölder F et al. (2021). Sustainable data analysis with Snakemake. F1000Research 10:33.",
]
_ESTIMATORS = {
    "correlated": "with correlated signal, fitted by conditional rank likelihood",
    "paper": "fitted by the authors' EM algorithm",
}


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


def screening(summary: ScreenSummary) -> str:
    settings = summary.settings
    windows = f"{settings.window} bp windows around their summits"
    paired = {
        "auto": f"{windows}, or as whole intervals where a list gave none",
        "summits": windows,
        "intervals": "whole intervals",
        "domains": "domains of overlapping peaks",
    }[settings.pairing]
    return "Peaks in blacklisted regions were removed. " * bool(settings.blacklist) + (
        f"Peaks were paired as {paired}. Each pair of lists was fitted with scop-chipseq {summary.versions['scop']}, "
        f"using the survival copula mixture model of Wei and Ji (2013) {_ESTIMATORS[settings.model]}. A pair's score "
        "is the geometric mean of the estimated shared parts of the two lists' strongest quarters."
    )


def comparing(summary: Summary | JointSummary) -> str:
    settings, pairing = summary.settings, summary.pairing
    ranks = " and ".join(dict.fromkeys(entry.rank for entry in summary.lists if entry.rank)) or "score"
    paired = {
        "summit windows": f"Peaks were ranked by {ranks}, cut to {settings.window} bp around their summits, and "
        "overlapping windows were paired one to one.",
        "whole intervals": f"Peaks were ranked by {ranks}, and overlapping peaks were paired one to one.",
        "domains": f"Peaks were ranked by {ranks}, and chains of overlapping peaks were joined into domains, which "
        "took each list's best score.",
    }.get(
        pairing,
        f"Genes were ranked by {ranks} and paired on {pairing}; complete tables were cut at {settings.cutoff:g}.",
    )
    sentences = [
        "Peaks in blacklisted regions were removed." * bool(settings.blacklist),
        paired,
        *(_pair_model(summary) if isinstance(summary, Summary) else [joint_model(summary)]),
        f"Loci with a global irreproducible discovery rate (Li et al. 2011) of at most {settings.threshold:g} "
        "were selected.",
        f"Bands are 95% intervals from {settings.bootstrap} bootstrap resamples." * bool(settings.bootstrap),
    ]
    return " ".join(filter(None, sentences))


def _pair_model(summary: Summary) -> list[str]:
    settings = summary.settings
    return [
        f"Lists were compared with scop-chipseq {summary.versions['scop']}, using the survival copula mixture "
        f"model of Wei and Ji (2013) {_ESTIMATORS[settings.model]}; loci absent from one list were kept as censored.",
        "The chance of an overlap was bounded by how often the two lists' peaks lay near each other without meeting."
        * (summary.cobinding and settings.model == "correlated" and summary.counts.shared_by_local_chance is not None),
    ]


def joint_model(summary: JointSummary) -> str:
    return (
        f"Three or more replicates were fitted together with scop-chipseq {summary.versions['scop']}, which extends "
        "the survival copula mixture model of Wei and Ji (2013) with a strength for each site and a sensitivity for "
        "each replicate. Loci absent from a list were kept as censored, and a locus counted as reproducible when it "
        f"was signal in at least {summary.settings.at_least} replicates."
    )
