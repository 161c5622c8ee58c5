"""A file that holds the peaks of many factors, and says in its name column which factor each row is of."""

from urllib.parse import unquote

import numpy as np
import pandas as pd

_SAMPLE = 1000  # the rows that are looked at first, so that an ordinary list costs almost nothing
_ROWS_EACH = 10  # what a factor, or a name that is said to repeat, has on average
_PILED_UP = 0.02  # the share of rows that overlap another factor's

_CHIP_ATLAS = r"(?:^|;)Name=([^;]+?)(?:%20| )\(@"  # ID=SRX1;Name=CTCF%20(@%20K-562);Title=…
_REMAP = r"^[A-Za-z][^.]*\.([^.]*[A-Za-z][^.]*)\.[^.]"  # GSE1.CTCF.K-562
_REMAP_MERGED = r"^([^:]+):[^:]*[A-Za-z][^:]*$"  # CTCF:K-562,HeLa
_NUMBERED = r"^(.+)_peak_\d+[a-z]*$"  # CTCF_peak_1, where MACS's files were put together
_WHOLE_NAME = r"^(.*[A-Za-z].*)$"  # CTCF, as in ENCODE's clusters


def factors(peaks: pd.DataFrame) -> pd.Categorical | None:
    """Each peak's factor, or None if the peaks are one list."""
    sample = peaks["name"].iloc[:: max(len(peaks) // _SAMPLE, 1)]
    for pattern in (_CHIP_ATLAS, _REMAP, _REMAP_MERGED, _NUMBERED, _WHOLE_NAME):
        if (found := sample.str.extract(pattern, expand=False)).notna().mean() > 0.9:
            break
    else:
        return None
    if not 2 <= found.nunique() <= len(sample) * 0.7:
        return None
    codes, names = pd.factorize(peaks["name"])
    of_names = pd.Series(names, dtype=object).str.extract(pattern, expand=False).fillna("unnamed")
    if pattern == _CHIP_ATLAS:
        of_names = of_names.map(lambda name: " ".join(unquote(name).split()))
    factor = pd.Categorical(of_names).take(codes)
    if len(peaks) < _ROWS_EACH * len(factor.categories):
        return None
    # Other names may be classes of one list's peaks, such as "promoter". Those do not lie on top of each other.
    is_remap = pattern in (_REMAP, _REMAP_MERGED) and len(peaks) >= _ROWS_EACH * len(names)
    return factor if pattern == _CHIP_ATLAS or is_remap or _piled_up(peaks, factor) else None


def _piled_up(peaks: pd.DataFrame, factor: pd.Categorical) -> bool:
    """Whether peaks of different factors often overlap. A peak that is repeated for each annotation is one."""
    chrom = pd.factorize(peaks["chrom"])[0]
    order = np.lexsort([peaks["end"], peaks["start"], chrom])
    chrom, start, end, score = chrom[order], *(peaks[column].to_numpy()[order] for column in ("start", "end", "score"))
    overlaps_next = (np.diff(chrom) == 0) & (start[1:] < end[:-1])
    same_peak = (np.diff(start) == 0) & (np.diff(end) == 0) & (score[1:] == score[:-1])
    return bool((overlaps_next & ~same_peak & (np.diff(factor.codes[order]) != 0)).mean() >= _PILED_UP)
