"""Private. The peaks or genes of several lists, matched into one table of loci."""
