"""Private. A methods paragraph to paste into a paper, and the works that it cites."""
