"""Private. Matplotlib figures, in one look."""
