"""The examples in the manual run, and its links lead somewhere."""

import os
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from scop.simulate.counts import Experiment, simulate_counts
from scop.study.planning import make_plan
from tests.reads.alignments import read, write_bam
from tests.support import BIN, ROOT, process, scop_command, write_peaks

PAGES = {
    str(path.relative_to(ROOT)): path
    for path in [*ROOT.glob("*.md"), *ROOT.glob("*/*.md")]
    if not path.relative_to(ROOT).parts[0].startswith(".")
}
TUTORIAL = "docs/tutorial.md"


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGES[page].read_text())


def commands(page):
    """Those that need no study."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    return [
        shlex.split(line, comments=True)[1:]
        for line in lines
        if re.match("scop (compare|screen|patterns|diff|idr|simulate I)", line)
    ]


@pytest.fixture
def example_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first, second = write_peaks(tmp_path)
    for name, original in {"rep3": first, "pooled": first, "FOXA1": first, "FOXA2": second}.items():
        shutil.copy(original, f"{name}.narrowPeak")
    Path("library").mkdir()
    for name in ("FOXA2", "rep1"):
        shutil.copy(f"{name}.narrowPeak", "library")
    simulated = simulate_counts(Experiment(100), 0)
    simulated.counts.to_csv("counts.tsv", sep="\t", index=False)
    simulated.sheet.to_csv("samples.tsv", sep="\t", index=False)
    for lab in (1, 2):
        pd.DataFrame(
            {"gene": [f"g{n}" for n in range(900)], "pvalue": np.random.default_rng(lab).random(900) ** 4}
        ).to_csv(f"lab{lab}.csv", index=False)


@pytest.mark.usefixtures("example_files")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_python_examples(page):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    results = [value for value in names.values() if hasattr(value, "summary")]
    assert results
    assert all(any(result.summary["counts"].values()) for result in results)


@pytest.mark.usefixtures("example_files")
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page) and page != TUTORIAL])
def test_command_examples(page):
    for command in commands(page):
        assert scop_command(*command)


def test_the_tutorial_runs_as_written_and_shows_what_it_says(demo, tmp_path):
    """It starts from a copy of the finished demo, so its first command finds nothing left to do."""
    shutil.copytree(demo, tmp_path / "demo")
    script, path = "".join(blocks(TUTORIAL, "sh")), os.pathsep.join([str(BIN), os.defpath])
    printed = process("bash", "-ec", script, cwd=tmp_path, env=os.environ | {"PATH": path})
    assert "FactorB_rep1 is the odd one out" in printed
    assert (tmp_path / "demo/mixed/index.html").exists()
    assert (tmp_path / "my-study/config/samples.tsv").exists()


def sheets(page):
    return [block for block in blocks(page, r"(?:text|tsv|csv)") if re.match(r"sample\W+group", block)]


def paste(sheet):
    """Into a new study, with the files that it names."""
    scop_command("init")
    Path("config/samples.tsv").write_text(sheet)
    for name in map(Path, re.findall(r"(?<!\S)[\w/]+\.[\w.]+", sheet)):
        name.parent.mkdir(exist_ok=True)
        write_bam(name, [read(1)]) if name.suffix == ".bam" else name.touch()


@pytest.mark.parametrize("sheet", [pytest.param(sheet, id=page) for page in PAGES for sheet in sheets(page)])
def test_a_sheet_works_as_pasted(sheet, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paste(sheet)
    plan = make_plan({}, [])
    printed = {(row[0], row[1]) for row in map(str.split, sheet.splitlines()[1:])}
    assert {(sample.name, sample.group) for sample in plan.samples} == printed
    assert len(plan.sources) == len(sheet.splitlines()[1:])
    assert plan.comparisons


@pytest.mark.parametrize(
    ("page", "config"), [pytest.param(page, block, id=page) for page in PAGES for block in blocks(page, "yaml")]
)
def test_a_config_works_as_pasted(page, config, tmp_path, monkeypatch):
    """With its page's sheet, or else the README's. A part of a config gets the two keys that are required."""
    monkeypatch.chdir(tmp_path)
    paste((sheets(page) or sheets("README.md"))[0])
    required, given = {"samples": "config/samples.tsv", "genome_size": "hs"}, yaml.safe_load(config)
    lacking = "".join(f"{key}: {value}\n" for key, value in required.items() if key not in given)
    Path("config/config.yaml").write_text(lacking + config)
    assert make_plan({}, []).comparisons


def test_the_sheet_and_config_of_a_new_study_work_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paste((ROOT / "scop/study/templates/samples.tsv").read_text())
    assert [sample.name for sample in make_plan({}, []).samples] == ["rep1", "rep2", "input1"]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_a_file_and_to_a_heading_in_it(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page].read_text()):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text())
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], target
