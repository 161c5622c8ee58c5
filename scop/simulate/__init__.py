"""Private. Lists and reads whose truth is known."""
