"""The command, the function and their files."""

import shutil

import numpy as np
import pandas as pd
import pytest

import scop
from scop.analysis.inputs import Inputs, read_lists
from scop.api.patterns import patterns_into
from scop.findings.patterns import in_brief, main_lists
from scop.io.files import read_json
from scop.results.patterns import read_patterns_summary
from scop.settings import Settings
from scop.simulate.patterns import PatternCase, Planted, write_factors
from tests.support import read_bed, scop_command, write_bed

TABLES = ("loci", "sets", "patterns")


def table(folder, name):
    return pd.read_csv(folder / f"{name}.tsv", sep="\t")


def of_case(folder, case, **settings):
    write_factors(case, 0, folder)
    return scop.patterns(folder, **settings)


def test_planted_patterns_are_named_and_get_their_sites(five):
    found = read_json(five / "out/summary.json")["patterns"]
    assert [each["name"] for each in found[:2]] == ["F1 with F2", "F3 with F4"]
    assert found[2]["main"][0] == "F5"  # which is in no other pattern
    assert found[2]["name"].endswith("and 2 more")
    assert [each["busy"] for each in found] == [False, False, True]
    assert f"1. F1 with F2: {found[0]['loci']} sites" in (five / "printed.txt").read_text()
    loci, truth = table(five / "out", "loci").dropna(subset="pattern"), pd.read_pickle(five / "truth.pickle")
    both = pd.merge_asof(
        *(t.sort_values("summit") for t in (loci, truth)), on="summit", by="chrom", direction="nearest"
    )
    assert np.mean(both["pattern"] == both["planted"] + 1) > 0.97


def test_the_tables_agree_with_the_lists_and_each_other(five, files):
    loci, sets, patterns = (table(five / "out", name) for name in TABLES)
    names, scores = [path.stem for path in files], [f"score_{j}" for j in range(1, 6)]
    assert list(loci) == ["chrom", "start", "end", "summit", *scores, "listed_in", "pattern", "p_pattern"]
    for column, entry, path in zip(scores, read_json(five / "out/summary.json")["lists"], files, strict=True):
        assert loci[column].count() == entry["entries"] >= len(read_bed(path)) - 5  # a few fall on each other
        assert loci[column].dropna().round(4).isin(read_bed(path)[7].round(4)).all()

    listed = loci[scores].notna().set_axis(names, axis=1)
    assert (loci["listed_in"] == listed.sum(axis=1)).all()
    assert (loci["pattern"].isna() == (loci["listed_in"] == 1)).all()
    counted = listed.apply(lambda row: ",".join(row.index[row]), axis=1).value_counts()
    assert dict(sets.to_numpy().tolist()) == counted.to_dict()
    assert sets["loci"].is_monotonic_decreasing
    assert list(patterns) == ["pattern", "loci", *names]
    np.testing.assert_allclose(patterns[names], listed.groupby(loci["pattern"]).mean(), atol=1e-6)
    for number, count in patterns[["pattern", "loci"]].to_numpy():
        bed, sites = read_bed(five / f"out/pattern_{number}.bed"), loci[loci["pattern"] == number]
        assert len(bed) == count
        assert bed[[0, 1, 2]].to_numpy().tolist() == sites[["chrom", "start", "end"]].to_numpy().tolist()


def test_the_order_of_lists_and_rows_changes_nothing(five, files, tmp_path):
    order = [3, 0, 4, 2, 1]
    shuffled = [write_bed(read_bed(files[j]).sample(frac=1, random_state=j), tmp_path / files[j].name) for j in order]
    # More patterns than were planted, so that the fit has many optima to fall into.
    first, second = (scop.patterns(lists, patterns=6) for lists in (files, shuffled))
    renumbered = second.loci.rename(columns={f"score_{k}": f"score_{j + 1}" for k, j in enumerate(order, 1)})
    pd.testing.assert_frame_equal(first.loci, renumbered[first.loci.columns], check_exact=True)
    pd.testing.assert_frame_equal(first.sets, second.sets)
    pd.testing.assert_frame_equal(first.patterns, second.patterns, check_exact=True)
    assert first.summary["patterns"] == second.summary["patterns"]


def test_a_folder_loads_and_is_replaced_whole(five, files, tmp_path):
    loaded, fresh = scop.load(five / "out"), scop.patterns(five / "lists")
    assert loaded.summary == fresh.summary
    assert (loaded.summary["kind"], loaded.summary["finding"]["word"]) == ("patterns", "3 patterns")
    for name in TABLES:
        pd.testing.assert_frame_equal(getattr(loaded, name), getattr(fresh, name))

    out = shutil.copytree(five / "out", tmp_path / "out")
    scop_command("patterns", *files, "--patterns", 2, "--no-report", "-o", out)
    left = sorted(path.name for path in out.rglob("*.*"))
    assert left == ["loci.tsv", "pattern_1.bed", "pattern_2.bed", "patterns.tsv", "sets.tsv", "summary.json"]
    (out / "loci.tsv").write_text("".join((out / "loci.tsv").read_text().splitlines(keepends=True)[:9]))
    with pytest.raises(scop.InputError, match="not a whole SCOP result"):
        scop.load(out)


def test_awkward_names_leave_the_tables_sound(files, tmp_path):
    result = scop.patterns(files, names=["a,b", "a;b", "pattern", "loci", '"NA'], patterns=3)
    result.write(tmp_path, report=False)
    names = ["a;b_list", "a;b", "pattern_list", "loci_list", '"NA']
    assert [entry["name"] for entry in result.summary["lists"]] == names
    assert sum("would be misread" in warning for warning in result.summary["warnings"]) == 3
    assert list(table(tmp_path, "patterns")) == ["pattern", "loci", *sorted(names)]
    assert set(table(tmp_path, "sets")["lists"].str.split(",").explode()) == set(names)
    pd.testing.assert_frame_equal(scop.load(tmp_path).sets, result.sets)


