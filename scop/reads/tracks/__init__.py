"""Private. Signal tracks, from the filtered reads."""
