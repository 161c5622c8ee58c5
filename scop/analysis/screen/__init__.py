"""Private. The co-binding fit on many pairs of lists, each of which is read once."""
