"""What a run says to its user."""

import os
import pty
import re
import shlex
import shutil
import subprocess
from contextlib import suppress
from itertools import pairwise
from types import SimpleNamespace

import pytest

from scop.io.files import write_text
from scop.launch import display
from scop.launch.progress import Progress
from scop.records.diagnosis import Diagnosis
from scop.records.notices import Notice
from scop.records.study import Overview, Verdict
from scop.records.summaries.comparison import Finding
from scop.results.stored import read_summary
from scop.study import layout
from tests.study.studies import QUICK, TWO_REPLICATES, describe, run, tables
from tests.support import BIN, scop_process

PAIR = "results/replicates/F/rep1_vs_rep2"
LABELLED = "sample,group,control,source,label"


def test_the_demo_says_what_it_found_in_few_lines(demo):
    printed = (demo / "printed.txt").read_text()
    assert len(printed.splitlines()) < 50
    assert "Calling peaks: done" in printed
    for folder in (*demo.glob("results/replicates/*/*_vs_*"), *demo.glob("results/cobinding/*")):
        summary = read_summary(folder)
        word = f"{summary.finding.word}: " if summary.kind == "replicates" else ""
        assert f"{' against '.join(summary.names)}\n  {word}{summary.finding.headline}." in printed
    assert printed.endswith(f"Open {demo / 'results/index.html'}\n")
    assert "jobid" not in printed
    assert "jobid" in (demo / "logs/snakemake.log").read_text()


def test_a_terminal_gets_live_bars(finished):
    shutil.rmtree(finished / PAIR)
    ours, theirs = pty.openpty()
    environment, shown = os.environ | {"TERM": "xterm", "COLUMNS": "100"}, b""
    command = [BIN / "scop", "run", "--cores", "2"]
    with subprocess.Popen(command, cwd=finished, stdout=theirs, stderr=theirs, env=environment) as running:
        os.close(theirs)
        with suppress(OSError):  # a terminal's way to end
            while chunk := os.read(ours, 1 << 16):
                shown += chunk
    os.close(ours)
    text = re.sub(r"\x1b\[[\d;?]*[A-Za-z]", "", shown.decode())
    assert running.returncode == 0, text
    assert re.search(r"Comparing lists .* 0/1 .*Comparing replicates/F", text)
    assert re.search(r"Comparing lists +━+ +1/1", text)


def test_a_label_stays_text(capsys):
    label = "[bold]F[/] :smile:"
    display.findings(
        Overview([Verdict(label, Finding("good", "good", label), 1)], [Notice("x", label)], [label]), label
    )
    assert capsys.readouterr().out.count(label) == 5


def test_a_finding_gets_no_grade_and_only_an_unsound_group_a_diagnosis(capsys):
    verdicts = [Verdict("A and B", Finding("word", "plain", "They share sites"), None, graded=False)]
    diagnoses = {
        "A": Diagnosis(cause="sound", headline="All is well"),
        "B": Diagnosis(cause="unreplicated", headline="One failed", advice="Repeat it."),
    }
    display.findings(Overview(verdicts, [], [], diagnoses, {"A": "a", "B": "b"}), "page")
    assert capsys.readouterr().out == "\nA and B\n  They share sites.\nb: One failed. Repeat it.\n\nOpen page\n"


def test_a_failure_shows_its_cause_and_its_log_and_nothing_else(finished):
    (finished / "empty.tagAlign").touch()
    describe(finished, [*TWO_REPLICATES, "void,G,In,empty.tagAlign"])
    cause, log = [line for line in run(finished, status=1).splitlines() if not line.startswith("[")]
    assert cause.startswith("Error: Sample void: empty.tagAlign is empty")
    assert log == "  Log: logs/filter_reads/void.log"


def test_a_job_that_dies_without_a_word_is_named_unless_another_try_ends_well(tmp_path, capsys):
    progress = Progress()
    for job, name in enumerate(("a", "b")):
        progress.start(job, "call_peaks", f"Calling peaks for {name}", [f"logs/{name}.log"])
        progress.fail(job, "Slurm's status is TIMEOUT.", [f"logs/{name}.log"])
    progress.start(0, "call_peaks", "Calling peaks for a", ["logs/a.log"])
    progress.finish(0)
    display.failure(progress, tmp_path)
    assert capsys.readouterr().err == (
        f"Error: Calling peaks for b failed. Slurm's status is TIMEOUT.\n  Log: {tmp_path}/logs/b.log\n"
    )


def test_verbose_gives_snakemakes_output_and_a_logs_command_runs_again_by_hand(finished):
    log = finished / "logs/call_peaks/samples/rep1.log"
    before, command = tables(finished), log.read_text().splitlines()[0]
    assert "--treatment results/reads/rep1.json --control results/reads/input.json" in command
    (finished / "results/peaks/samples/rep1.narrowPeak").unlink()
    assert "macs3 callpeak" in scop_process(*shlex.split(command)[1:], cwd=finished)
    assert tables(finished) == before

    printed = run(finished, "--verbose", "--until", "release_reads")
    assert (finished / "logs/snakemake.log").read_text() in printed
    assert "Building DAG" in printed
    assert "Open" not in printed


def test_a_dry_run_ends_on_the_notes_and_says_when_nothing_would_be_compared(finished):
    describe(finished, ["rep1,F,In,rep1.bam,é", "rep2,G,In,rep2.bam", TWO_REPLICATES[2]], header=LABELLED)
    sheet = finished / "config/samples.tsv"
    sheet.write_bytes(sheet.read_text().encode("cp1252"))
    *_, on_the_sheet, nothing = run(finished, "-np").splitlines()
    assert on_the_sheet.startswith("Note: config/samples.tsv")
    assert nothing.startswith("Note: Nothing is compared.")


def test_a_dry_run_opens_with_the_study_and_lists_no_paths(finished):
    rows = [*TWO_REPLICATES, "far,G,,ENCFF000AAA", "far,G,,ENCFF000AAB"]
    printed = run(describe(finished, rows, QUICK + "cobinding: all"), "--dry-run")
    assert printed.startswith(
        "Groups\n  F (assay tf): rep1, rep2 with the control In\n  G (assay tf): far (2 files merged) with no control\n"
        "\nControls\n  In: input\n"
        "\nComparisons\n  Replicates of F: rep1 against rep2\n  Co-binding: F against G\n"
        "\nDownloads\n  ENCFF000AAA\n  ENCFF000AAB\n"
    )
    assert "results/" not in printed
    assert "up to date" not in printed


@pytest.mark.parametrize("verbose", [False, True])
def test_a_pipe_gets_a_line_every_minute(tmp_path, monkeypatch, capsys, verbose):
    monkeypatch.chdir(tmp_path)
    write_text(layout.SNAKEMAKE_LOG, "")
    progress, spoke = Progress(verbose=verbose), [0]
    second = 0
    monkeypatch.setattr(display, "time", SimpleNamespace(monotonic=lambda: second))
    with display.view_of(progress) as show:
        for second in range(600):
            if second == 200:  # until now Snakemake has been working out what to run
                progress.expect({"all": 1, "track": 2})
                progress.start(0, "track", "Writing a track", [])
            show(progress)
            if capsys.readouterr().err:
                spoke.append(second)
    assert max(b - a for a, b in pairwise([*spoke, 600])) < 60
    assert len(spoke) < 20
