"""Private. Three or more lists of peaks to their exact sets and patterns."""
