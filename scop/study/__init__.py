"""Private. A config and a sample sheet to a checked plan of samples, peak calls and comparisons."""
