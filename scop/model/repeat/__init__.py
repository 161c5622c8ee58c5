"""Private. The chance that a repeat would call each locus; docs/method-replicates.md gives the formulas."""
