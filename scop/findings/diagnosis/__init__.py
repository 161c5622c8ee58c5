"""Private. One diagnosis for each group of replicates, from all the evidence."""
