"""scop.screen"""

from collections.abc import Sequence

import pandas as pd

from scop.analysis.screen.run import screen_lists
from scop.lists.read import ListSource
from scop.loci.blacklist import Blacklist
from scop.settings import DEFAULTS, Model, Pairing, Settings


def screen(
    queries: ListSource | Sequence[ListSource],
    against: ListSource | Sequence[ListSource] | None = None,
    *,
    model: Model = DEFAULTS.model,
    window: int = DEFAULTS.window,
    pairing: Pairing = DEFAULTS.pairing,
    blacklist: ListSource | None = None,
    rank: str | int | None = None,
    better: str | None = None,
    cores: int = 1,
) -> pd.DataFrame:
    """Rank pairs of peak lists by how far their strong sites are shared: the table of pairs.tsv.

    A list that can't be used is skipped with a logged warning, and `attrs["skipped"]` of the table says why.

    Args:
        queries: paths, folders of lists, DataFrames or PyRanges.
        against: likewise, the library for each query. Without it, every pair of the queries is screened.
        cores: how many pairs to fit at once. The other settings are those of `compare`, for every list.

    Raises:
        InputError: a setting can't be used, or no pair of lists is left.
    """
    settings = Settings("cobinding", model, window, bootstrap=0, pairing=pairing)
    result = screen_lists(
        queries, against, settings, None if blacklist is None else Blacklist(blacklist), rank, better, cores
    )
    table = result.table()
    table.attrs["skipped"] = {each.name: each.text for each in result.summary.skipped}
    return table
