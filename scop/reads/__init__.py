"""Private. Alignments: check, filter and split them, measure them, and call peaks."""
