"""The examples in the manual run, and its links lead somewhere."""

import re
import shlex
import shutil

import numpy as np
import pandas as pd
import pytest

from tests.support import ROOT, scop_command, write_peaks

PAGES = {
    str(path.relative_to(ROOT)): path
    for path in [*ROOT.glob("*.md"), *ROOT.glob("*/*.md")]
    if not path.relative_to(ROOT).parts[0].startswith(".")
}


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGES[page].read_text())


def commands(page):
    """Those that need no study."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match("scop (compare|idr|simulate I)", line)]


@pytest.fixture
def example_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first, second = write_peaks(tmp_path)
    for name, original in {"rep3": first, "pooled": first, "FOXA1": first, "FOXA2": second}.items():
        shutil.copy(original, f"{name}.narrowPeak")
    for lab in (1, 2):
        pd.DataFrame(
            {"gene": [f"g{n}" for n in range(900)], "pvalue": np.random.default_rng(lab).random(900) ** 4}
        ).to_csv(f"lab{lab}.csv", index=False)


@pytest.mark.usefixtures("example_files")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_python_examples(page):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert names["result"].summary["counts"]["selected"] > 0


@pytest.mark.usefixtures("example_files")
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_command_examples(page):
    for command in commands(page):
        assert scop_command(*command)


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", PAGES[page].read_text())
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []
