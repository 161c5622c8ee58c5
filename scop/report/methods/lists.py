"""How lists were matched and fitted."""

from scop.records.summaries.comparison import Summary
from scop.records.summaries.joint import JointSummary
from scop.records.summaries.screen import ScreenSummary

_ESTIMATORS = {
    "correlated": "with correlated signal, fitted by conditional rank likelihood",
    "paper": "fitted by the authors' EM algorithm",
}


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
