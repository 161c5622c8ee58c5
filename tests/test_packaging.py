import os
import re
import sys
import tomllib
import zipfile

import yaml

from tests.study.studies import two_replicates
from tests.support import ROOT, process


def test_the_conda_environment_pins_our_dependencies_as_the_constraints_do():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = yaml.safe_load((ROOT / "envs/scop.yaml").read_text())["dependencies"][-1]["pip"]
    assert set(pins) <= set((ROOT / "constraints.txt").read_text().lower().split())
    assert [pin.split("==")[0] for pin in pins] == [re.split("[><=]", need)[0] for need in project["dependencies"]]


def test_the_rules_of_the_snakemake_workflow_catalog():
    assert all(word in (ROOT / "README.md").read_text().lower() for word in ("snakemake", "workflow"))
    assert all(any(ROOT.glob(name)) for name in ("workflow/Snakefile", "workflow/rules/*.smk", "config/README.md"))
    usage = yaml.safe_load((ROOT / ".snakemake-workflow-catalog.yml").read_text())["usage"]
    assert usage["software-stack-deployment"]["conda"] is usage["report"] is True


def test_the_wheel_runs_a_study_with_its_own_workflow(tmp_path):
    process(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    options = {"cwd": two_replicates(tmp_path / "study"), "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = process(sys.executable, "-c", "from scop.io.files import shipped; print(shipped('workflow'))", **options)
    assert where.startswith(str(tmp_path / "site"))
    process(sys.executable, "-m", "scop", "run", "--cores", 2, **options)
    assert (tmp_path / "study/results/replicates/F/rep1_vs_rep2/report.html").exists()
    process(sys.executable, "-m", "scop", "init", "--paper", "paper", **options)
