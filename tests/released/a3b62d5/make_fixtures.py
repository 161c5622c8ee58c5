"""What wrote the fixtures in this folder, from simulated data.

It runs with that release first on the path: PYTHONPATH=RELEASE python make_fixtures.py FOLDER
"""

import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd

import scop
from scop.io.bigwig import Runs, write_bigwig
from scop.simulate.bam import write_alignments
from scop.simulate.cases import Case
from scop.simulate.joint_cases import JointCase
from scop.simulate.lists import peak_tables, replicate_tables, write_replicates
from scop.simulate.reads import Genome, sequence

REPLICATES = Case(700, (0.7, 0, 0, 0.3), (-3.3, -3.3), rho=0.8)
PARTNERS = Case(700, (0.55, 0.1, 0.1, 0.25), (-3.5, -3.5), 0.6, "cobinding")
TRIO = JointCase(700, 0.3, 0, (-3.3,) * 3, 0.9)
ONE_FAILED = JointCase(900, 0.3, 0.02, (-3.3,) * 4, 0.9, (1, 1, 1, 0.1))


def command(*words):
    subprocess.run([sys.executable, "-m", "scop", *map(str, words)], check=True)


def write_track(path, peaks):
    edges = np.r_[0, np.column_stack([peaks["start"], peaks["end"]]).ravel(), 400_000]
    values = np.r_[np.column_stack([np.ones(len(peaks)), peaks["signalValue"]]).ravel(), 1]
    write_bigwig(Path(path), {"chr1": 400_000}, lambda _: [Runs(edges, values)])
    return path


def write_results():
    for name, case in (("replicates", REPLICATES), ("cobinding", PARTNERS)):
        lists = peak_tables(case, 0)[:2]
        tracks = [write_track(f"{name}{j}.bigWig", peaks) for j, peaks in enumerate(lists, 1)]
        result = scop.compare(*lists, kind=name, names=["simulated A", "simulated B"], bootstrap=5, bigwigs=tracks)
        result.write(Path("results", f"{name} with heat maps"), report=False)

    scores, _ = TRIO.draw(1)
    ids, sign = [f"gene{n}" for n in range(len(scores))], np.resize([1, -1], len(scores))
    trio = replicate_tables(TRIO, 0)[0]
    joint_fits = {
        "joint": trio,
        "joint with a failed list": replicate_tables(ONE_FAILED, 0)[0],
        "joint of genes": [
            pd.DataFrame({"gene": ids, "logFC": sign * z, "PValue": np.exp(-2 * z)}).dropna() for z in scores.T
        ],
        "joint unfitted": [trio[0], trio[1][:5], trio[2][:5]],
    }
    for name, lists in joint_fits.items():
        names = [f"simulated {j}" for j in range(1, len(lists) + 1)]
        scop.combine(lists, names=names, bootstrap=5).write(Path("results", name), report=False)

    files = write_replicates(trio, Path("lists"))
    command("compare", *files, "--bootstrap", 0, "--no-report", "-o", "results/three lists")
    command("screen", "lists", "-o", "results/screen")
    shutil.rmtree("results/screen/figures")
    Path("results/screen/index.html").unlink()


def write_finished_study():
    study, rng = Path("study"), np.random.default_rng(0)
    genome = Genome.random(rng, 600_000, 2)
    sites = dict(zip("FG", genome.two_factors(rng, 60, 0.6), strict=True))
    sheet = ["sample\tgroup\tcontrol\tsource"]
    for sample in ("F1", "F2", "F3", "G1", "Input"):
        group = sample.rstrip("123")
        write_alignments(study / f"reads/{sample}.bam", genome, sequence(rng, genome, 4000, sites.get(group), 0.4))
        sheet.append(f"{sample}\t{group}\t{'Input' if group in sites else ''}\treads/{sample}.bam")
    (study / "config").mkdir()
    (study / "config/samples.tsv").write_text("\n".join([*sheet, ""]))
    (study / "config/config.yaml").write_text(
        f"# A simulated study.\nsamples: config/samples.tsv\ngenome_size: {genome.size}\n"
        "cobinding: [[F, G]]\ntracks: [fold]\nbootstrap: 2\n"
    )
    command("run", "-c", 2, "-d", study)
    # Logs hold this machine's paths, and pages are large and drawn again.
    for folder in (study / "logs", *study.glob("results/**/figures"), *study.glob(".snakemake/*")):
        if folder.name != "metadata":
            shutil.rmtree(folder) if folder.is_dir() else folder.unlink()
    for page in study.glob("results/**/*.html"):
        written = page.stat()
        page.write_text("")
        os.utime(page, ns=(written.st_atime_ns, written.st_mtime_ns))


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


if __name__ == "__main__":
    target = Path(sys.argv[1]).absolute()
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        write_results()
        write_finished_study()
        for name in ("results", "study"):
            with tarfile.open(target / f"{name}.tar.xz", "w:xz") as archive:  # which keeps the time stamps
                archive.add(name, filter=anonymous)
