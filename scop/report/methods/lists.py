"""How lists were matched and fitted."""

from collections.abc import Iterator, Sequence

from scop.findings.words import in_words
from scop.records.lists import PairedOn
from scop.records.summaries.comparison import Summary

ESTIMATORS = {
    "correlated": "with correlated signal, fitted by conditional rank likelihood",
    "paper": "fitted by the authors' EM algorithm",
}


def comparing(summary: Summary) -> str:
    return " ".join([*_before_fitting(summary), *_fitting(summary)])


def comparing_all(summaries: Sequence[tuple[str, Summary]]) -> str:
    """The methods of many comparisons, each given with its subject. A sentence true of only some names those."""
    # How the peaks were matched comes first for every subject, and then how the lists were fitted.
    subjects: dict[str, dict[str, None]] = {}
    for part in (_before_fitting, _fitting):
        for subject, summary in summaries:
            for sentence in part(summary):
                subjects.setdefault(sentence, {})[subject] = None
    everyone = {subject for subject, _ in summaries}
    return " ".join(
        sentence if whose.keys() == everyone else f"For {in_words(list(whose))}: {sentence[0].lower()}{sentence[1:]}"
        for sentence, whose in subjects.items()
    )


def _before_fitting(summary: Summary) -> Iterator[str]:
    if summary.settings.blacklist:
        yield "Peaks in blacklisted regions were removed."
    yield _matching(summary)


def _fitting(summary: Summary) -> Iterator[str]:
    settings = summary.settings
    if not summary.fitted:
        yield "The model (after Wei and Ji 2013) could not be fitted, so nothing was selected."
        return
    yield from _models(summary)
    if settings.select == "repeat":
        yield (
            "Loci were selected so that a repeat of the experiment is expected to miss at most "
            f"{100 * settings.threshold:g}% of them (a global irreproducible discovery rate; Li et al. 2011)."
        )
    else:
        yield (
            f"Loci with a global irreproducible discovery rate (Li et al. 2011) of at most {settings.threshold:g} "
            "were selected."
        )
    if settings.select == "repeat" and settings.at_least > 2:
        yield f"A selected locus had to be in at least {settings.at_least} lists."
    elif not settings.lone_peaks:
        yield "A selected locus had to be in at least two lists."
    if settings.bootstrap:
        yield f"Bands are 95% intervals from {settings.bootstrap} bootstrap resamples."


def _matching(summary: Summary) -> str:
    settings = summary.settings
    ranks = " and ".join(dict.fromkeys(entry.rank for entry in summary.lists if entry.rank)) or "score"
    if summary.pairing.of_genes:
        cut = f"complete tables were cut at {settings.cutoff:g}"
        return f"Genes were ranked by {ranks} and paired on {summary.pairing}; {cut}."
    windows = f"cut to {settings.window} bp around their summits, and overlapping windows were paired one to one"
    paired = {
        PairedOn.SUMMITS: windows,
        PairedOn.SUMMITS_FIRST: f"{windows}; a peak left over then joined the nearest locus if either's summit lay "
        "inside the other's peak",
        PairedOn.INTERVALS: "and overlapping peaks were paired one to one",
        PairedOn.DOMAINS: "and chains of overlapping peaks were joined into domains, which took each list's best score",
    }
    if not summary.is_pair or summary.warns_of("wide_list"):
        paired[PairedOn.DOMAINS] = (
            "and overlapping peaks were joined into domains, which no one list could widen by itself; a domain took "
            "each list's best score"
        )
    return f"Peaks were ranked by {ranks}, {paired[summary.pairing]}."


def _models(summary: Summary) -> Iterator[str]:
    settings, program = summary.settings, f"scop-chipseq {summary.versions['scop']}"
    if summary.is_pair:
        yield (
            f"Pairs of lists were compared with {program}, using the survival copula mixture model (SCOP) of "
            f"Wei and Ji (2013) {ESTIMATORS[settings.model]}; loci absent from one list were kept as censored."
        )
    has_local_chance = summary.counts.shared_by_local_chance is not None
    if summary.kind == "cobinding" and settings.model == "correlated" and has_local_chance:
        yield "The chance of an overlap was bounded by how often peaks lay near each other without meeting."
    if summary.repeat_parameters:
        yield (
            f"Each locus's chance of being called in a repeat was estimated with {program}, from a model in which "
            "every site has one strength that each replicate reads with noise; loci absent from a list were kept as "
            "censored, as by Wei and Ji (2013)."
        )
    elif not summary.is_pair:
        yield (
            f"The replicates were fitted together with {program}, which extends the survival copula mixture model of "
            "Wei and Ji (2013) with a strength for each site and a sensitivity for each replicate. A locus counted as "
            f"reproducible when it was signal in at least {settings.at_least} replicates."
        )
