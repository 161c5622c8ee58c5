"""The step that calls peaks."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from scop.errors import InputError, ScopError
from scop.genome.assemblies import require_one_assembly
from scop.genome.chromosomes import shared_names
from scop.jobs.store import StoredReads, scratch_folder
from scop.reads import macs, shortfall
from scop.records.notices import Notice
from scop.records.peaks import PeakCall
from scop.records.reads import Fragment
from scop.results.stored import write_record


def call_peaks(
    treatment: list[Path],
    genome_size: str,
    peaks: Path,
    record: Path,
    control: Sequence[Path] = (),
    qvalue: float = 0.01,
    pvalue: float | None = None,
    fragment_length: int | None = None,
    half: int | None = None,
    seed: int = 0,
) -> None:
    """Run MACS3 on the filtered reads of these records, or on a seeded half of the treatment's."""
    chips, inputs = list(map(StoredReads.at, treatment)), list(map(StoredReads.at, control))
    samples = [stored.record for stored in chips + inputs]
    sources = [source for sample in samples for source in sample.sources]
    headers = [source.chromosome_lengths for source in sources]
    spelling = shared_names([*headers, *(sample.chromosomes for sample in samples)])
    require_one_assembly(sources)
    notices = list(_about_chromosomes(chips, inputs, spelling))
    # With pairs against single-end reads, MACS3 finds no peaks and gives no error.
    paired = all(sample.paired for sample in samples)
    fragment = _fragment(chips, None if paired else fragment_length)
    if not paired and (pairs := ", ".join(sample.sample for sample in samples if sample.paired)):
        text = f"Layouts are mixed, so the paired-end reads of {pairs} were used as single-end."
        notices.append(Notice("mixed_layouts", text))
    read_length = round(mean(chip.record.read_length for chip in chips))
    cutoff = {"pvalue": pvalue} if pvalue else {"qvalue": qvalue}
    name = f"{peaks.parent.name}_{peaks.stem}" if half else peaks.stem

    with scratch_folder() as scratch:
        folder = Path(scratch)
        chip_files = [
            _half(chip, folder, paired, spelling, half, seed) if half else chip.link_for_macs(folder, paired, spelling)
            for chip in chips
        ]
        input_files = [stored.link_for_macs(folder, paired, spelling) for stored in inputs]
        single_end = None if paired else (read_length, fragment.length)
        arguments = macs.callpeak_arguments(
            list(filter(None, chip_files)), input_files, name, genome_size, cutoff, single_end
        )
        arguments += macs.buffer_arguments(len({spelling[name] for sample in samples for name in sample.chromosomes}))
        called = folder / f"{name}_peaks.narrowPeak"
        try:
            macs.run(arguments, folder) if any(chip_files) else called.touch()
        except ScopError as error:
            raise ScopError(f"Calling peaks for {', '.join(chip.name for chip in chips)}: {error}") from None
        count = macs.copy_peaks(called, peaks)

    if not half:  # the call on all of the reads speaks for its halves
        treated, controls = samples[: len(chips)], samples[len(chips) :]
        notices += filter(None, [shortfall.shallow_control(treated, controls)])
        if count < shortfall.FEW_PEAKS:
            notices.append(shortfall.few_peaks(count, treated, controls, chips[0].library(), genome_size))

    call = PeakCall(
        command=macs.command_line(arguments),
        macs3=version("macs3"),
        cutoff=cutoff,
        paired=paired,
        fragment=fragment,
        half=half,
        treatments=[chip.name for chip in chips],
        controls=[stored.name for stored in inputs],
        filters=samples[0].filters,
        reads_left_after={sample.sample: sample.left_after for sample in samples},
        sources=[source.origin for source in sources],
        notices=notices + [notice for source in sources for notice in source.notices],
    )
    write_record(record, call)


def _half(chip: StoredReads, folder: Path, paired: bool, spelling: dict[str, str], which: int, seed: int) -> str | None:
    half, name = chip.library().half(which, seed), f"{chip.name}+half{which}.bam"
    macs.write_input(half if paired else half.single_ended(), spelling, folder / name)
    return name if len(half) else None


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
