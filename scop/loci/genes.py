"""Gene tables to loci. A locus is a gene, and where the tables give directions, a gene in one direction."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from scop.lists.read import RankedList
from scop.loci.matching import ABSENT, rank_quantiles
from scop.model.ranks import Ints
from scop.records.lists import PairedOn
from scop.records.notices import Notice

_COMPLETE_ABOVE = 0.9  # a table whose p-values pass this was never cut
_NO_ID = ("", "NA", "#N/A", "---")
_NO_DIRECTION = "none"


class MatchedGenes(NamedTuple):
    table: pd.DataFrame
    paired_on: PairedOn
    sides: list[pd.DataFrame]  # each list's entries
    members: Ints  # loci × lists: the row in `sides`, or ABSENT
    measured: int | None  # the genes that every complete table holds; None if no table is complete
    left_after: list[dict[str, int]]
    notices: list[Notice]


def match_genes(lists: Sequence[RankedList], cutoff: float) -> MatchedGenes:
    scored = [ranked.rows[ranked.rows["score"].notna() & ~ranked.rows["id"].isin(_NO_ID)] for ranked in lists]
    unique = [_best_row_of_each_id(rows) for rows in scored]
    complete = [bool(rows["probability"].max() > _COMPLETE_ABOVE) for rows in scored]

    sides, left_after, n_measured = [], [], None
    notices: list[Notice] = []
    for j, ranked in enumerate(lists):
        # A gene that a complete table lacks was never measured there, which is not the same as weak.
        measured = unique[j]
        for k in (k for k in range(len(lists)) if complete[k] and k != j):
            measured = measured[measured["id"].isin(unique[k]["id"])]
        if complete[j]:
            n_measured = len(measured)
        sides.append(measured[measured["probability"] < cutoff] if complete[j] else measured)
        left_after.append(
            {
                "read": len(ranked.rows),
                "scored": len(scored[j]),
                "repeated_ids": len(unique[j]),
                "measured_in_both" if len(lists) == 2 else "measured_in_all": len(measured),
                "cutoff": len(sides[j]),
            }
        )
        notices += _about_rows(ranked.name, left_after[j])
    notices += _about_ids([rows["id"] for rows in unique], [ranked.name for ranked in lists])

    signed = [_has_directions(rows) for rows in scored]
    by_direction = sum(signed) >= 2
    if by_direction:
        sides = _with_directions(sides, signed)
        notices += (
            _about_directions(ranked.name)
            for ranked, side, has_own in zip(lists, sides, signed, strict=True)
            if len(side) and not has_own
        )
    table, members = _table(sides, ["id", "direction"] if by_direction else ["id"])
    paired_on = PairedOn.ID_AND_DIRECTION if by_direction else PairedOn.ID
    return MatchedGenes(table, paired_on, sides, members, n_measured, left_after, notices)


def _best_row_of_each_id(rows: pd.DataFrame) -> pd.DataFrame:
    """The other columns break a tie, so that the order of the rows never does."""
    keys = [column for column in ("score", "id", "direction", "p", "q") if column in rows]
    return rows.sort_values(keys, ascending=False).drop_duplicates("id")


def _has_directions(rows: pd.DataFrame) -> bool:
    return "direction" in rows and bool((rows["direction"] != _NO_DIRECTION).any())


def _with_directions(sides: Sequence[pd.DataFrame], signed: Sequence[bool]) -> list[pd.DataFrame]:
    """In a table that gives no directions, each gene takes that of the table that ranks it highest."""
    if all(signed):
        return list(sides)
    given = pd.concat(
        side.assign(quantile=rank_quantiles(side)) for side, has_own in zip(sides, signed, strict=True) if has_own
    )
    direction = given.sort_values(["quantile", "direction"]).drop_duplicates("id").set_index("id")["direction"]
    return [
        side if has_own else side.assign(direction=direction.reindex(side["id"], fill_value=_NO_DIRECTION).to_numpy())
        for side, has_own in zip(sides, signed, strict=True)
    ]


def _table(sides: Sequence[pd.DataFrame], keys: list[str]) -> tuple[pd.DataFrame, Ints]:
    entries = pd.concat([side[keys] for side in sides if len(side)] or [sides[0][keys]])
    table = entries.drop_duplicates().sort_values(keys, ignore_index=True)
    loci = pd.MultiIndex.from_frame(table)
    members = np.column_stack([pd.MultiIndex.from_frame(side[keys]).get_indexer(loci) for side in sides])
    if "direction" not in keys:
        table["direction"] = pd.Series(None, index=table.index, dtype=object)
    columns = {}
    for j, (side, rows) in enumerate(zip(sides, members.T, strict=True), 1):
        columns[f"name_{j}"] = table["id"].where(rows != ABSENT)
        columns[f"score_{j}"] = side["score"].array.take(rows, allow_fill=True)
    return pd.concat([table, pd.DataFrame(columns)], axis=1), members


def _about_rows(name: str, left: dict[str, int]) -> Iterator[Notice]:
    if unscored := left["read"] - left["scored"]:
        yield Notice("rows_left_out", f"{name}: {unscored:,} rows have no score or no id, and were left out.")
    if repeats := left["scored"] - left["repeated_ids"]:
        yield Notice("repeated_ids", f"{name}: {repeats:,} rows repeat an id. Each id keeps its best row.")
    if left["read"] == 10:
        yield Notice("ten_rows", f"{name} has ten rows, the default of edgeR and limma. Save it with n=Inf.")


def _about_directions(name: str) -> Notice:
    return Notice(
        "no_directions",
        f"{name} does not say whether its genes rise or fall, so each was taken to agree with the table that ranks it "
        "highest. To have this checked, add a column of log fold changes.",
    )


def _about_ids(ids: list[pd.Series], names: list[str]) -> Iterator[Notice]:
    for j, own in enumerate(ids[:1] if len(ids) == 2 else ids):
        others = pd.concat(ids[:j] + ids[j + 1 :]).unique()
        if own.isin(others).sum() < 0.01 * min(len(own), len(others)):
            tables = "The two tables" if len(ids) == 2 else f"{names[j]} and the other tables"
            yield Notice(
                "no_common_ids",
                f"{tables} have almost no id in common. Check that they use one kind of id (symbols or "
                "Ensembl ids, with or without versions) in one letter case.",
            )
