"""Lists that can't take part in a fit of replicates, and reasons to doubt those that do."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from scop.model.pair.diagnostics import run_opposite
from scop.model.ranks import MIN_ENTRIES, Floats
from scop.records.notices import Notice


def left_out(u: Floats, names: Sequence[str], longest_first: Sequence[int]) -> dict[int, Notice]:
    """The lists that can't take part, with why: a short one says nothing, and a copy confirms its original's noise."""
    entries, reasons, kept = (~np.isnan(u)).sum(axis=0), {}, list[int]()
    for j in longest_first:
        if entries[j] < MIN_ENTRIES:
            text = f"{names[j]} has too few entries to take part: {entries[j]}, where the model needs {MIN_ENTRIES}."
            reasons[j] = Notice("too_few_entries", text)
        elif originals := [names[k] for k in kept if _is_copy(u[:, j], u[:, k])]:
            reasons[j] = Notice(
                "copied_list",
                f"{names[j]} has the loci of {originals[0]} in the same order, which separate experiments never "
                "give. It was taken for a copy and left out of the fit. Check that no file is given twice.",
            )
        else:
            kept.append(j)
    return dict(sorted(reasons.items()))


def _is_copy(part: Floats, whole: Floats) -> bool:
    listed = ~np.isnan(part)
    shared = listed & ~np.isnan(whole)
    if shared.sum() < 0.9 * listed.sum():
        return False
    order = np.argsort(whole[shared])
    steps = np.sign(np.diff([part[shared][order], whole[shared][order]]))
    same_order = np.array_equal(*steps) and np.count_nonzero(steps[0]) >= MIN_ENTRIES - 1
    return bool(same_order) or np.array_equal(part, whole, equal_nan=True)


def about_orders(u: Floats, names: Sequence[str]) -> Iterator[Notice]:
    """Names the list whose order is opposite to that of the most others, if there is one."""
    opposite = np.zeros((len(names), len(names)), dtype=bool)
    listed = ~np.isnan(u.T)
    for j, k in combinations(range(len(names)), 2):
        shared = np.flatnonzero(listed[j] & listed[k])
        x, y = u[shared, j], u[shared, k]
        if len(shared) and np.ptp(x) and np.ptp(y):
            correlation, shorter = np.asarray(np.corrcoef(x, y))[0, 1], min(listed[j].sum(), listed[k].sum())
            opposite[j, k] = opposite[k, j] = run_opposite(correlation, len(shared), shorter)
    if opposite.any():
        against = opposite.sum(axis=1)
        j = max(range(len(names)), key=lambda j: (against[j], names[j]))
        others = " and ".join(names[k] for k in sorted(np.flatnonzero(opposite[j]).tolist(), key=names.__getitem__))
        yield Notice(
            "opposite_orders",
            f"{names[j]} ranks its shared loci in the opposite order to {others}, which the model can't describe: "
            "do not trust this result. Check each list's ranking column and whether high or low is better.",
        )
