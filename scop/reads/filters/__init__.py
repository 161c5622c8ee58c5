"""Private. Which of a sample's reads are usable, and why the others are not."""
