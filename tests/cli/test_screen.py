import html
import re
import shlex
import shutil

import numpy as np
import pandas as pd
import pytest

import scop
from scop.io.files import read_json
from tests.support import scop_command, scop_process, write_bed, write_library


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    return write_library(tmp_path_factory.mktemp("library"))


@pytest.fixture(scope="module")
def partners(library):
    return scop.screen(library / "mine.narrowPeak", against=library)


def summits(path):
    peaks = pd.read_csv(path, sep="\t", header=None)
    return (peaks[1] + peaks[9]).to_numpy()


def test_a_specific_partner_comes_first_and_is_the_least_crowded(partners):
    assert " ".join(partners) == (
        "name_1 name_2 entries_1 entries_2 shared chance cop_1 cop_2 top_cop_1 top_cop_2 score crowded notices"
    )
    assert (len(partners), set(partners["name_1"])) == (9, {"mine"})
    assert partners["score"].is_monotonic_decreasing
    assert partners.loc[0, "name_2"] == "partner"
    assert partners.loc[0, "crowded"] < 0.5 < partners["crowded"][1:].min()


def test_crowded_is_the_part_of_the_shared_loci_that_over_a_quarter_of_the_others_hold(library, partners):
    loci = scop.compare(
        library / "mine.narrowPeak", library / "partner.narrowPeak", pairing="summits", bootstrap=0
    ).loci
    shared = loci.dropna(subset=["score_1", "score_2"])["summit"].to_numpy()
    holding = sum((np.abs(shared[:, None] - summits(path)) < 150).any(axis=1) for path in library.glob("busy*"))
    assert partners.loc[0, "crowded"] == np.mean(holding > 2)


@pytest.mark.parametrize("settings", [{}, {"window": 60, "rank": "signalValue"}, {"pairing": "domains"}], ids=str)
def test_a_pairs_figures_are_those_of_compare(library, tmp_path, settings):
    lists, blacklist = [library / "mine.narrowPeak", library / "busy0.narrowPeak"], tmp_path / "black.bed"
    blacklist.write_text("chr1\t0\t9000000\n")
    (row,) = scop.screen(lists, blacklist=blacklist, **settings).itertuples()
    result = scop.compare(*lists, kind="cobinding", bootstrap=0, blacklist=blacklist, **settings)
    counts, (one, two) = result.summary["counts"], result.summary["lists"]
    assert (row.shared, row.chance) == (counts["shared"], counts["shared_by_local_chance"])
    assert (row.entries_1, row.entries_2) == (one["entries"], two["entries"])
    tops = [curve["cop"].iloc[len(curve) // 4 - 1] for _, curve in result.curves.groupby("list")]
    expected = [one["cop"], two["cop"], *tops, np.sqrt(np.prod(tops))]
    np.testing.assert_allclose([row.cop_1, row.cop_2, row.top_cop_1, row.top_cop_2, row.score], expected, atol=1e-6)
    assert row.notices == ",".join(notice["code"] for notice in result.summary["notices"])
    assert np.isnan(row.crowded)


def test_lists_that_cannot_be_used_are_named_and_the_rest_finish_on_any_number_of_cores(library, partners, tmp_path):
    folder = shutil.copytree(library, tmp_path / "lists")
    peaks = pd.read_csv(library / "busy0.narrowPeak", sep="\t", header=None)
    write_bed(peaks[:5], folder / "short.bed")
    peaks[[1, 2]] += 54_321
    for name in ("moved", "moved_too"):
        write_bed(peaks, folder / f"{name}.bed")
    (folder / "broken.bed").write_text("chr1\t5\tx\n")
    (folder / "README.txt").write_text("Simulated.\n")

    printed = scop_process(
        "screen", folder / "mine.narrowPeak", "--against", folder, "--cores", 2, "-o", tmp_path, status=1
    )
    skipped = {each["name"]: each["code"] for each in read_json(tmp_path / "summary.json")["skipped"]}
    assert skipped == {
        "broken": "unreadable",
        "short": "too_short",
        "moved": "other_assembly",
        "moved_too": "other_assembly",
    }
    assert all(f"Skipped {name}: " in printed for name in skipped)
    assert "Fitting pairs: 9 of 9" in printed
    table = pd.read_csv(tmp_path / "pairs.tsv", sep="\t", keep_default_na=False)
    pd.testing.assert_frame_equal(table, partners, check_dtype=False, rtol=1e-6)
    assert {path.name for path in tmp_path.iterdir()} == {"lists", "index.html", "pairs.tsv", "summary.json"}


def test_python_tells_of_what_it_skipped(library, caplog):
    frame = pd.read_csv(library / "mine.narrowPeak", sep="\t", header=None)
    table = scop.screen(frame, against=[library / "partner.narrowPeak", library / "absent.bed"])
    assert list(table.attrs["skipped"]) == ["absent"]
    assert "absent.bed" in caplog.text


def test_with_no_pair_left_the_screen_stops(library, tmp_path):
    printed = scop_command("screen", library / "absent.bed", "--against", library, "-o", tmp_path / "out", status=1)
    assert "No pair of lists is left" in printed
    assert "absent.bed" in printed
    assert "two different lists" in scop_command("screen", library / "mine.narrowPeak", "-o", tmp_path, status=1)


def test_the_command_for_a_closer_look_runs_as_printed(library, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    odd = shutil.copy(library / "partner.narrowPeak", "it's $(odd).narrowPeak")
    scop_command("screen", library / "mine.narrowPeak", "--against", odd, "--window", 80, "--rank", 7, "-o", "out")
    (command,) = re.findall("<code>scop (.*)</code>", (tmp_path / "out/index.html").read_text())
    scop_command(*shlex.split(html.unescape(command)), "--no-report", "--bootstrap", 0)
    (row,) = pd.read_csv("out/pairs.tsv", sep="\t").itertuples()
    assert scop.load("mine_vs_it's $(odd)").summary["lists"][0]["cop"] == pytest.approx(row.cop_1, abs=1e-6)


def test_known_partners_come_first_among_real_lists(data):
    partners = {"MYC": "MAX", "NFYA": "NFYB"}
    library = data / "gm12878-peaks"
    table = scop.screen([library / f"{name}.narrowPeak.gz" for name in partners], against=library)
    assert table.groupby("name_1")["name_2"].first().to_dict() == partners
    assert table.attrs["skipped"] == {}


def test_a_range_runs_upwards_and_never_from_a_figure_to_itself(library, tmp_path):
    twin = shutil.copy(library / "mine.narrowPeak", tmp_path / "twin.narrowPeak")
    scop_command("screen", twin, "--against", library, "-o", tmp_path)
    shares = re.findall(r"<td>(\d+)%\sto\s(\d+)%</td>", (tmp_path / "index.html").read_text())
    assert shares
    assert all(int(low) < int(high) for low, high in shares)
