# A SCOP study. Edit this file and samples.tsv, then run `scop run --cores 2` in the folder above.
# README.md, beside this file, explains every key and column. Relative paths start at the study folder.

samples: config/samples.tsv

# The mappable genome in bp, or hs (GRCh38), mm, ce or dm. For hg19, write 2.7e9.
genome_size: hs

# Pairs of groups to test for co-binding, or `all`.
# cobinding:
#   - [FactorA, FactorB]

# The rest are the defaults.
cache: resources # downloads; several studies may share one folder
assay: tf # or histone, broad or atac; a column of the sheet sets it for a group
reads:
  min_mapq: 30
  duplicates: remove # or keep
  max_fragment: 2000 # bp; longer pairs are dropped
  # exclude: 'dm6_.*' # chromosomes to leave out, such as a spike-in's
  # reference: genome.fa # CRAM files are checked against it
  tn5_shift: true # for atac; false if the reads are already shifted
peaks:
  qvalue: 0.01 # or pvalue, not both
  fragment_length: auto # or a number
qc:
  pseudoreplicates: true # for ENCODE's verdict; it takes more peak calls
tracks: [fold] # bigWigs and heat maps: fold, pvalue, or [] for none, which is much quicker
# chrom_sizes: hg38.chrom.sizes # for the tracks of reads in text
model: correlated # or paper
pairing: auto # or summits; for wide peaks, intervals or domains
window: 150 # bp around each summit
threshold: 0.05 # the largest global IDR selected
at_least: 2 # of three or more replicates, those in which a site must be signal
final: joint # or best_pair
pair_reports: auto # or full, to draw every pair of more than six replicates
bootstrap: 50 # resamples for the bands
seed: 0
# blacklist: blacklist.bed # a path or a URL
