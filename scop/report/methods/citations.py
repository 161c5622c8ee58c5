"""The works that a methods paragraph cites."""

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
