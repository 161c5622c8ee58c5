import pandas as pd
import pytest

import scop

PEAKS = pd.DataFrame({"chrom": "chr1", "start": range(1000, 41_000, 1000)}).eval("end = start + 200")
PEAKS = PEAKS.assign(summit=PEAKS["start"] + 100, score=range(40))


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        (5, {}, "holds only 5"),
        (40, {"blacklist": PEAKS[["chrom", "start", "end"]][:30]}, "blacklist removed 30 of 40"),
        (40, {"window": 9000}, "narrower window"),
    ],
)
def test_the_step_that_left_too_few_is_named(rows, options, cause):
    notices = scop.compare(PEAKS[:rows], PEAKS[:rows], **options).summary["notices"]
    text = next(notice["text"] for notice in notices if notice["code"] == "not_fitted")
    assert cause in text
    assert ("relaxed" in text) == (not options)
