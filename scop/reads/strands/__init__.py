"""Private. What the two strands tell of a library: its enrichment and its fragment length."""
