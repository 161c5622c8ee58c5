$schema: https://json-schema.org/draft/2020-12/schema
title: A row of the sample sheet
# Each description finishes the sentence "It must be …" in an error message.
type: object
required: [sample, group, control, source]
properties:
  sample: &name
    description: "a safe name: up to 100 letters, digits, _, - and ., starting with a letter or digit"
    type: string
    pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]{0,99}$"
  group: *name
  control:
    description: the name of a group, or empty
    type: string
  source:
    description: a path, an http(s) URL or an ENCODE file accession
    type: string
    minLength: 1
  md5:
    description: 32 hexadecimal digits, or empty
    type: string
    pattern: "^([0-9a-fA-F]{32})?$"
  fallback:
    description: a second source for the same bytes, or empty
    type: string
  type:
    description: reads, peaks or empty
    enum: [reads, peaks, ""]
  label:
    description: any text
    type: string
  rank:
    description: the name or number of a ready peak list's ranking column, or empty
    type: string
  better:
    description: high, low, far or empty
    enum: [high, low, far, ""]
  assay:
    description: tf, histone, broad, atac or empty
    type: string
  batch:
    description: any text
    type: string
