"""Private. Any file or DataFrame, read as one ranked list of peaks or of genes."""
