import os
import re
import resource
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil
import pytest

from tests.study.studies import QUICK, TWO_REPLICATES, describe, planned, run, simulate, tables, two_replicates
from tests.support import BIN, ROOT, process

FROM_THE_FITS = {"compare": 1, "count_fragments": 1, "index": 1}
FROM_THE_PEAKS = {"call_peaks": 2, "measure_peaks": 2, **FROM_THE_FITS}


@pytest.fixture
def finished(made_once):
    return made_once("two replicates", lambda folder: run(two_replicates(folder)))


@pytest.fixture
def moved(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "it's {moved} $here")


@contextmanager
def killed_in_the_end(folder, once_there_is):
    """A run that has got so far. On leaving, all of its processes get kill -9."""
    with subprocess.Popen([BIN / "scop", "run", "--cores", "2"], cwd=folder, stderr=subprocess.DEVNULL) as running:
        while not any(folder.glob(once_there_is)):
            assert running.poll() is None
            time.sleep(0.02)
        family = {psutil.Process(running.pid)}
        stopped = set()
        while family - stopped:  # frozen first, so that none can start another
            for member in family - stopped:
                stopped.add(member)
                with suppress(psutil.NoSuchProcess):
                    member.send_signal(signal.SIGSTOP)
                    family |= set(member.children(recursive=True))
        try:
            yield
        finally:
            for member in family:
                with suppress(psutil.NoSuchProcess):
                    member.kill()


def test_a_second_run_does_nothing_even_in_a_moved_folder(moved):
    assert "Nothing to be done" in run(moved)


def test_plain_snakemake_on_one_core_gives_the_same_tables(finished, tmp_path):
    study = two_replicates(tmp_path / "my study")
    process(BIN / "snakemake", "--directory", study, "--cores", 1, cwd=ROOT, env=os.environ | {"PATH": os.defpath})
    assert tables(study) == tables(finished)
    assert planned(study) == {}


@pytest.mark.parametrize(
    ("setting", "jobs"),
    [
        ("# a comment\nwindow: 150", {}),
        ("threshold: 0.01", FROM_THE_FITS),
        ("seed: 150", FROM_THE_FITS),  # the window's value, which must not hide it
        ("peaks: {pvalue: 0.001}", FROM_THE_PEAKS),
        ("reads: {min_mapq: 1}", {"filter_reads": 3, "keep_fragments": 2, **FROM_THE_PEAKS}),
    ],
)
def test_a_changed_setting_reruns_just_what_depends_on_it(moved, setting, jobs):
    assert planned(describe(moved, TWO_REPLICATES, QUICK + setting)) == jobs


def test_a_changed_sample_reruns_just_what_depends_on_it(moved):
    before = tables(moved)
    os.utime(simulate(moved / "rep2.bam", 9), (0, 0))  # as a copy from an archive would be dated
    assert planned(moved) == dict.fromkeys(("filter_reads", "keep_fragments", *FROM_THE_PEAKS), 1)
    run(moved)
    changed = {path.name for path, content in tables(moved).items() if content != before[path]}
    assert {"rep2.narrowPeak", "loci.tsv"} <= changed
    assert "rep1.narrowPeak" not in changed
    assert planned(moved) == {}


def test_a_run_killed_again_and_again_finishes_with_the_same_tables(finished, tmp_path):
    study = two_replicates(tmp_path)
    for sign in ("logs/filter_reads/*", "logs/call_peaks/*/*", "results/replicates/F/*/.*/loci.tsv", "logs/index.log"):
        with killed_in_the_end(study, sign):
            assert any(study.glob(".snakemake/locks/*"))
    run(study)
    assert tables(study) == tables(finished)
    assert not any(study.rglob("*.scop-partial"))


def test_the_lock_of_a_live_run_stands(tmp_path):
    with killed_in_the_end(two_replicates(tmp_path), "logs/filter_reads/*"):
        assert "Another run is at work" in run(tmp_path, status=1)
        assert any(tmp_path.glob(".snakemake/locks/*"))


def test_a_failed_write_leaves_no_half_result_and_the_next_run_finishes(finished, moved):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))  # the tables fit, and the report does not

    shutil.rmtree(moved / "results/replicates")
    assert re.search(
        r"Error: Can't write .*Free some space", run(moved, "-R", "compare", status=1, preexec_fn=small_disk)
    )
    assert not [path for path in moved.glob("results/replicates/**/*") if path.is_file()]
    run(moved)
    assert tables(moved) == tables(finished)
