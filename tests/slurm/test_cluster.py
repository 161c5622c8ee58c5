import re
from pathlib import Path

import psutil
import pytest

from tests.study.studies import run, tables, two_replicates
from tests.support import BIN, process

pytestmark = pytest.mark.slurm

WITH_CLUSTER = Path(__file__).with_name("with-cluster")
# The test cluster has no accounting database, and the first poll need not wait 40 seconds.
POLLING = ["--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", "2"]


def daemons():
    return {each.pid for each in psutil.process_iter(["name"]) if re.match("slurm|munge", each.info["name"])}


def test_a_study_as_batch_jobs_gives_the_tables_of_a_local_run(tmp_path):
    local, batch, before = two_replicates(tmp_path / "local"), two_replicates(tmp_path / "on a cluster"), daemons()
    run(local)
    where = ["--account", "lab", "--partition", "chosen"]
    process(WITH_CLUSTER, tmp_path, BIN / "scop", "run", "--slurm", *where, *POLLING, cwd=batch)

    assert tables(batch) == tables(local)
    jobs = (tmp_path / "jobs.log").read_text().splitlines()
    assert len(jobs) == 8  # three to filter, two to call, two to measure, one to compare
    for job in jobs:
        assert all(fact in job.split() for fact in ("JobState=COMPLETED", "Partition=chosen", "Account=lab"))
    assert daemons() == before


def test_a_failed_job_is_tried_again_with_twice_the_memory_and_time(tmp_path):
    study = two_replicates(tmp_path / "study")
    (study / "config/samples.tsv").write_text(f"sample,group,control,source,md5\nrep1,F,,rep1.bam,{'0' * 32}\n")
    message = process(WITH_CLUSTER, tmp_path, BIN / "scop", "run", "--slurm", *POLLING, cwd=study, status=1)

    assert "Error: rep1.bam has the md5 checksum" in message
    jobs = (tmp_path / "jobs.log").read_text()
    assert re.findall(r"TimeLimit=(\d+)", jobs) == ["15", "30", "60"]
    memory = [int(amount) for amount in re.findall(r"mem=(\d+)M", jobs)]
    assert memory == [memory[0], 2 * memory[0], 4 * memory[0]]
