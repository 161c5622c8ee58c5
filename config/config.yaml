# The two analyses in Section 4 of Wei and Ji (arXiv:1311.7122), on ENCODE's hg19 alignments.
#   scop run --only NFkB           NF-κB Rep2 against Rep4 in GM10847
#   scop run --only FoxA1 FoxA2    FoxA1 against FoxA2 in HepG2, replicates pooled
# The paper called peaks with CisGenome, and this study uses MACS3. It has not been run on the real files.
# ENCODE revoked NF-κB Rep2 (ENCFF000VRJ) after the paper used it. README.md explains every key.

samples: config/samples.tsv
genome_size: 2.7e9 # hg19; MACS3's `hs` is GRCh38
peaks:
  qvalue: 0.01
pairing: summits # strict windows, as in the paper
window: 150
cobinding:
  - [FoxA1, FoxA2]

# model: paper # the paper's own estimator, in place of the default
