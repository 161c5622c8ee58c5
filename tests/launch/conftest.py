import shutil

import pytest

from tests.study.studies import run, two_replicates


@pytest.fixture
def finished(made_once, tmp_path):
    """A copy of a study of two replicates that has run."""
    return shutil.copytree(made_once("two replicates", lambda folder: run(two_replicates(folder))), tmp_path / "study")
