"""Whole studies in the folders, and on the sites, that users have."""

import os
import shutil
import sys
import time

import pytest

from scop import __version__
from scop.io.files import read_json, write_text
from tests.sources.server import file
from tests.study.studies import QUICK, describe, planned, run, tables, two_replicates
from tests.support import BIN, ROOT, process, scop_process, write_peaks

ODD_NAME = "-it's $2 $(touch expanded) <results>.bam"
# A cluster that exports no environment. The config and the sheet are edited while the first job waits.
SUBMIT = """#!/bin/sh
grep -q threshold config/config.yaml || { echo 'threshold: 0.3' >>config/config.yaml; echo spoilt >config/samples.tsv; }
cat "$1" >>submitted.txt
env -i HOME="$HOME" /bin/sh "$1" >>cluster.log 2>&1 &
echo $!
"""
NO_LOCKS = """
import errno, fcntl
def flock(*_): raise OSError(errno.{}, "no locks")
fcntl.flock = flock
"""


def ready_lists(folder, names=("a.narrowPeak", "b.narrowPeak")):
    folder.mkdir(exist_ok=True)
    for written, name in zip(write_peaks(folder), names, strict=True):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        written.rename(folder / name)
    return describe(folder, [f"a,F,,{names[0]}", f"b,F,,{names[1]}"])


def on_a_cluster(study, *arguments, **options):
    write_text(study / "submit", SUBMIT)
    cluster = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", "sh submit", "--jobs", 2]
    return run(study, *cluster, "--seconds-between-status-checks", 1, *arguments, **options)


def unwritable_home(folder):
    """Permissions don't stop root, but nobody can make a folder inside a file."""
    (folder / "home").touch()
    return {"HOME": str(folder / "home"), "XDG_CACHE_HOME": ""}


def test_a_cluster_that_exports_nothing_runs_the_study_as_it_was_when_the_run_began(finished, tmp_path):
    study = two_replicates(tmp_path / "on a cluster")
    (study / "rep1.bam").rename(study / ODD_NAME)
    sheet = study / "config/samples.tsv"
    left_out = "other\tG\t\tabsent.bam\n"
    sheet.write_text(sheet.read_text().replace("rep1.bam", ODD_NAME) + left_out)
    for name in ("signal", "statistics"):
        (study / f"{name}.py").write_text("raise SystemExit('imported')")
    on_a_cluster(study, "--only", "F", env=unwritable_home(tmp_path))

    assert tables(study) == tables(finished)
    assert "threshold: 0.3" in (study / "config/config.yaml").read_text()
    assert read_json(study / "results/replicates/F/rep1_vs_rep2/summary.json")["settings"]["threshold"] == 0.05
    assert '"rule": "compare"' in (study / "submitted.txt").read_text()
    assert not (study / "expanded").exists()


def test_bad_input_is_submitted_once(tmp_path):
    (tmp_path / "a.tagAlign").touch()
    message = on_a_cluster(describe(tmp_path, ["a,F,,a.tagAlign"]), "--retries", 2, status=1)
    assert "Error: Sample a: a.tagAlign is empty" in message
    assert (tmp_path / "submitted.txt").read_text().count('"rule": "filter_reads"') == 1


def test_a_folder_that_a_batch_job_would_misread_is_refused(tmp_path):
    assert "Rename the folder" in on_a_cluster(ready_lists(tmp_path / "$(touch expanded)"), status=1)


def test_ready_lists_under_results_and_from_the_future(tmp_path):
    study = ready_lists(tmp_path, ["results/peaks/a.narrowPeak", "results/peaks/samples/b.narrowPeak"])
    os.utime(study / "results/peaks/a.narrowPeak", (time.time() + 86_400,) * 2)
    before = tables(study)
    run(study)
    assert before.items() < tables(study).items()
    assert planned(study) == {}
    os.utime(study / "results/peaks/samples/b.narrowPeak")
    assert planned(study) == {"measure_peaks": 1, "compare": 1, "index": 1}


@pytest.mark.parametrize("code", ["ENOSYS", "ENOLCK"])
def test_a_file_system_without_locks(finished, tmp_path, server, code):
    write_text(tmp_path / "site/sitecustomize.py", NO_LOCKS.format(code))
    sizes = server.offer("/genome.sizes", file(b"chr1\t9000000\nchr2\t9000000\n"))
    config = finished / "config/config.yaml"
    config.write_text(config.read_text().replace("tracks: []", f"tracks: [fold]\nchrom_sizes: {sizes}"))
    run(finished, "results/tracks/samples/rep1.fold.bigWig", env={"PYTHONPATH": str(tmp_path / "site")})
    assert (finished / "results/tracks/samples/rep1.fold.bigWig").stat().st_size


def test_a_flag_that_runs_no_job_keeps_the_last_log(finished):
    log = (finished / "logs/snakemake.log").read_text()
    assert "call_peaks" in run(finished, "--list")
    run(finished, "--unlock")
    assert (finished / "logs/snakemake.log").read_text() == log


@pytest.fixture
def repository(tmp_path):
    """The workflow in a git repository, which Snakemake reads with no copy of the package beside it."""
    folder = tmp_path / "repository"
    for name in ("workflow", "envs"):
        shutil.copytree(ROOT / name, folder / name)
    write_text(folder / "scop/__init__.py", f'__version__ = "{__version__}"\n')
    process("git", "init", "--quiet", cwd=folder)
    commit(folder, "v1")
    return folder


def commit(repository, tag):
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for words in (["add", "."], [*author, "commit", "--quiet", "--message", tag], ["tag", tag]):
        process("git", *words, cwd=repository)


def deploy(study, repository, tag="v1", more=""):
    """As snakedeploy writes it."""
    write_text(
        study / "workflow/Snakefile",
        'configfile: "config/config.yaml"\n\nmodule scop:\n'
        f'    snakefile: "git+file://{repository}/workflow/Snakefile@{tag}"\n    config: config\n{more}\n'
        "use rule * from scop\n",
    )
    return study


@pytest.mark.parametrize("prefix", ["", "results/my chip"])
def test_a_study_deployed_as_a_module_from_git(finished, repository, tmp_path, prefix):
    more = f'    prefix: "{prefix}"\n' if prefix else ""
    study = deploy(two_replicates(tmp_path / "deployed"), repository, more=more)
    process(BIN / "snakemake", "--cores", 2, cwd=study)
    assert tables(study / prefix) == tables(finished)
    assert not (study / prefix / ".scop/reads").exists()
    assert "Nothing to be done" in process(BIN / "snakemake", "--dry-run", cwd=study)


def test_a_module_says_what_to_install(repository, tmp_path):
    study = deploy(describe(tmp_path / "deployed", [], QUICK), repository)
    without_scop = "import sys; sys.modules['scop'] = None; from snakemake.cli import main; main(['-n'])"
    assert "needs the Python package scop-chipseq" in process(sys.executable, "-c", without_scop, cwd=study, status=1)

    write_text(repository / "scop/__init__.py", '__version__ = "99.0"\n')
    commit(repository, "v99")
    assert "Install scop-chipseq 99.0" in process(
        BIN / "snakemake", "-n", cwd=deploy(study, repository, "v99"), status=1
    )


def test_a_folder_that_is_no_study_is_left_as_it_was(tmp_path):
    assert "There is no config/config.yaml" in scop_process("run", cwd=tmp_path, status=1)
    assert not any(tmp_path.iterdir())
