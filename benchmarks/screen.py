"""`scop screen` on real lists: its cost beside one comparison, and where its score puts known partners."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import scop
from benchmarks.common import CORES, DATA, SCOP, against, measure, print_table, scratch

LIBRARY = DATA / "gm12878-peaks"
PARTNERS = [
    ("USF1", "USF2"),
    ("MEF2A", "MEF2C"),
    ("MYC", "MAX"),
    ("NFYA", "NFYB"),
    ("EBF1_HudsonAlpha", "EBF1_Stanford"),
]


def _costs(folder: Path) -> Iterator[list[str]]:
    query, tenfold = LIBRARY / "PU1.narrowPeak.gz", folder / "tenfold"
    tenfold.mkdir()
    for path in set(LIBRARY.glob("*.gz")) - {query}:
        for copy in range(10):
            shutil.copyfile(path, tenfold / f"{copy}-{path.name}")
    quick = ["--kind", "cobinding", "--no-report", "--bootstrap", "0", "-o", folder / "pair"]
    pair = sorted(measure(SCOP, "compare", query, LIBRARY / "YY1.narrowPeak.gz", *quick) for _ in range(3))[1]
    screens: list[list[object]] = [[query, "--against", LIBRARY], [LIBRARY], [query, "--against", tenfold]]
    few, every, many = (
        measure(SCOP, "screen", *lists, "--cores", CORES, "-o", folder / str(n)) for n, lists in enumerate(screens)
    )
    written = sum(path.stat().st_size for path in (folder / "1").rglob("*")) / 1e6
    yield ["`scop compare`, PU1 and YY1, tables alone", f"{pair.seconds:.1f}", "1", f"{pair.megabytes:.0f}", ""]
    yield [
        "PU1 against 19 lists",
        f"{few.seconds:.1f}",
        against(few.seconds / pair.seconds, ".1f", most=6),
        f"{few.megabytes:.0f}",
        "",
    ]
    # Forked workers share most of their memory with the command, so the sum of all three is an upper bound.
    memory = against((CORES + 1) * every.megabytes, ".0f", most=1000)
    ratio = against(every.seconds / pair.seconds, ".1f", most=40)
    yield ["all 190 pairs", f"{every.seconds:.1f}", ratio, f"{memory} in all", against(written, ".1f", most=5)]
    ratio = against(many.seconds / few.seconds, ".1f", most=12)
    yield ["PU1 against 190 lists", f"{many.seconds:.1f}", f"{ratio} times the 19", f"{many.megabytes:.0f}", ""]


def places(table: pd.DataFrame, query: str, partner: str) -> list[int]:
    """The partner's place among the query's, by the score, by Jaccard's index and by the share of the query."""
    rows = table[table["name_1"] == query].set_index("name_2")
    jaccard = rows["shared"] / (rows["entries_1"] + rows["entries_2"] - rows["shared"])
    return [int(by.rank(ascending=False, method="max")[partner]) for by in (rows["score"], jaccard, rows["shared"])]


def _partners() -> Iterator[list[object]]:
    pairs = [ordered for pair in PARTNERS for ordered in (pair, pair[::-1])]
    table = scop.screen([LIBRARY / f"{query}.narrowPeak.gz" for query, _ in pairs], against=LIBRARY, cores=CORES)
    return ([*pair, *places(table, *pair)] for pair in pairs)


def main() -> None:
    if not LIBRARY.is_dir():
        print(f"Skipping the screen: SCOP_TEST_DATA ({DATA}) has no gm12878-peaks.")
        return
    with scratch() as name:
        header = ["work", "seconds", "times one comparison", "MB of memory", "MB written"]
        print_table("Screening real lists", header, _costs(Path(name)))
    header = ["query", "known partner", "its place by score", "by Jaccard", "by the query's share"]
    print_table("Known partners among 19 lists", header, _partners())
