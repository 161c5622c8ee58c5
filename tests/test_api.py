import json
import sys

import numpy as np
import pandas as pd
import pyranges1
import pytest

import scop
from scop.simulate.lists import peak_tables
from tests.support import REPLICATES, process


@pytest.fixture
def frames():
    return peak_tables(REPLICATES, 0)[:2]


def test_the_public_names():
    assert (
        " ".join(scop.__all__)
        == "Fit FitError InputError Result ScopError combine compare diff fit load patterns screen"
    )
    assert all(getattr(scop, name).__doc__ for name in scop.__all__)


def test_paths_frames_and_pyranges_agree_and_are_left_unchanged(replicates, frames):
    ranges = [
        pyranges1.PyRanges(f.rename(columns={"chrom": "Chromosome", "start": "Start", "end": "End"})) for f in frames
    ]
    expected = scop.compare(str(replicates[0]), replicates[1], bootstrap=0).loci
    for given in (frames, ranges):
        before = [table.copy() for table in given]
        pd.testing.assert_frame_equal(scop.compare(*given, bootstrap=0).loci, expected)
        assert all(table.equals(copy) for table, copy in zip(given, before, strict=True))


def test_fit_gives_the_same_as_compare_and_leaves_its_array(frames):
    loci = scop.compare(*frames, bootstrap=0).loci
    scores = loci[["score_1", "score_2"]].to_numpy()
    scores.flags.writeable = False
    np.testing.assert_array_equal(scop.fit(scores, bootstrap=0).cop, loci["cop"])


def test_the_library_prints_nothing_and_leaves_logging_alone(replicates, tmp_path):
    script = (
        "import logging, scop, sys; result = scop.compare(*sys.argv[1:3], bootstrap=2); result.write(sys.argv[3]);"
        "result.plot(); assert not logging.root.handlers"
    )
    assert process(sys.executable, "-c", script, *replicates, tmp_path / "out") == ""


@pytest.mark.parametrize(
    "options",
    [{"threshold": 5}, {"model": "li"}, {"window": 1.5}, {"rank": "nope"}, {"better": "up"}, {"names": list("abc")}],
    ids=str,
)
def test_a_bad_setting_raises_our_own_error(frames, options):
    with pytest.raises(scop.InputError, match=next(iter(options))):
        scop.compare(*frames, **options)


@pytest.mark.parametrize("source", ["no such file", 42, pd.DataFrame()], ids=str)
def test_a_bad_list_raises_our_own_error(frames, source):
    with pytest.raises(scop.InputError):
        scop.compare(source, frames[1])


def test_the_plot_has_a_panel_for_each_list(frames):
    figure = scop.compare(*frames, names=["one", "two"], bootstrap=0).plot()
    assert [axes.get_title() for axes in figure.axes] == ["one", "two"]


def test_a_result_is_loaded_as_it_was_written(frames, tmp_path):
    names = ["=1+1", "-x", "@a", "+b", "'=quoted", "NA", '"q"', "007", "κB"]
    frames[0].loc[frames[0].index[: len(names)], "name"] = names
    result = scop.compare(*frames, bootstrap=2)
    result.write(tmp_path, report=False)
    loaded = scop.load(tmp_path)
    pd.testing.assert_frame_equal(loaded.loci, result.loci, rtol=1e-6)
    pd.testing.assert_frame_equal(loaded.curves, result.curves, rtol=1e-6)
    assert loaded.summary == result.summary
    assert loaded.loci["name_1"].dropna().tolist()[: len(names)] == names
    assert "\t'=1+1\t" in (tmp_path / "loci.tsv").read_text()


def test_a_cut_or_later_result_is_not_loaded(frames, tmp_path):
    result = scop.compare(*frames, bootstrap=0)
    result.write(tmp_path, report=False)
    (tmp_path / "loci.tsv").write_text("".join((tmp_path / "loci.tsv").read_text().splitlines(True)[:-1]))
    with pytest.raises(scop.InputError, match="truncated"):
        scop.load(tmp_path)
    (tmp_path / "summary.json").write_text(json.dumps(result.summary | {"schema_version": 99}))
    with pytest.raises(scop.InputError, match="later release"):
        scop.load(tmp_path)
