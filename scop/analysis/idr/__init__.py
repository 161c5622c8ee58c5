"""Private. Standing in for the idr tool: its way of pairing peaks, and its output file."""
