"""Names of lists that the tables can hold."""

from collections.abc import Sequence

from scop.records.notices import Notice
from scop.results.patterns import PATTERN_COLUMNS, SEPARATOR, by_name


def names_for_tables(names: Sequence[str]) -> tuple[list[str], list[Notice]]:
    """Each list's name, changed only where it would be misread; and a notice of each change."""
    taken, changed = {*names, *PATTERN_COLUMNS}, {}
    for name in by_name(names):
        new = " ".join(name.replace(SEPARATOR, ";").split())
        if new != name or name in PATTERN_COLUMNS:
            while new in taken:
                new += "_list"
            taken.add(new)
            changed[name] = new
    notices = [
        Notice(
            "renamed", f"The list '{old}' is called '{new}' here, since its own name would be misread in the tables."
        )
        for old, new in changed.items()
    ]
    return [changed.get(name, name) for name in names], notices
