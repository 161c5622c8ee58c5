import os
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from tests.sources.server import serving
from tests.support import ROOT, scop_process, write_peaks

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """Real files, made by other people and so not in this repository. docs/development.md lists them."""
    folder = Path(os.environ.get("SCOP_TEST_DATA", ROOT / "../shared/data")).resolve()
    if not folder.is_dir():
        pytest.skip("no real data: set SCOP_TEST_DATA to its folder")
    return folder


@pytest.fixture(scope="session")
def made_once(tmp_path_factory):
    """Make a folder once, however many test processes ask for it. Tests must leave it as it is."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root

    def folder_of(name, make):
        with FileLock(root / f"{name}.lock"):
            if not (root / f"{name}.done").exists():
                make(root / name)
                (root / f"{name}.done").touch()
        return root / name

    return folder_of


@pytest.fixture(scope="session")
def demo(made_once):
    def make(folder):
        printed = scop_process("demo", folder, "--cores", 2)
        (folder / "printed.txt").write_text(printed)

    return made_once("the demo", make)


@pytest.fixture
def replicates(tmp_path):
    """Two simulated narrowPeak files."""
    return write_peaks(tmp_path)


@pytest.fixture
def server(monkeypatch):
    """It stands in for the ENCODE portal too, so that no test can reach the real one."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with serving() as running:
        monkeypatch.setenv("SCOP_ENCODE_URL", running.url)
        yield running
