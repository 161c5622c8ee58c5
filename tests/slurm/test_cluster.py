import os
import re
from pathlib import Path

import psutil
import pytest

from scop.io.files import read_json, write_text
from tests.study.studies import TWO_REPLICATES, describe, run, tables, two_replicates
from tests.support import BIN, process

pytestmark = pytest.mark.slurm

WITH_CLUSTER = Path(__file__).with_name("with-cluster")
# The test cluster has no accounting database, and the first poll need not wait 40 seconds.
POLLING = ["--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", "2"]
ODD_NAMES = {"rep1.bam": "rep $2.bam", "rep2.bam": "it's $(touch expanded).bam", "input.bam": "-input.bam"}
SITE = "default-resources: {constraint: fast, slurm_partition: usual}\nset-resources: {call_peaks: {runtime: 77}}\n"
# Hold the queue until a job waits in it, edit the study, and let the jobs go. Each call of sbatch is noted.
EDIT_WHILE_JOBS_WAIT = """
mkdir bin
printf '#!/bin/sh\\necho "$*" >>sbatch.log\\nexec %s "$@"\\n' "$(command -v sbatch)" >bin/sbatch
chmod +x bin/sbatch
scontrol update PartitionName=chosen State=DOWN
(
    until squeue --noheader | grep -q .; do sleep 0.5; done
    echo 'threshold: 0.3' >>config/config.yaml
    echo spoilt >config/samples.tsv
    scontrol update PartitionName=chosen State=UP
) &
PATH=$PWD/bin:$PATH "$@"
"""
KILL_THE_STEP_OF_REP2 = """
import os, signal, sys
if "step" in sys.argv and "rep2" in sys.argv:
    os.kill(os.getpid(), signal.SIGKILL)  # as for want of memory
"""


def daemons():
    return {each.pid for each in psutil.process_iter(["name"]) if re.match("slurm|munge", each.info["name"])}


def slurm_run(state, study, *arguments, before=(), **options):
    return process(
        WITH_CLUSTER, state, *before, BIN / "scop", "run", "--slurm", *POLLING, *arguments, cwd=study, **options
    )


def test_batch_jobs_get_every_resource_any_file_name_and_the_config_with_which_the_run_began(tmp_path):
    local, batch, before = two_replicates(tmp_path / "local"), two_replicates(tmp_path / "on a $cluster"), daemons()
    run(local)
    for usual, odd in ODD_NAMES.items():
        (batch / usual).rename(batch / odd)
    describe(batch, [f"{row.rpartition(',')[0]},{ODD_NAMES[row.rpartition(',')[2]]}" for row in TWO_REPLICATES])
    (batch / "signal.py").write_text("raise SystemExit('imported')")
    write_text(batch / "site/config.yaml", SITE)
    resources = ["--account", "lab", "--partition", "chosen", "--profile", "site", "--default-resources", "qos=long"]
    slurm_run(tmp_path, batch, *resources, before=["bash", "-c", EDIT_WHILE_JOBS_WAIT, "-"])

    assert tables(batch) == tables(local)
    assert "threshold: 0.3" in (batch / "config/config.yaml").read_text()
    assert read_json(batch / "results/replicates/F/rep1_vs_rep2/summary.json")["settings"]["threshold"] == 0.05
    assert not (batch / "expanded").exists()
    jobs = (tmp_path / "jobs.log").read_text().splitlines()
    assert len(jobs) == 11  # three to filter; two each to call, measure and keep fragments; one to compare and to count
    for job in jobs:
        assert {"JobState=COMPLETED", "Partition=chosen", "Account=lab"} <= set(job.split())
    assert sum("TimeLimit=77" in job for job in jobs) == 2
    # This cluster has no database of QOS, and so forgets the one that a job asked for.
    submitted = (batch / "sbatch.log").read_text().splitlines()
    assert [line for line in submitted if "-C fast --qos=long" not in line] == []
    assert len(submitted) == len(jobs)
    assert daemons() == before


def test_bad_input_is_submitted_once_and_a_job_that_is_killed_again_with_twice_the_memory_and_time(tmp_path):
    study = two_replicates(tmp_path / "study")
    describe(study, [f"rep1,F,,rep1.bam,{'0' * 32}", "rep2,G,,rep2.bam,"], header="sample,group,control,source,md5")
    write_text(study / "site/sitecustomize.py", KILL_THE_STEP_OF_REP2)
    message = slurm_run(tmp_path, study, status=1, env=os.environ | {"PYTHONPATH": str(study / "site")})

    assert "Error: rep1.bam has the md5 checksum" in message
    assert "Error: Filtering the reads of rep2 failed." in message
    jobs = (tmp_path / "jobs.log").read_text()
    assert sorted(re.findall(r"TimeLimit=(\d+)", jobs)) == ["15", "15", "30", "60"]
    memory = sorted(int(amount) for amount in re.findall(r"mem=(\d+)M", jobs))
    assert memory == pytest.approx([memory[0], memory[0], 2 * memory[0], 4 * memory[0]], rel=0.01)
