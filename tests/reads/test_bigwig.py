"""The bigWigs that we lay out, as two independent readers see them."""

import numpy as np
import pybigtools
import pyBigWig
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scop.io import bigwig_writer
from scop.io.bigwig import Runs, write_bigwig


def random_track(path, counts, seed, pieces=3):
    """Each chromosome's runs, which are handed to the writer in pieces."""
    rng, track = np.random.default_rng(seed), {}
    for number, count in enumerate(counts):
        edges = np.append(0, np.cumsum(rng.choice([1, 7, 40, 900], count, p=[0.3, 0.4, 0.29, 0.01])))
        track[f"c{9 - number}" * (1 + number % 3)] = Runs(edges, rng.normal(3, 4, count).astype(np.float32))

    def runs_of(name):
        edges, values = track[name]
        for rows in filter(len, np.array_split(np.arange(len(values)), pieces)):
            yield Runs(edges[rows[0] : rows[-1] + 2], values[rows])

    write_bigwig(path, {name: int(runs.edges[-1]) for name, runs in track.items()}, runs_of)
    return {name: np.repeat(runs.values, np.diff(runs.edges)) for name, runs in track.items()}


def check(path, bases):
    first, second = pyBigWig.open(str(path)), pybigtools.open(str(path))
    assert first.chroms() == second.chroms() == {name: len(values) for name, values in bases.items()}
    everything, totals = np.concatenate(list(bases.values())).astype(float), second.info()["summary"]
    assert totals["basesCovered"] == len(everything)
    assert (totals["min"], totals["max"]) == (everything.min(), everything.max())
    assert totals["sum"] == pytest.approx(everything.sum(), rel=1e-4, abs=1e-3)
    for name, values in bases.items():
        for start, end in ((0, len(values)), (len(values) * 2 // 3, len(values) * 3 // 4 + 1)):
            np.testing.assert_array_equal(first.values(name, start, end), values[start:end])
            np.testing.assert_array_equal(second.values(name, start, end, fillna=None), values[start:end])
        for width in second.zooms():
            records = list(second.zoom_records(width, name))
            assert [start for start, _, _ in records] == list(range(0, len(values), width))
            for start, end, summary in records[:: len(records) // 20 + 1]:
                inside = values[start:end].astype(float)
                assert (summary["bases_covered"], summary["min_val"], summary["max_val"]) == (
                    len(inside),
                    inside.min(),
                    inside.max(),
                )
                assert (summary["sum"], summary["sum_squares"]) == pytest.approx(
                    (inside.sum(), inside @ inside), rel=1e-4, abs=0.01
                )
        assert first.stats(name, type="max") == [values.max()]
    return second.zooms()


@settings(max_examples=15)
@given(st.lists(st.sampled_from([1, 2, 50, 1024, 1025, 5000]), min_size=1, max_size=5), st.integers(0, 99))
def test_every_base_and_every_summary_reads_back(tmp_path_factory, counts, seed):
    path = tmp_path_factory.mktemp("track") / "a.bigWig"
    check(path, random_track(path, counts, seed))


def test_an_index_of_several_levels(tmp_path, monkeypatch):
    monkeypatch.setattr(bigwig_writer, "_IN_NODE", 4)
    assert len(check(tmp_path / "a.bigWig", random_track(tmp_path / "a.bigWig", [40_000, 3, 30_000], 0))) > 3
