"""The reads that go into one peak call or one track, brought to one layout and one spelling of the chromosomes."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

from scop.errors import InputError
from scop.genome.assemblies import require_one_assembly
from scop.genome.chromosomes import shared_names
from scop.genome.sizes import listed_sizes
from scop.jobs.sources import locate
from scop.jobs.store import StoredReads
from scop.records.assays import ASSAYS, CUT_SITE_WIDTH
from scop.records.notices import Notice
from scop.records.reads import Fragment, SampleReads


class Pool:
    def __init__(self, treatment: Sequence[Path], control: Sequence[Path], fragment_length: int | None) -> None:
        self.chips, self.inputs = list(map(StoredReads.at, treatment)), list(map(StoredReads.at, control))
        self.samples = [stored.record for stored in self.chips + self.inputs]
        self.sources = [source for sample in self.samples for source in sample.sources]
        headers = [source.chromosome_lengths for source in self.sources]
        self.spelling = shared_names([*headers, *(sample.chromosomes for sample in self.samples)])
        require_one_assembly(self.sources)
        self.notices = list(_about_chromosomes(self.chips, self.inputs, self.spelling))
        self.assay = ASSAYS[self.samples[0].filters.assay]
        pairs = [sample.sample for sample in self.samples if sample.paired]
        if self.assay.cut_sites:
            self.used_as, self.fragment = "cuts", Fragment(CUT_SITE_WIDTH, "around each cut site")
        elif len(pairs) == len(self.samples):
            self.used_as, self.fragment = "pairs", _fragment(self.chips, None)
        else:  # with pairs against single-end reads, MACS3 finds no peaks and gives no error
            self.used_as, self.fragment = "single", _fragment(self.chips, fragment_length)
            if pairs:
                text = (
                    "Single- and paired-end samples meet in one peak call, so the paired-end reads of "
                    f"{', '.join(pairs)} were used as single-end."
                )
                self.notices.append(Notice("mixed_layouts", text))

    def chromosomes(self, samples: list[SampleReads]) -> set[str]:
        """The chromosomes on which any of these samples has reads."""
        return {self.spelling[name] for sample in samples for name in sample.chromosomes}

    def known_sizes(self, chrom_sizes: str | None) -> dict[str, int]:
        """The sizes that the files' headers give, or else that file of sizes."""
        sizes: dict[str, int] = {}
        for source in self.sources:
            for name, size in source.chromosome_lengths.items():  # an organelle's may differ between them
                sizes[self.spelling[name]] = min(size, sizes.get(self.spelling[name], size))
        if not chrom_sizes or sizes.keys() >= self.chromosomes(self.samples):
            return sizes
        last_starts = dict.fromkeys(self.chromosomes(self.samples), 0)
        for source in self.sources:
            for name, start in source.last_starts.items():
                if (spelt := self.spelling.get(name)) in last_starts:
                    last_starts[spelt] = max(last_starts[spelt], start)
        return listed_sizes(locate(chrom_sizes), last_starts, sizes)


def _fragment(chips: list[StoredReads], length: int | None) -> Fragment:
    if length:
        return Fragment(length, "config")
    fragments = [chip.record.fragment for chip in chips if chip.record.fragment]
    if len(fragments) < len(chips):
        raise InputError("No fragment length was estimated for these reads. Run with `--forcerun filter_reads`.")
    origin = fragments[0].origin if len(chips) == 1 else "mean of the samples"
    return Fragment(round(mean(fragment.length for fragment in fragments)), origin)


def _about_chromosomes(
    chips: list[StoredReads], inputs: list[StoredReads], spelling: dict[str, str]
) -> Iterator[Notice]:
    covered = {stored.name: set(map(spelling.get, stored.record.chromosomes)) for stored in inputs}
    for chip in chips if inputs else ():
        counts = chip.record.chromosomes
        for stored in inputs:
            if covered[stored.name].isdisjoint(map(spelling.get, counts)):
                theirs, ours = (", ".join(list(s.record.chromosomes)[:3]) for s in (stored, chip))
                raise InputError(
                    f"Sample {chip.name} ({ours}) shares no chromosome with its control {stored.name} ({theirs}). "
                    "Check that both were aligned to one genome, under the same chromosome names."
                )
        lacking = [name for name in counts if not any(spelling[name] in names for names in covered.values())]
        if (share := sum(counts[name] for name in lacking) / sum(counts.values())) > 0.001:
            yield Notice(
                "control_lacks_chromosomes",
                f"{share:.1%} of the reads of {chip.name} lie on chromosomes that its control lacks "
                f"({', '.join(lacking[:5])}). MACS3 calls no peaks there.",
            )
