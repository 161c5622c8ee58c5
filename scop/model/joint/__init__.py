"""Private. One model for three or more replicates; docs/joint.md gives its formulas."""
