"""Chromosome names across conventions: `1` is `chr1`, and `MT` is `chrM`."""

from collections.abc import Iterable

from natsort import natsorted

MITOCHONDRION = "m"


def identity(name: str) -> str:
    """What all spellings of one chromosome have in common."""
    bare = name.lower().removeprefix("chr")
    return MITOCHONDRION if bare == "mt" else bare


def common_names(names: Iterable[str]) -> dict[str, str]:
    """One spelling for each name, in genome order. The `chr` form wins where any name has it."""
    unique = natsorted(set(names), key=lambda name: (identity(name), not name.startswith("chr"), name))
    prefixed = any(name.startswith("chr") for name in unique)
    chosen: dict[str, str] = {}
    for name in unique:
        key = identity(name)
        plain = not name.lower().startswith("chr") and (key.isdigit() or key in ("x", "y", MITOCHONDRION))
        chosen.setdefault(key, f"chr{key.upper()}" if prefixed and plain else name)
    return {name: chosen[identity(name)] for name in unique}
