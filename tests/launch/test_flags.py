"""Snakemake's flags and profiles, as `scop run` reads and merges them."""

import pytest

from scop import InputError
from scop.io.files import shipped, write_text
from scop.launch.internals import Command

SITE = """
cores: 3
retries: 0
default-resources: {constraint: fast, qos: short, slurm_partition: usual, tmpdir: "'/scratch'"}
set-resources: {call_peaks: {mem_mb: 9000, runtime: 5}, track: {mem_mb: 7000}}
resources: {downloads: 1}
"""


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SNAKEMAKE_PROFILE", raising=False)
    write_text(tmp_path / "site/config.yaml", SITE)


def command(line, profile="local", **place):
    return Command(line.split(), shipped("workflow") / "profiles" / profile, place)


@pytest.mark.parametrize("by_variable", [False, True])
def test_resources_are_merged_by_name_and_the_later_one_wins(monkeypatch, by_variable):
    if by_variable:
        monkeypatch.setenv("SNAKEMAKE_PROFILE", "site")
    line = "--default-resources qos=long --set-resources call_peaks:runtime=50 --resources mem_mb=20000"
    flags = command(line if by_variable else f"--profile site {line}", "slurm", slurm_partition="2026-10")._flags

    wanted = {"constraint=fast", "qos=long", "slurm_partition='2026-10'", "tmpdir='/scratch'"}
    assert wanted <= set(flags.default_resources.args)
    by_rule = {rule: dict(of.unwrapped_items()) for rule, of in flags.set_resources.items()}
    assert by_rule == {"call_peaks": {"mem_mb": 9000, "runtime": 50}, "track": {"mem_mb": 7000}}
    assert dict(flags.resources.unwrapped_items()) == {"downloads": 1, "mem_mb": 20000}
    assert (flags.executor, flags.jobs, flags.retries) == ("slurm", 50, 0)


def test_cores_come_from_the_flag_or_else_the_profile():
    assert command("--profile site")._flags.cores == 3
    assert command("--profile site --cores 5")._flags.cores == 5
    assert command("--profile none -- a b")._flags.targets == ["a", "b"]


@pytest.mark.parametrize(
    "line", ["-np", "--dry-r", "--list", "-l", "--filegraph", "-D", "--report r.html", "--lc code"]
)
def test_flags_that_only_look(line):
    assert command(line).only_looks


@pytest.mark.parametrize("line", ["", "-kp", "--report r.html --report-after-run", "--config a=-n", "--touch"])
def test_flags_that_run_jobs(line):
    assert command(line).runs_jobs


def test_a_wrong_flag_gets_one_line(capsys):
    with pytest.raises(SystemExit):
        command("--bogus")
    assert capsys.readouterr().err.count("\n") == 1
    with pytest.raises(InputError, match="number of cores"):
        command("--cores many")