@pytest.mark.parametrize(
    ("case", "word", "headline"),
    [
        (PatternCase(4, own_sites=12_000), "no structure", "no more than by chance"),
        (PatternCase(3, own_sites=30), "no structure", "no more than by chance"),
        (PatternCase(5, [Planted(3000, [])], 0.3), "no structure", "share sites, but form no groups"),
        (PatternCase(5, [Planted(500, [0, 1])], 0, 100), "one pattern", "One pattern, F1 with F2"),
        (PatternCase(3, [Planted(400, [0, 1]), Planted(300, [1, 2])], 0.02, 100), "one pattern", "set is F1 with F2"),
        (PatternCase(3, [Planted(30, [0, 1])], 0, 100), "too few sites", "Too few sites are shared"),
    ],
)
def test_lists_that_hold_no_more_than_one_pattern(tmp_path, case, word, headline):
    result = of_case(tmp_path, case)
    assert len(result.patterns) == min(result.summary["counts"]["shared"], 1)
    assert result.summary["finding"]["word"] == word
    assert headline in result.summary["finding"]["headline"]
    result.write(tmp_path / "out")
    assert headline in (tmp_path / "out/report.html").read_text()


def test_factors_that_seldom_meet_are_not_named_as_partners():
    listed = pd.DataFrame({"A": [1] * 7 + [0] * 3, "B": [0] * 4 + [1] * 6}, dtype=bool)
    assert main_lists(listed, {"A": 100, "B": 10}) == ["A"]
    assert main_lists(listed[4:], {"A": 100, "B": 10}) == ["B"]
    assert main_lists(listed[3:8], {"A": 100, "B": 10}) == ["B", "A"]


def test_patterns_that_no_site_takes_are_not_passed_off(tmp_path):
    result = of_case(tmp_path, PatternCase(3, [Planted(200, [0, 1])], 0, 50), patterns=20)
    assert 0 < len(result.patterns) < 20
    assert result.patterns["pattern"].tolist() == list(range(1, len(result.patterns) + 1))
    assert f"Of the 20 patterns asked for, {len(result.patterns)} came out" in " ".join(result.summary["warnings"])


@pytest.fixture
def genes(tmp_path):
    paths = [tmp_path / f"lab{n}.csv" for n in range(3)]
    for path in paths:
        pd.DataFrame({"gene": [f"g{n}" for n in range(90)], "pvalue": np.linspace(1e-6, 0.04, 90)}).to_csv(
            path, index=False
        )
    return paths


def test_lists_that_cannot_be_used_are_skipped(five, files, genes, tmp_path):
    peaks = read_bed(files[0])
    short = write_bed(peaks.head(5), tmp_path / "short.narrowPeak")
    peaks[[1, 2]] += 54_321
    moved = write_bed(peaks, tmp_path / "moved.narrowPeak")
    names = ["few", "genes", "hg38", *(path.stem for path in files)]
    lists = [short, genes[0], moved, *files]
    printed = scop_command("patterns", *lists, "--names", *names, "--no-report", "-o", tmp_path / "out", status=1)
    assert "these lists were skipped, as said above: few, genes, hg38" in printed
    skipped = read_json(tmp_path / "out/summary.json")["skipped"]
    assert [each["code"] for each in skipped] == ["too_short", "unreadable", "other_assembly"]
    for name in TABLES:
        pd.testing.assert_frame_equal(table(tmp_path / "out", name), table(five / "out", name))


def test_what_cannot_give_patterns_gets_a_message(files, genes, tmp_path):
    for arguments, message in [
        (files[:2], "and got 2. For two, use `scop compare --kind cobinding`"),
        ([*files[:2], files[0]], "3 different lists"),
        (genes, "lab2.csv lists genes"),
        ([*files, "--patterns", 51], "from 1 to 50"),
        ([*files, "--names", "a", "b", "c"], "names has 3 for 5"),
        ([*files, "--bigwigs", "a.bw"], "bigwigs has 1 for 5"),
    ]:
        assert message in scop_command("patterns", *arguments, "-o", tmp_path / "out", status=1)
    assert not (tmp_path / "out").exists()


def test_compare_finds_the_same_patterns(five, files, tmp_path):
    scop_command("compare", *files, "--kind", "cobinding", "--bootstrap", 0, "--no-report", "-o", tmp_path)
    for name in TABLES:
        pd.testing.assert_frame_equal(table(tmp_path / "patterns", name), table(five / "out", name))
    assert in_brief(read_patterns_summary(tmp_path / "patterns"))[0].startswith("They include F1 with F2: ")


def test_a_study_gets_a_whole_result_when_a_factor_has_no_peaks(files, tmp_path):
    (empty := tmp_path / "none.narrowPeak").touch()
    summary = patterns_into(tmp_path / "out", Inputs(read_lists([*files[:2], empty])), Settings())
    assert read_patterns_summary(tmp_path / "out") == summary
    assert (summary.finding.word, [each.name for each in summary.skipped]) == ("too few lists", ["none"])
    assert in_brief(summary) == ["Skipped: none."]
    assert scop.load(tmp_path / "out").loci.empty
    assert "and 2 could be used" in (tmp_path / "out/report.html").read_text()
