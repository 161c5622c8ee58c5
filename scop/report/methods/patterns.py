"""How patterns were found."""

from scop.model.patterns.fitting import ENOUGH_OF_THE_GAIN, FEWEST_LOCI_TO_CHOOSE, LEAST_GAIN, MOST_TRIED
from scop.records.lists import PairedOn
from scop.records.summaries.patterns import PatternsSummary


def finding_patterns(summary: PatternsSummary) -> str:
    if not summary.pairing:
        return "Too few lists could be used, so nothing was fitted."
    sentences = ["Peaks in blacklisted regions were removed."] if summary.settings.blacklist else []
    if summary.pairing.has_windows:
        joined = f"{summary.settings.window} bp windows around their summits"
    else:
        joined = "chains of overlaps" if summary.pairing is PairedOn.DOMAINS else "their overlaps"
    sentences.append(
        f"The peaks of {len(summary.lists)} lists were grouped into sites by {joined}, "
        f"with scop-chipseq {summary.versions['scop']}, which builds on Wei and Ji (2013)."
    )
    if summary.counts.shared < FEWEST_LOCI_TO_CHOOSE:
        return " ".join([*sentences, "Too few sites were shared for a model to be fitted."])
    sentences.append(
        "In each list, a site was absent or in the strong, middle or weak third. A latent class model of these states "
        "was fitted by EM to the sites in two lists or more, and each site was given its likeliest class, or pattern."
    )
    if summary.held_out:
        sentences.append(
            f"Up to {MOST_TRIED} patterns were scored on held-out sites. The number taken was the smallest that gave "
            f"{ENOUGH_OF_THE_GAIN:.0%} of the best gain in log likelihood over one pattern, or came within "
            f"{LEAST_GAIN} a site of it; and 1 if that gain could be chance."
        )
    else:
        sentences.append(f"The number of patterns was set to {summary.settings.patterns}.")
    return " ".join(sentences)
