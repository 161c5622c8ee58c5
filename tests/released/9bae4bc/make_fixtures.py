"""What wrote the fixtures in this folder, from simulated data.

It runs with that release first on the path: PYTHONPATH=RELEASE python make_fixtures.py FOLDER
"""

import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import threading
from contextlib import chdir
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pandas as pd

import scop
from scop.simulate.cases import Case
from scop.simulate.lists import peak_tables
from scop.simulate.study import Design, write_study

REPLICATES = Case(700, (0.7, 0, 0, 0.3), (-3.3, -3.3), rho=0.8)
PARTNERS = Case(700, (0.55, 0.1, 0.1, 0.25), (-3.5, -3.5), 0.6, "cobinding")


def write_results():
    first, second, _ = peak_tables(REPLICATES, 0)
    scores, _ = REPLICATES.draw(1)
    ids, sign = [f"gene{n}" for n in range(len(scores))], np.resize([1, -1], len(scores))
    genes = [pd.DataFrame({"gene": ids, "logFC": sign * z, "PValue": np.exp(-2 * z)}).dropna() for z in scores.T]
    pairs = {
        "replicates": (first, second),
        "cobinding": peak_tables(PARTNERS, 0)[:2],
        "genes": genes,
        "unfitted": (first, second[:5]),
        "unreliable": (first, second.assign(pValue=100 - second["pValue"])),
    }
    for name, lists in pairs.items():
        kind = "cobinding" if name == "cobinding" else "replicates"
        result = scop.compare(*lists, kind=kind, names=["simulated A", "simulated B"], bootstrap=5)
        result.write(Path("results", name), report=False)


def write_finished_study():
    """One library comes from a server, which is gone by the time that the tests run the study again."""
    study, served = Path("study"), Path("served")
    write_study(
        study, Design(reads=5000, sites=80, bound=0.4, genome_size=1_000_000, chromosomes=2), 0, "bootstrap: 2\n"
    )
    served.mkdir()
    shutil.move(study / "reads/FactorA_rep2.bam", served)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=served)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        sheet, url = study / "config/samples.tsv", f"http://127.0.0.1:{server.server_port}/FactorA_rep2.bam"
        sheet.write_text(sheet.read_text().replace("reads/FactorA_rep2.bam", url))
        environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        subprocess.run([sys.executable, "-m", "scop", "run", "-c", "2"], cwd=study, env=environment, check=True)
    # Logs hold this machine's paths, and pages are large and drawn again.
    for folder in (study / "logs", study / "truth", *study.glob("results/**/figures"), *study.glob(".snakemake/*")):
        if folder.name != "metadata":
            shutil.rmtree(folder) if folder.is_dir() else folder.unlink()
    for page in study.glob("results/**/report.html"):
        written = page.stat()
        page.write_text("")
        os.utime(page, ns=(written.st_atime_ns, written.st_mtime_ns))


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


if __name__ == "__main__":
    target = Path(sys.argv[1]).absolute()
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        write_results()
        write_finished_study()
        for name in ("results", "study"):
            with tarfile.open(target / f"{name}.tar.xz", "w:xz") as archive:  # which keeps the time stamps
                archive.add(name, filter=anonymous)
