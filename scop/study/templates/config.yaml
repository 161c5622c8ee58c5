# A SCOP study. Edit this file and samples.tsv, then run `scop run --cores 2` in the folder above.
# README.md, beside this file, explains every key and column. Relative paths start at the study folder.

samples: config/samples.tsv

# The mappable genome in bp, or hs (GRCh38), mm, ce or dm. For hg19, write 2.7e9.
genome_size: hs

# Groups to test for co-binding, or `all`. Three or more give every pair, and their patterns.
# cobinding:
#   - [FactorA, FactorB]

# Pairs of groups to test for sites that are gained or lost. Changes are the first over the second.
# differential:
#   - [Treated, Untreated]

# The rest are the defaults.
cache: resources # downloads; several studies may share one folder
assay: tf # or histone, broad or atac; a column of the sheet sets it for a group
reads:
  min_mapq: 30
  duplicates: remove # or keep; or flagged, to drop only the reads that are marked as duplicates
  min_fragment: 0 # bp; shorter pairs are dropped
  max_fragment: 2000 # bp; longer pairs are dropped
  # exclude: 'chrM' # chromosomes to leave out
  # spike_in: 'dm6_.*' # a spike-in's chromosomes, which are left out and counted
  # reference: genome.fa # CRAM files are checked against it
  tn5_shift: true # for atac; false if the reads are already shifted
peaks:
  qvalue: 0.01 # or pvalue, not both
  fragment_length: auto # or a number
  background: auto # or local; or genome, for domains wider than 10 kb with no control
qc:
  pseudoreplicates: true # for ENCODE's verdict; it takes more peak calls
tracks: [fold] # bigWigs and heat maps: any of fold, pvalue and coverage, or [] for none, which is much quicker
# chrom_sizes: hg38.chrom.sizes # for the tracks of reads in text
model: correlated # or paper
pairing: auto # or summits or summits_first; for wide peaks, intervals or domains
window: 150 # bp around each summit
threshold: 0.05 # the largest global IDR selected
select: repeat # by the chance that a repeat of the experiment calls a locus; or cop
lone_peaks: true # false never selects a locus that only one replicate has
at_least: 2 # of three or more replicates, how many must have a locus; or a share, such as 50%
final: joint # or best_pair
pair_reports: auto # or full, for figures of pseudoreplicates, and of every pair of more than six replicates
bootstrap: 50 # resamples for the bands
fdr: 0.05 # the false discovery rate of the sites that are gained or lost
# scale_by: reads # or sites; or spike_in, which is the default where there is one
seed: 0
# blacklist: blacklist.bed # a path or a URL
