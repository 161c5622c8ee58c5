"""Small simulated studies in which one thing went wrong, or nothing did."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from scop.io.files import write_text
from scop.records.diagnosis import Cause
from scop.simulate.bam import write_alignments
from scop.simulate.reads import Fragments, Genome, Sites, sequence

GROUP = "Factor"
_GENOME_SIZE = 6_000_000
_DOMAIN_WIDTH, _SITES_IN_DOMAIN = 3000, 30


@dataclass(frozen=True)
class Library:
    reads: int = 60_000
    bound: float = 0.25  # the share of its reads that comes from sites
    distinct: float = 1.0  # the share of its reads that are not extra copies
    other_factor: bool = False


@dataclass(frozen=True)
class Fault:
    last: Library | None = None  # the last replicate, where it differs from the rest
    rest: Library = Library()
    control: Library = Library(bound=0)
    sites: int = 400
    wide: bool = False  # the target covers domains, though the study takes it for a factor


FAULTS: dict[Cause, Fault] = {
    "sound": Fault(),
    "no_signal": Fault(rest=Library(bound=0)),
    "wrong_sample": Fault(last=Library(other_factor=True)),
    "failed_sample": Fault(last=Library(bound=0)),
    "shallow_sample": Fault(last=Library(reads=6000)),
    "low_complexity": Fault(last=Library(distinct=0.1)),
    "thin_control": Fault(control=Library(reads=6000, bound=0)),
    "wide_peaks": Fault(rest=Library(bound=0.5), wide=True),
    "weak_signal": Fault(rest=Library(bound=0.18), sites=1200),
}


def write_faulty_study(folder: Path, fault: Fault, seed: int, replicates: int = 3, settings: str = "") -> None:
    """One group, whose samples are rep1, rep2 and so on, and its input. `settings` is YAML to add to the config."""
    rng = np.random.default_rng(seed)
    genome = Genome.random(rng, _GENOME_SIZE, 2)
    own, other = genome.two_factors(rng, fault.sites, 0)
    if fault.wide:
        own = _as_domains(own)
    libraries = {f"rep{number}": fault.rest for number in range(1, replicates)}
    libraries |= {f"rep{replicates}": fault.last or fault.rest, "input": fault.control}
    sheet = ["sample\tgroup\tcontrol\tsource\tlabel"]
    for name, library in libraries.items():
        fragments = _sequenced(rng, genome, library, other if library.other_factor else own)
        write_alignments(folder / f"reads/{name}.bam", genome, fragments)
        group, control = ("Input", "") if name == "input" else (GROUP, "Input")
        sheet.append(f"{name}\t{group}\t{control}\treads/{name}.bam\t{group} (simulated)")
    write_text(folder / "config/samples.tsv", "\n".join([*sheet, ""]))
    config = f"# Simulated reads.\nsamples: config/samples.tsv\ngenome_size: {genome.size}\n{settings}"
    write_text(folder / "config/config.yaml", config)


def _as_domains(sites: Sites) -> Sites:
    """Each site's strength, spread evenly over a stretch around it."""
    offsets = np.linspace(-_DOMAIN_WIDTH / 2, _DOMAIN_WIDTH / 2, _SITES_IN_DOMAIN).astype(np.int64)
    return Sites((sites.position[:, None] + offsets).ravel(), np.repeat(sites.strength, _SITES_IN_DOMAIN))


def _sequenced(rng: np.random.Generator, genome: Genome, library: Library, sites: Sites) -> Fragments:
    count = round(library.reads * library.distinct)
    fragments = sequence(rng, genome, count, sites, library.bound)
    copies = np.append(np.arange(count), rng.integers(count, size=library.reads - count))
    return replace(fragments, **{name: values[copies] for name, values in vars(fragments).items()})
