"""Chromosome names across conventions: `1` is `chr1`, and `MT` and `Mito` are `chrM`."""

from collections import defaultdict
from collections.abc import Iterable

from natsort import natsorted

from scop.genome.organelles import MITOCHONDRION, bare_name, organelle_kind


def identity(name: str) -> str:
    """What all spellings of one chromosome have in common."""
    return organelle_kind(name) or bare_name(name)


def twins(names: Iterable[str]) -> list[list[str]]:
    """The sets of one file's names that would pass for a single chromosome."""
    by_identity = defaultdict(list)
    for name in sorted(names):
        by_identity[identity(name)].append(name)
    return [alike for alike in by_identity.values() if len(alike) > 1]


def shared_names(files: Iterable[Iterable[str]]) -> dict[str, str]:
    """One spelling for each name that any of the files uses, in genome order. The `chr` form wins.

    Two names in one file are two sequences, such as a host's `chr4` and a spike-in's `4`. Such names
    stay as they are, and meet only their exact spelling in the other files.
    """
    named = [set(names) for names in files]
    ambiguous = {identity(alike[0]) for names in named for alike in twins(names)}
    prefixed = {name for names in named if any(name.startswith("chr") for name in names) for name in names}
    unique = natsorted(set().union(*named), key=lambda name: (identity(name), not name.startswith("chr"), name))
    chosen: dict[str, str] = {}
    for name in unique:
        key = identity(name)
        plain = not name.lower().startswith("chr") and (key.isdigit() or key in ("x", "y", MITOCHONDRION))
        needs_prefix = plain and prefixed and name not in prefixed  # another file has the prefix, and its own has not
        chosen.setdefault(key, f"chr{key.upper()}" if needs_prefix else name)
    return {name: name if identity(name) in ambiguous else chosen[identity(name)] for name in unique}
