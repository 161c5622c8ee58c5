"""What `cobinding` and `differential` plan, and what they refuse."""

from pathlib import Path

import pytest

from scop import InputError
from scop.study.planning import make_plan
from tests.study.studies import describe

HEADER = "sample,group,control,source,batch,assay"


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def plan(config, samples="A1 A2 B1 B2 C1 D1", only=()):
    """A sample is its group and a digit, and then perhaps `:batch` and `:assay`."""
    cells = [word.split(":") for word in samples.split()]
    rows = [
        ",".join([name, name[:-1], "", f"http://localhost/{n}.bam", *rest]) for n, (name, *rest) in enumerate(cells)
    ]
    describe(Path(), rows, f"genome_size: hs\n{config}", HEADER)
    return make_plan({}, list(only))


def between(made):
    return [each.folder for each in made.comparisons if each.kind == "cobinding"]


def test_entries_give_their_patterns_and_each_pair_once_in_the_order_that_it_was_written():
    assert between(plan("cobinding: [[A, B, C], [B, C, D], [B, A]]")) == [
        *("patterns/A_and_B_and_C", "cobinding/B_vs_A", "cobinding/A_vs_C", "cobinding/B_vs_C"),
        *("patterns/B_and_C_and_D", "cobinding/B_vs_D", "cobinding/C_vs_D"),
    ]


def test_all_gives_patterns_from_three_groups_up_and_only_leaves_out_what_lacks_a_group():
    assert between(plan("cobinding: all", "A1")) == []
    assert between(plan("cobinding: all", "A1 B1")) == ["cobinding/A_vs_B"]
    assert between(plan("cobinding: all", "A1 B1 C1"))[0] == "patterns/all"
    assert between(plan("cobinding: all", "A1 B1 C1", only="AC")) == ["cobinding/A_vs_C"]


def test_long_names_still_give_folders_of_their_own():
    a, b, c, d = (letter * 99 for letter in "abcd")
    made = plan(f"cobinding: [[{a}, {b}, {c}], [{a}, {b}, {d}]]", f"{a}1 {b}1 {c}1 {d}1")
    for folder in between(made):
        Path(f"{folder}.log").mkdir(parents=True)


def test_a_test_and_the_tables_that_it_needs():
    made = plan("differential: [[B, A]]\nreads: {spike_in: dm6_.*}", "A1:x A2:y B1:x B2:y C1::atac")
    assert ([test.folder for test in made.tests], made.scale_by) == (["differential/B_vs_A"], "spike_in")
    tables = {table.assay: [(each.name, each.batch) for each in table.samples] for table in made.counting.tables}
    assert tables == {"tf": [("A1", "x"), ("A2", "y"), ("B1", "x"), ("B2", "y")], "atac": [("C1", "")]}
    assert plan("differential: [[B, A]]", only="A").tests == []


@pytest.mark.parametrize(("setting", "brief"), [("auto", True), ("full", False)])
def test_pseudoreplicates_go_without_figures_unless_asked(setting, brief):
    made = plan(f"pair_reports: {setting}", "A1 A2")
    assert {(each.of_halves, each.brief) for each in made.comparisons} == {(False, False), (True, brief)}


@pytest.mark.parametrize(
    ("config", "samples", "problem"),
    [
        ("cobinding: [[A, B], [B, A]]", "A1 B1", r"\[B, A\] repeats"),
        ("cobinding: [[A, B, A]]", "A1 B1", "repeats a group"),
        ("differential: [[A, B], [B, A]]", "A1 A2 B1 B2", "repeats an earlier pair"),
        ("differential: [[A, E]]", "A1 A2", "line 3: differential: 'E' is not a group"),
        ("differential: [[A, B]]", "A1 A2 B1", "B has only one sample"),
        ("differential: [[A, B]]", "A1:x A2:x B1:y B2:y", "confounded"),
        ("differential: [[A, B]]", "A1 A2 B1::atac B2", "the same assay"),
        ("scale_by: spike_in", "A1", "no spike-in is counted"),
        ("", "A1:x A1:y", "line 3: A1 has the batch 'x' above"),
        ("", "A1 A.called1", "would share a file"),
    ],
)
def test_a_fault(config, samples, problem):
    with pytest.raises(InputError, match=problem):
        plan(config, samples)
