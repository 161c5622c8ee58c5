"""Private. The homes of the public functions, which `scop` itself names."""
