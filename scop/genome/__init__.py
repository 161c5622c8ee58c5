"""Private. Chromosome names and genome assemblies."""
