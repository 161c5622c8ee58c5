"""Private. The files that hold reads: BAM, CRAM, SAM, tagAlign and BEDPE."""
