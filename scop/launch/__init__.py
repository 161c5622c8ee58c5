"""Private. Starting Snakemake on a study, and watching it."""
