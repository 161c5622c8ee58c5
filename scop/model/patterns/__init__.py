"""Private. Patterns of binding among three or more lists. docs/method-patterns.md gives the mathematics."""
