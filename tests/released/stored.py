"""What the tests of every release share."""

import json
import tarfile
from pathlib import Path

import pandas as pd

import scop
from tests.support import read_bed


def unpacked(release, name, folder):
    with tarfile.open(Path(__file__).with_name(release) / f"{name}.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder / name


def holds(new, old, values=True):
    """Every key of `old`, at any depth."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value, values) for key, value in old.items())
    if isinstance(old, list) and old and isinstance(old[0], dict):
        return all(holds(*pair, values) for pair in zip(new, old, strict=values))
    return new == old or not values


def stored_summary(folder):
    return json.loads((folder / "summary.json").read_text())


def header(path):
    return path.read_text().partition("\n")[0].split("\t")


def opened_whole(stored, again):
    """Load a stored comparison, and check that writing it `again` keeps every value and every file."""
    result = scop.load(stored)
    assert holds(result.summary, stored_summary(stored))
    assert [notice["text"] for notice in result.summary["notices"]] == result.summary["warnings"]

    result.write(again)
    assert result.summary["finding"]["headline"] in (again / "report.html").read_text()
    assert scop.load(again).summary == result.summary
    for table in (path for path in stored.iterdir() if path.suffix in (".tsv", ".bed", ".narrowPeak")):
        pd.testing.assert_frame_equal(_cells(again / table.name), _cells(table), rtol=0, atol=1)
    for table in ("loci.tsv", "curves.tsv"):
        assert (again / table).read_bytes() == (stored / table).read_bytes()
    return result


def _cells(path):
    return read_bed(path) if path.stat().st_size else pd.DataFrame()
