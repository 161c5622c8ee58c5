"""Private. What is wrong with the reads or the settings of a peak call."""
