"""Private. Where files come from: downloads, the ENCODE portal and the cache."""
