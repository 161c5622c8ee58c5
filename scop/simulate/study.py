"""A whole simulated study: two factors, two replicates of each, two inputs, and the true sites."""

import logging
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scop.io.files import write_text
from scop.simulate.bam import write_alignments
from scop.simulate.reads import Genome, Sites, sequence

FACTORS = ("FactorA", "FactorB")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Design:
    reads: int = 200_000  # in each library
    sites: int = 1500  # of each factor
    shared: float = 0.6
    bound: float = 0.15  # the share of a ChIP library's reads that comes from sites
    genome_size: int = 30_000_000
    chromosomes: int = 3


def write_study(folder: Path, design: Design, seed: int = 0, settings: str = "") -> None:
    """`settings` is YAML to add to the config."""
    rng = np.random.default_rng(seed)
    genome = Genome.random(rng, design.genome_size, design.chromosomes)
    sites = dict(zip(FACTORS, genome.two_factors(rng, design.sites, design.shared), strict=True))
    sheet = ["sample\tgroup\tcontrol\tsource\tlabel"]
    for group in (*FACTORS, "Input"):
        for replicate in (1, 2):
            sample = f"{group}_rep{replicate}"
            _log.info("Simulating %s reads for %s", f"{design.reads:,}", sample)
            fragments = sequence(rng, genome, design.reads, sites.get(group), design.bound)
            write_alignments(folder / "reads" / f"{sample}.bam", genome, fragments)
            sheet.append(f"{sample}\t{group}\t{'Input' * (group in sites)}\treads/{sample}.bam\t{group} (simulated)")
    for factor in FACTORS:
        write_text(folder / "truth" / f"{factor}.bed", _as_bed(genome, sites[factor], design))
    write_text(folder / "config/samples.tsv", "\n".join([*sheet, ""]))
    write_text(
        folder / "config/config.yaml",
        "# A simulated study. The true sites are in truth/.\n"
        f"samples: config/samples.tsv\ngenome_size: {genome.size}\n"
        f"cobinding:\n  - [{', '.join(FACTORS)}]\n{settings}",
    )


def _as_bed(genome: Genome, sites: Sites, design: Design) -> str:
    order = np.argsort(sites.position)
    chromosome, at = np.divmod(sites.position[order], genome.chromosome_length)
    kind = np.where(order < round(design.sites * design.shared), "shared", "private")
    columns = np.array(genome.names)[chromosome], at, at + 1, kind, sites.strength[order]
    return "".join(map("{}\t{}\t{}\t{}\t{:.3f}\n".format, *columns))
