"""How fragments were counted, and how two conditions were tested."""

from scop.records.assays import ASSAYS
from scop.records.counts import SITE_WIDTH
from scop.records.summaries.conditions import ConditionsSummary, Reference

CITATIONS = [
    "Love MI, Huber W, Anders S (2014). Moderated estimation of fold change and dispersion for RNA-seq data with "
    "DESeq2. Genome Biology 15:550.",
    "Muzellec B, Teleńczuk M, Cabeli V, Andreux M (2023). PyDESeq2: a python package for bulk RNA-seq differential "
    "expression analysis. Bioinformatics 39:btad547.",
    "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical and powerful approach to "
    "multiple testing. Journal of the Royal Statistical Society B 57:289–300.",
]

_REFERENCES: dict[Reference, str] = {
    "reads": "its usable reads",
    "spike_in": "its spike-in reads",
    "table": "its size factor in the reference counts",
}


def counting(assay: str) -> str:
    sites = "merged domains" if ASSAYS[assay].domains else f"{SITE_WIDTH} bp around the summits"
    return f"Each sample's filtered fragments were counted in the {sites} of all groups' final sets."


def testing(summary: ConditionsSummary) -> str:
    sentences = [counting(summary.assay)] if summary.assay else []
    if not summary.counts.tested:
        return " ".join([*sentences, "There were too few sites with reads to test."])
    terms = "batch and group" if summary.has_batches else "group"
    sentences.append(
        f"Each site's relative change was estimated with PyDESeq2 {summary.versions['pydeseq2']} (Love et al. 2014; "
        f"Muzellec et al. 2023), with {terms} in the design and size factors from the sites. No outliers were "
        "filtered or replaced, and fold changes were not shrunk."
    )
    if reference := _REFERENCES.get(summary.shift.reference):
        sentences.append(
            f"The overall shift was fitted by least squares, on the same design, to the log2 ratio of each sample's "
            f"size factor to {reference}. The shift and its variance were added to each site's change and variance, "
            "and the sum was given a t test with Satterthwaite's degrees of freedom."
        )
    else:
        sentences.append("No overall shift was added, and each site was given a Wald test.")
    sentences.append(
        f"Sites were called at a false discovery rate of {summary.settings.fdr:g} (Benjamini and Hochberg 1995)."
    )
    return " ".join(sentences)
