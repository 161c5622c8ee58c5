"""The report, in real Chromium."""

import numpy as np

import scop
from scop.io.bigwig import Runs, write_bigwig
from scop.io.files import read_json
from scop.simulate.patterns import PatternCase, Planted, write_factors
from tests.report.test_pages import LABEL, browser, checked  # noqa: F401
from tests.support import read_bed, warned, write_bed


def write_track(path, peaks):
    """1 everywhere, and 9 under each peak."""

    def runs(name):
        starts = np.sort(peaks.loc[peaks[0] == name, 1])
        edges = np.unique(np.r_[0, starts, starts + 200, 51_000_000])
        covered = np.searchsorted(starts, edges[:-1], "right") > np.searchsorted(starts + 200, edges[:-1], "right")
        return [Runs(edges, np.where(covered, 9.0, 1.0))]

    write_bigwig(path, dict.fromkeys(sorted(set(peaks[0])), 51_000_000), runs)
    return path


def test_it_opens_with_the_patterns_in_words(five, checked):  # noqa: F811
    text = checked(five / "out/report.html", figures=4)
    first = read_json(five / "out/summary.json")["patterns"][0]
    assert text.index(f"F1 with F2: {first['loci']} sites") < text.index("The factors of each pattern")
    assert "Busy sites say little about partners. Pattern 3 holds" in text
    assert "The number of patterns is a choice" in text


def test_few_factors_lead_with_exact_sets_and_tracks_follow_their_lists(files, tmp_path, checked):  # noqa: F811
    short = write_bed(read_bed(files[4]).head(3), tmp_path / "short.narrowPeak")
    lists = [short, *files[:4]]
    tracks = [write_track(tmp_path / f"{path.stem}.bw", read_bed(path)) for path in lists]
    result = scop.patterns(lists, names=["short", LABEL, "_b", "c", "d"], bigwigs=tracks, patterns=3)
    result.write(tmp_path / "out")
    text = checked(tmp_path / "out/report.html", figures=4)
    assert text.index(f"{LABEL} with _b: {result.sets['loci'][0]} sites") < text.index("Patterns group the shared")
    assert "The signal by pattern" in text

    groups = read_json(tmp_path / "out/signal.json")["groups"]
    centres = np.array([[track["centre"] for track in group["tracks"]] for group in groups])
    assert (centres > 5).tolist() == [[True, True, False, False], [False, False, True, True], [True] * 4]
    assert "wrong order" not in text
    mixed_up = scop.patterns(files[:4], bigwigs=tracks[:0:-1], patterns=3)
    assert warned(mixed_up, "wrong order")


def test_independent_factors_are_not_called_partners(tmp_path, checked):  # noqa: F811
    write_factors(PatternCase(5, [Planted(2000, [])], 0.5), 0, tmp_path / "lists")
    scop.patterns(tmp_path / "lists").write(tmp_path / "out")
    text = checked(tmp_path / "out/report.html", figures=2)
    assert "There is no structure" in text
    assert "F1 with" not in text
