$schema: https://json-schema.org/draft/2020-12/schema
title: A SCOP study
# Each description finishes the sentence "It must be …" in an error message.
type: object
description: a list of keys and values
required: [samples, genome_size]
additionalProperties: false
properties:
  samples:
    description: the path of the sample sheet, such as config/samples.tsv
    type: string
    minLength: 1
  genome_size:
    description: the mappable genome size in bp, from 1e4 to 2e11 (hg19 is 2.7e9), or one of hs, mm, ce and dm
    anyOf:
      - { type: number, minimum: 10000, maximum: 200000000000 }
      - { enum: [hs, mm, ce, dm] }
  cache:
    description: the folder for downloads
    type: string
    minLength: 1
    default: resources
  assay:
    description: tf, histone, broad or atac
    enum: [tf, histone, broad, atac]
    default: tf
  reads:
    description: a section with the keys min_mapq, duplicates, min_fragment, max_fragment, exclude, spike_in, reference and tn5_shift
    type: object
    additionalProperties: false
    properties:
      min_mapq:
        description: a whole number from 0 to 255
        type: integer
        minimum: 0
        maximum: 255
        default: 30
      duplicates:
        description: remove, flagged or keep
        enum: [remove, flagged, keep]
        default: remove
      min_fragment:
        description: a whole number of bp from 0 to 1000000
        type: integer
        minimum: 0
        maximum: 1000000
        default: 0
      max_fragment:
        description: a whole number of bp from 50 to 1000000
        type: integer
        minimum: 50
        maximum: 1000000
        default: 2000
      exclude:
        description: a regular expression in quotes, such as 'dm6_.*|chrM'
        type: string
        minLength: 1
      spike_in:
        description: a regular expression in quotes, such as 'dm6_.*'
        type: string
        minLength: 1
      reference:
        description: the path of a FASTA file
        type: string
        minLength: 1
      tn5_shift:
        description: true, or false for ATAC-seq reads that are already shifted
        type: boolean
        default: true
  peaks:
    description: a section with the keys qvalue or pvalue, fragment_length and background
    type: object
    additionalProperties: false
    properties:
      qvalue:
        description: a number between 0 and 1
        type: number
        exclusiveMinimum: 0
        exclusiveMaximum: 1
        default: 0.01
      pvalue:
        description: a number between 0 and 1
        type: number
        exclusiveMinimum: 0
        exclusiveMaximum: 1
      fragment_length:
        description: auto, or a whole number of bp from 10 to 10000
        anyOf:
          - { type: integer, minimum: 10, maximum: 10000 }
          - { const: auto }
        default: auto
      background:
        description: auto, local or genome
        enum: [auto, local, genome]
        default: auto
  qc:
    description: a section with the key pseudoreplicates
    type: object
    additionalProperties: false
    properties:
      pseudoreplicates:
        description: true or false
        type: boolean
        default: true
  tracks:
    description: a list of fold, pvalue and coverage, such as [fold]; or [] for none
    type: array
    items: { enum: [fold, pvalue, coverage] }
    uniqueItems: true
    default: [fold]
  chrom_sizes:
    description: the path or URL of a file of chromosome names and lengths
    type: [string, "null"]
    default: null
  cobinding:
    description: all, or a list of pairs or larger sets of groups, each on a line such as "- [FoxA1, FoxA2]"
    anyOf:
      - { const: all }
      - type: array
        items: { type: array, minItems: 2, items: { type: [string, number, boolean] } }
    default: []
  differential:
    description: a list of pairs of groups, each on a line such as "- [treated, untreated]"
    type: array
    items: { type: array, minItems: 2, maxItems: 2, items: { type: [string, number, boolean] } }
    default: []
  scale_by:
    description: reads, spike_in or sites
    enum: [reads, spike_in, sites]
  fdr:
    description: a number between 0 and 1
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
    default: 0.05
  model:
    description: correlated or paper
    enum: [correlated, paper]
    default: correlated
  pairing:
    description: auto, summits, summits_first, intervals or domains
    enum: [auto, summits, summits_first, intervals, domains]
    default: auto
  select:
    description: repeat or cop
    enum: [repeat, cop]
    default: repeat
  lone_peaks:
    description: true or false
    type: boolean
    default: true
  at_least:
    description: a whole number of replicates, 2 or more, or a share of them such as 50%
    anyOf:
      - { type: integer, minimum: 2, maximum: 1000000 }
      - { type: string, pattern: '^(100|[1-9][0-9]?(\.[0-9]+)?) ?%$' }
    default: 2
  final:
    description: joint or best_pair
    enum: [joint, best_pair]
    default: joint
  pair_reports:
    description: auto or full
    enum: [auto, full]
    default: auto
  window:
    description: a whole number of bp from 1 to 10000000
    type: integer
    minimum: 1
    maximum: 10000000
    default: 150
  threshold:
    description: a number above 0 and at most 1
    type: number
    exclusiveMinimum: 0
    maximum: 1
    default: 0.05
  bootstrap:
    description: a whole number from 0 to 10000
    type: integer
    minimum: 0
    maximum: 10000
    default: 50
  seed:
    description: a whole number, 0 or more
    type: integer
    minimum: 0
    maximum: 9223372036854775807
    default: 0
  blacklist:
    description: the path or URL of a BED file
    type: [string, "null"]
    default: null
