"""A group of three or more samples."""

from dataclasses import replace

import pandas as pd
import pytest

import scop
from scop.errors import InputError
from scop.simulate.lists import replicate_tables, write_replicates
from scop.study.planning import make_plan
from tests.study.studies import QUICK, describe, planned, run
from tests.support import TRIO


def ready_lists(folder, lists, config=""):
    case = replace(TRIO, loci=1500, pi_own=0.02, mu=(-3.3,) * lists, sensitivity=(1,) * (lists - 1) + (0.1,))
    files = write_replicates(replicate_tables(case, 0)[0], folder)
    return describe(folder, [f"{file.stem},F,,{file.name}" for file in files], QUICK + config)


def test_the_joint_fit_gives_the_final_set_and_the_ratios_count_pairs(tmp_path):
    study, results = ready_lists(tmp_path, 3), tmp_path / "results"
    assert "rep3 failed" in run(study)
    joint = results / "replicates/F/joint"
    assert (results / "final/F.narrowPeak").read_text() == (joint / "selected.narrowPeak").read_text()
    assert scop.load(joint).summary["study"]["role"] == "joint"
    assert 'href="replicates/F/joint/report.html"' in (results / "index.html").read_text()
    best = scop.load(results / "replicates/F/rep1_vs_rep2").summary["counts"]["selected"]
    assert pd.read_csv(results / "qc/groups.tsv", sep="\t")["n_true"].tolist() == [best]

    ready_config = study / "config/config.yaml"
    ready_config.write_text(ready_config.read_text() + "at_least: 3\nfinal: best_pair\n")
    assert planned(study) == {"compare": 1, "index": 1}
    run(study)
    assert scop.load(joint).summary["settings"]["at_least"] == 3
    assert len((results / "final/F.narrowPeak").read_text().splitlines()) == best


@pytest.mark.parametrize(
    ("lists", "config", "joint", "brief"),
    [
        (2, "at_least: 3", 0, 0),
        (6, "", 1, 0),
        (7, "", 1, 21),
        (7, "pair_reports: full", 1, 0),
        (7, "model: paper", 0, 0),
    ],
)
def test_what_is_planned(tmp_path, monkeypatch, lists, config, joint, brief):
    monkeypatch.chdir(ready_lists(tmp_path, lists, config))
    comparisons = make_plan({}, []).comparisons
    assert [len(each.lists) for each in comparisons if each.role == "joint"] == [lists] * joint
    assert sum(each.brief for each in comparisons) == brief


def test_at_least_more_than_a_group_has(tmp_path, monkeypatch):
    monkeypatch.chdir(ready_lists(tmp_path, 3, "at_least: 4"))
    with pytest.raises(InputError, match="at_least is 4, but F has 3 samples"):
        make_plan({}, [])
