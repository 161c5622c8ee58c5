"""Private. Results in memory and on disk, what they say, and the migrations of older ones."""
