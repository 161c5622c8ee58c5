"""Heat maps from a user's own tracks, whose values are known."""

import html
import json
import re

import numpy as np
import pandas as pd
import pytest

import scop
from scop.io.bigwig import Runs, write_bigwig
from tests.support import PARTNERS, REPLICATES, read_bed, scop_command, write_peaks


def write_track(path, peaks, height, rename=str, spare=10_000):
    """1 everywhere, and `height` within 100 bp of each summit."""
    summits = {rename(name): np.sort(rows[1] + rows[9]) for name, rows in peaks.groupby(0)}
    sizes = {name: int(places[-1]) + spare for name, places in summits.items()}

    def runs(name):
        places = summits[name]
        edges = np.unique(np.clip(np.r_[0, places - 100, places + 100, sizes[name]], 0, sizes[name]))
        covered = np.searchsorted(places - 100, edges[:-1], "right") > np.searchsorted(
            places + 100, edges[:-1], "right"
        )
        return [Runs(edges, np.where(covered, height, 1.0))]

    write_bigwig(path, sizes, runs)
    return path


def spread_out(paths):
    """So that no peak lies in another's flanks."""
    tables = list(map(read_bed, paths))
    for path, table in zip(paths, tables, strict=True):
        start = (table[1] + table[9]) // 300 * 6000 + 5000
        table[1], table[2], table[9] = start, start + 200, 100
        table.to_csv(path, sep="\t", header=False, index=False)
    return tables


@pytest.fixture
def partners(tmp_path):
    lists = write_peaks(tmp_path, PARTNERS)
    first, second = spread_out(lists)
    bare = lambda name: name.removeprefix("chr")  # noqa: E731
    return lists, [write_track(tmp_path / "a.bw", first, 9), write_track(tmp_path / "b", second, 5, bare)]


def words(page):
    return html.unescape(re.sub(r"\s+", " ", re.sub("<[^>]+>", "", page.read_text())))


def test_cobinding_shows_both_factors_at_each_group_and_draws_again_without_the_tracks(partners, tmp_path):
    (lists, tracks), out = partners, tmp_path / "out"
    options = ["--kind", "cobinding", "--bootstrap", 0, "--names", "A", "$B<i>", "-o", out]
    scop_command("compare", *lists, *options, "--bigwigs", *tracks)
    groups = {(g["kind"], g["called_by"]): g for g in json.loads((out / "signal.json").read_text())["groups"]}
    centres = {key: [track["centre"] for track in group["tracks"]] for key, group in groups.items()}
    assert centres == {
        ("shared", None): [9, 5],
        ("near_miss", 1): [9, 1],
        ("own", 1): [9, 1],
        ("near_miss", 2): [1, 5],
        ("own", 2): [1, 5],
    }
    loci = scop.load(out).loci
    missed = round(loci.loc[loci["score_2"].isna(), "cop"].sum())
    assert groups["near_miss", 1]["loci"] == missed
    assert groups["own", 1]["loci"] == len(read_bed(out / "only_1.bed")) - missed
    text = words(out / "report.html")
    assert "A has a mean signal of 9.0 (1.0 in the flanks) at the shared sites" in text
    assert f"At the {missed} near misses that $B<i> did not call, it has 1.0 (1.0 in the flanks)" in text
    assert (out / "report.html").stat().st_size < 1_500_000

    for track in tracks:
        track.unlink()
    scop.load(out).write(tmp_path / "again")
    assert words(tmp_path / "again/report.html") == text
    for name in ("signal.json", "figures/scop-heat-1.svg", "figures/scop-profile-2.svg"):
        assert (tmp_path / "again" / name).read_bytes() == (out / name).read_bytes()
    scop_command("compare", *lists, *options, "--no-report")
    assert not (out / "signal.json").exists()


def test_domains_fill_the_middle_third(tmp_path):
    lists = write_peaks(tmp_path, REPLICATES)
    track = write_track(tmp_path / "a.bigWig", pd.concat(spread_out(lists)), 7)
    result = scop.compare(*lists, pairing="domains", bootstrap=0, bigwigs=[track, track])
    result.write(tmp_path / "out", report=False)
    groups = {group["kind"]: group for group in json.loads((tmp_path / "out/signal.json").read_text())["groups"]}
    assert groups["selected"]["loci"] == result.summary["counts"]["selected"]
    assert groups["selected"]["loci"] + groups["rejected"]["loci"] == len(result.loci)
    assert groups["rejected"]["tracks"][1]["profile"] == [1] * 20 + [7] * 20 + [1] * 20


def test_wrong_tracks_are_refused_before_anything_is_written(partners, tmp_path):
    lists, tracks = partners
    peaks = read_bed(lists[1])
    (tmp_path / "cut.bw").write_bytes(tracks[1].read_bytes()[:3000])
    wrong = {
        "bigwigs has 1 for 2 lists": [],
        "Can't read": [tmp_path / "absent.bw"],
        "is not a bigWig file": [lists[0]],
        "is truncated or damaged": [tmp_path / "cut.bw"],
        "shares no chromosome": [write_track(tmp_path / "other.bw", peaks, 2, "scaffold_{}".format)],
        "Give a track of the same assembly": [write_track(tmp_path / "short.bw", peaks, 2, spare=-500)],
    }
    for message, second in wrong.items():
        options = ["--bootstrap", 0, "-o", tmp_path / "out", "--bigwigs", tracks[0], *second]
        assert message in scop_command("compare", *lists, *options, status=1)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("case", [PARTNERS, REPLICATES])
def test_tracks_in_the_wrong_order_draw_a_warning_and_the_report_names_them(tmp_path, case):
    lists = write_peaks(tmp_path, case)
    tracks = [write_track(tmp_path / f"{j}.bw", peaks, 9, spare=10**6) for j, peaks in enumerate(spread_out(lists))]
    for given, warned in ((tracks, False), (tracks[::-1], True), (tracks[:1] * 2, False)):
        result = scop.compare(*lists, kind=case.kind, bootstrap=0, bigwigs=given)
        assert any(notice["code"] == "bigwigs_order" for notice in result.summary["notices"]) == warned
    result.write(tmp_path / "out")
    assert f"{tracks[0]} for rep1" in words(tmp_path / "out/report.html")
