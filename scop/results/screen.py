"""A screen's result, and its table."""

from dataclasses import dataclass

import pandas as pd

from scop.records.summaries.screen import ScreenedPair, ScreenSummary

_COLUMNS = "name_1 name_2 entries_1 entries_2 shared chance cop_1 cop_2 top_cop_1 top_cop_2 score crowded notices"


@dataclass(eq=False)
class Screen:
    pairs: list[ScreenedPair]  # best first
    summary: ScreenSummary

    def table(self) -> pd.DataFrame:
        rows = [
            (*p.names, *p.entries, p.shared, p.chance, *p.cop, *p.top_cop, p.score, p.crowded, _codes(p))
            for p in self.pairs
        ]
        return pd.DataFrame(rows, columns=_COLUMNS.split())


def _codes(pair: ScreenedPair) -> str:
    return ",".join(dict.fromkeys(notice.code for notice in pair.notices))
