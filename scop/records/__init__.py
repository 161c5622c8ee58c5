"""Private. Typed records, which `scop.results.stored` alone turns into JSON and back."""
