"""Two or more gene tables to loci, each censored in the tables that do not list it."""

from collections.abc import Iterator, Sequence
from functools import reduce

import pandas as pd

from scop.lists.read import RankedList
from scop.loci.pairs import Pairs
from scop.records.notices import Notice

_COMPLETE_ABOVE = 0.9
_NO_ID = ("", "NA", "#N/A", "---")


def pair_genes(lists: Sequence[RankedList], cutoff: float) -> Pairs:
    signed = all("direction" in ranked.rows for ranked in lists)
    keys = ["id", "direction"] if signed else ["id"]
    scored = [ranked.rows[ranked.rows["score"].notna() & ~ranked.rows["id"].isin(_NO_ID)] for ranked in lists]
    # A repeated id keeps its best row; the direction breaks a tie, so that row order never does.
    unique = [rows.sort_values(["score", *keys], ascending=False).drop_duplicates("id") for rows in scored]
    complete = [bool(rows["p"].max() > _COMPLETE_ABOVE) for rows in scored]

    sides, left_after, warnings = [], [], []
    for j, ranked in enumerate(lists):
        # A gene that a complete table lacks was never measured there, which is not the same as weak.
        measured = unique[j]
        for k in (k for k in range(len(lists)) if complete[k] and k != j):
            measured = measured[measured["id"].isin(unique[k]["id"])]
        listed = measured[measured["p"] < cutoff] if complete[j] else measured
        sides.append(listed[[*keys, "score"]].rename(columns={"score": f"score_{j + 1}"}))
        left_after.append(
            {
                "read": len(ranked.rows),
                "scored": len(scored[j]),
                "repeated_ids": len(unique[j]),
                "measured_in_both" if len(lists) == 2 else "measured_in_all": len(measured),
                "cutoff": len(listed),
            }
        )
        if unscored := len(ranked.rows) - len(scored[j]):
            warnings.append(
                Notice("rows_left_out", f"{ranked.name}: {unscored:,} rows have no score or no id, and were left out.")
            )
        if repeats := len(scored[j]) - len(unique[j]):
            warnings.append(
                Notice("repeated_ids", f"{ranked.name}: {repeats:,} rows repeat an id. Each id keeps its best row.")
            )
        if len(ranked.rows) == 10:
            warnings.append(
                Notice("ten_rows", f"{ranked.name} has ten rows, the default of edgeR and limma. Save it with n=Inf.")
            )
    warnings += _about_ids([rows["id"] for rows in unique], [ranked.name for ranked in lists])

    loci = reduce(lambda a, b: a.merge(b, on=keys, how="outer"), sides).sort_values(keys, ignore_index=True)
    if not signed:
        loci.insert(1, "direction", pd.Series(None, index=loci.index, dtype=object))
    for j in range(1, len(lists) + 1):
        loci.insert(loci.columns.get_loc(f"score_{j}"), f"name_{j}", loci["id"].where(loci[f"score_{j}"].notna()))
    return Pairs(loci, " and ".join(keys), left_after, warnings)


def _about_ids(ids: list[pd.Series], names: list[str]) -> Iterator[Notice]:
    for j, own in enumerate(ids[: 1 if len(ids) == 2 else None]):
        others = pd.concat(ids[:j] + ids[j + 1 :]).unique()
        if own.isin(others).sum() < 0.01 * min(len(own), len(others)):
            tables = "The two tables" if len(ids) == 2 else f"{names[j]} and the other tables"
            yield Notice(
                "no_common_ids",
                f"{tables} have almost no id in common. Check that they use one kind of id (symbols or "
                "Ensembl ids, with or without versions) in one letter case.",
            )
