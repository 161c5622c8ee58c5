"""The earlier home of `overlaps`, which now lives in `scop.genome.intervals`."""

from scop.genome.intervals import overlaps

__all__ = ["overlaps"]
