"""Private. The two-list model of Wei and Ji. docs/method.md gives its formulas."""
