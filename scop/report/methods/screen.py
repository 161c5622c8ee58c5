"""The methods paragraph of a screen."""

from scop.records.summaries.screen import ScreenSummary
from scop.report.methods.lists import ESTIMATORS


def screening(summary: ScreenSummary) -> str:
    settings = summary.settings
    windows = f"{settings.window} bp windows around their summits"
    paired = {
        "auto": f"{windows}, or as whole intervals where a list gave no summits",
        "summits": windows,
        "summits_first": f"{windows}, and those left over where either's summit lay inside the other",
        "intervals": "whole intervals",
        "domains": "domains of overlapping peaks",
    }[settings.pairing]
    sentences = ["Peaks in blacklisted regions were removed."] if settings.blacklist else []
    sentences += [
        f"Peaks were paired as {paired}.",
        f"Each pair of lists was fitted with scop-chipseq {summary.versions['scop']}, using the survival copula "
        f"mixture model of Wei and Ji (2013) {ESTIMATORS[settings.model]}.",
        "A pair's score is the geometric mean of the estimated shared parts of the two lists' strongest quarters.",
    ]
    return " ".join(sentences)
