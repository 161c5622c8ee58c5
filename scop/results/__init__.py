"""Private. Results on disk, and the migrations of older ones."""
