"""Small simulated studies."""

import re

import numpy as np

from scop.io.files import write_text
from scop.simulate.bam import write_alignments
from scop.simulate.reads import Genome, sequence
from tests.support import scop_process

GENOME = Genome.random(np.random.default_rng(0), 4_000_000, 2)
SITES, OTHER_SITES = GENOME.two_factors(np.random.default_rng(1), 200, 0.5)
QUICK = f"genome_size: {GENOME.size}\nbootstrap: 0\nqc: {{pseudoreplicates: false}}\ntracks: []\n"
TWO_REPLICATES = ["rep1,F,In,rep1.bam", "rep2,F,In,rep2.bam", "input,In,,input.bam"]


def simulate(path, seed, sites=SITES, bound=0.2, reads=30_000, paired=False):
    write_alignments(path, GENOME, sequence(np.random.default_rng(seed), GENOME, reads, sites, bound), paired)
    return path


def describe(folder, rows, config=QUICK, header="sample,group,control,source"):
    write_text(folder / "config/samples.tsv", "\n".join([header, *rows, ""]).replace(",", "\t"))
    write_text(folder / "config/config.yaml", "samples: config/samples.tsv\n" + config)
    return folder


def two_replicates(folder, config=QUICK):
    for seed, name in enumerate(("rep1", "rep2", "input")):
        simulate(folder / f"{name}.bam", seed, None if name == "input" else SITES)
    return describe(folder, TWO_REPLICATES, config)


def run(folder, *arguments, cores=2, **options):
    return scop_process("run", "--cores", cores, *arguments, cwd=folder, **options)


def planned(folder, *arguments):
    """How many jobs of each rule a run would start, leaving out those that only tidy up."""
    table = run(folder, "--dry-run", *arguments).partition("Job stats:")[2].partition("total")[0]
    counts = {rule: int(count) for rule, count in re.findall(r"(?m)^(\w+) +(\d+)$", table)}
    return {rule: count for rule, count in counts.items() if rule not in ("all", "release_reads")}


def tables(folder):
    paths = [path for path in folder.glob("results/**/*") if path.suffix in (".tsv", ".narrowPeak", ".bed")]
    assert paths
    return {path.relative_to(folder): path.read_bytes() for path in paths}
