"""Private. Typed records, which `scop.results.stored` turns into JSON and back."""
