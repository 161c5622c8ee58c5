"""Whether a list's peaks are sharp sites, or mark wide regions."""

import numpy as np
import pandas as pd

from scop.genome.intervals import along_genome

_WIDE = 1000  # bp
_NEAR, _ELSEWHERE = 2000, 10_000  # bp between the middles of two peaks


def wide_shares(loci: pd.DataFrame, lists: int) -> list[float]:
    """For each list, the share of its peaks that are wide, or that lie beside another as the pieces of a region do."""
    chrom = pd.factorize(loci["chrom"])[0]
    peaks = (
        pd.DataFrame({"chrom": chrom, "start": loci[f"start_{j}"], "end": loci[f"end_{j}"]})
        for j in range(1, lists + 1)
    )
    return [_wide_share(each.dropna()) for each in peaks]


def _wide_share(peaks: pd.DataFrame) -> float:
    if peaks.empty:
        return 0.0
    widths = (peaks["end"] - peaks["start"]).to_numpy(dtype=np.int64)
    middles = along_genome(peaks, "start") + widths // 2
    ordered = np.sort(middles)

    def peaks_around(places: np.ndarray) -> np.ndarray:
        return np.searchsorted(ordered, places + _NEAR) - np.searchsorted(ordered, places - _NEAR)

    # In a small genome or a long list, peaks have neighbours by chance. A place further off shows how often.
    beside_another, by_chance = peaks_around(middles) > 1, peaks_around(middles + _ELSEWHERE) > 0
    narrow = widths < _WIDE
    pieces = max((narrow & beside_another).mean() - (narrow & by_chance).mean(), 0)
    return round(float((~narrow).mean() + pieces), 3)
