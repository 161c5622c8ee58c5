"""One comparison's result, in memory and as a folder."""

import os
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from scop import selections
from scop.errors import InputError
from scop.files import PARTIAL, cannot_write, read_json, write_json
from scop.tsv import EXACT, read_tsv, write_tsv

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SCHEMA_VERSION = 1

_TYPES: dict[str, object] = {
    **dict.fromkeys(("chrom", "id", "direction", "name_1", "name_2"), str),
    **dict.fromkeys(("start", "end", "summit", "list", "rank"), "int64"),
    **{f"{column}_{j}": "Int64" for column in ("start", "end", "summit") for j in (1, 2)},
}
# These keep every digit: rounding would tie scores, and move loci across a threshold.
_DIGITS = dict.fromkeys(("score_1", "score_2", "global_idr", "li_idr"), EXACT)
_OURS = ("loci.tsv", "curves.tsv", *selections.FILES, "idr.narrowPeak", "report.html", "summary.json")


@dataclass(eq=False)
class Result:
    """What `scop.compare` and `scop.load` return.

    Attributes:
        loci: a row for each locus in either list; the columns of loci.tsv.
        curves: a row for each list and rank; the columns of curves.tsv.
        summary: counts, parameters, warnings, settings and versions; the content of summary.json.
    """

    loci: pd.DataFrame = field(repr=False)
    curves: pd.DataFrame = field(repr=False)
    summary: dict[str, Any]

    def __post_init__(self) -> None:
        self.loci = self.loci.astype({name: kind for name, kind in _TYPES.items() if name in self.loci})

    def __repr__(self) -> str:
        first, second = (entry["name"] for entry in self.summary["lists"])
        counts = "{loci:,} loci, {shared:,} shared, {selected:,} selected".format(**self.summary["counts"])
        return f"<Result {first} against {second}: {counts}>"

    def plot(self) -> "Figure":
        """Both lists' curves as a Matplotlib figure: IDR for replicates, COP for co-binding."""
        from scop.report.figures import curves_side_by_side

        return curves_side_by_side(self)

    def write(self, dir: str | os.PathLike[str], *, report: bool = True) -> None:
        """Write the tables, and unless told otherwise report.html, replacing any earlier result there."""
        folder = Path(dir)
        self._protect_inputs(folder)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Nothing of an earlier result is touched until all of this one is on disk.
            with tempfile.TemporaryDirectory(PARTIAL, ".", folder) as scratch:
                self._write_files(Path(scratch), report)
                _move_in(Path(scratch), folder)
        except OSError as error:
            raise cannot_write(folder, error) from None

    def _protect_inputs(self, folder: Path) -> None:
        ours = {(folder / name).resolve() for name in _OURS}
        for entry in [*self.summary["lists"], self.summary["settings"].get("blacklist") or {}]:
            if entry.get("source") and Path(entry["source"]).resolve() in ours:
                raise InputError(
                    f"Writing to {folder} would replace the input {entry['source']}. Choose another folder."
                )

    def _write_files(self, folder: Path, report: bool) -> None:
        write_tsv(self.loci, folder / "loci.tsv", _DIGITS)
        write_tsv(self.curves, folder / "curves.tsv")
        for name, table in selections.tables(self.loci, self.summary).items():
            write_tsv(table, folder / name, _DIGITS, header=name.endswith(".tsv"))
        write_json(folder / "summary.json", self.summary)
        if report:
            from scop.report.comparison_page import write_report

            write_report(self, folder)


def _move_in(scratch: Path, folder: Path) -> None:
    # summary.json goes first and comes last, so a folder that has it is whole.
    for name in reversed(_OURS):
        (folder / name).unlink(missing_ok=True)
    for figure in folder.glob("figures/scop-*.svg"):
        figure.unlink()
    if (scratch / "figures").is_dir():
        (folder / "figures").mkdir(exist_ok=True)
    for file in sorted(scratch.rglob("*.*"), key=lambda file: file.name == "summary.json"):
        shutil.move(file, folder / file.relative_to(scratch))


def load(dir: str | os.PathLike[str]) -> Result:
    """Read back a comparison's folder.

    Raises:
        InputError: the folder is not a whole result, or a later release wrote it.
    """
    folder = Path(dir)
    try:
        summary = read_json(folder / "summary.json")
        if summary["schema_version"] > SCHEMA_VERSION:
            raise InputError(f"{folder} was written by a later release of scop-chipseq. Upgrade to open it.")
        loci, curves = (read_tsv(folder / name, _TYPES) for name in ("loci.tsv", "curves.tsv"))
        if (len(loci), len(curves)) != (summary["counts"]["loci"], sum(e["entries"] for e in summary["lists"])):
            raise ValueError("its tables are truncated, or not the ones that summary.json describes")
        for j in (1, 2):
            loci[f"name_{j}"] = loci[f"name_{j}"].where(loci[f"score_{j}"].notna())
        if "direction" in loci:
            loci["direction"] = loci["direction"].where(loci["direction"] != "NA")
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{folder} is not a whole SCOP result ({error}). Run the comparison again.") from None
    return Result(loci, curves, summary)
