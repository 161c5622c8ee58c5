"""What pairing lists gives, whether they hold peaks or genes."""

from dataclasses import dataclass

import pandas as pd

from scop.model.ranks import Floats
from scop.records.notices import Notice


@dataclass
class Pairs:
    loci: pd.DataFrame  # the first columns of loci.tsv
    rule: str  # summit windows, whole intervals, domains, id, or id and direction
    left_after: list[dict[str, int]]  # for each list, how many entries each step left
    warnings: list[Notice]
    chance_overlap: float | None = None  # shared loci expected of lists scattered over the genome
    local_chance: float | None = None  # and of lists scattered within their own neighbourhoods

    @property
    def scores(self) -> Floats:
        columns = [f"score_{j + 1}" for j in range(len(self.left_after))]
        return self.loci[columns].to_numpy(dtype=float, na_value=float("nan"))
